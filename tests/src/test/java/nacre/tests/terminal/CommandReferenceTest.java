package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.Help;
import nacre.core.commandline.CommandReference;
import nacre.core.commandline.Commands;
import org.junit.jupiter.api.Test;

class CommandReferenceTest {
  @Test
  void theReferenceIsWhatTheRegistryGives() throws IOException {
    Path page = Path.of(System.getProperty("nacre.root"), "docs", "commands.md");
    if (Boolean.getBoolean("nacre.refresh")) {
      Files.writeString(page, CommandReference.markdown());
    }

    assertThat(Files.readString(page))
        .as(
            "docs/commands.md is stale. Refresh it: mvn verify -Dtest=CommandReferenceTest -Dnacre.refresh")
        .isEqualToNormalizingNewlines(CommandReference.markdown());
  }

  @Test
  void eachCommandHasItsOwnNameAndIsExplained() {
    List<Help> all = Commands.all().stream().map(Command::help).toList();

    assertThat(all.stream().flatMap(help -> help.names().stream())).doesNotHaveDuplicates();
    assertThat(all).allSatisfy(help -> assertThat(help.forms()).isNotEmpty());
  }
}
