package nacre.tests.reload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.assertj.core.api.AbstractStringAssert;

/**
 * A program whose files are edited while it runs. {@code «one¦two¦three»} in a file is its text at
 * first, and after each edit. The program stops at each {@code STOP;}.
 */
final class Edited {
  private static final Pattern VERSIONS = Pattern.compile("«([^»]*)»");

  /** What a newer perl has to say about a module that it has borrowed. */
  private static final String OF_BORROWED = ".* at \\S*/Sub/Quote.pm line.*\n";

  private final Debuggee debug;
  private final Map<String, String> files = new LinkedHashMap<>();
  private int version;

  Edited(Debuggee debug) {
    this.debug = debug;
  }

  Edited file(String name, String text) {
    files.put(name, text.replace("STOP;", "$DB::single = $DB::single = 1; my @stop = ();"));
    return this;
  }

  /** Lets any perl use a module in pure Perl that the one on {@code PATH} has. */
  Edited borrow(String module) {
    Product.needsModule(module);
    String file = module.replace("::", "/") + ".pm";
    String path = run(List.of("perl", "-e", "require '" + file + "'; print $INC{'" + file + "'}"));
    debug.switches.add("-I" + path.substring(0, path.length() - file.length()));
    return this;
  }

  /** Skips the test on a perl before 5.{@code minor}. */
  Edited needsPerl(int minor) {
    String version = run(List.of(debug.perl, "-e", "print $^V->{version}[1]"));
    assumeTrue(Integer.parseInt(version) >= minor, "this perl is older than 5." + minor);
    return this;
  }

  Edited start(String program) {
    file(Debuggee.PROGRAM, program).write();
    debug.with(Setting.STOP_AT_ENTRY, 0).startAtPrompt(textOf(Debuggee.PROGRAM));
    debug.stop();
    return this;
  }

  Edited edit() {
    version++;
    write();
    return this;
  }

  /** Makes the next edit, and gives what {@code reload} says. */
  AbstractStringAssert<?> reload() {
    edit();
    return debug.type("reload");
  }

  /** Runs to the end, and compares the output with that of the present text under plain perl. */
  void endsAsAFreshRunDoes() {
    List<String> command = new ArrayList<>(List.of(debug.perl));
    command.addAll(debug.switches);
    command.add(Debuggee.PROGRAM);
    String fresh = run(command);
    assertThat(fresh).isNotBlank();
    endsWith(fresh);
  }

  void endsWith(String output) {
    debug.finish();
    assertThat(debug.err().replaceAll(OF_BORROWED, "")).isEmpty();
    assertThat(debug.out()).isEqualTo(output);
  }

  private void write() {
    // As an editor does, it makes a new file, so that perl's DATA handle goes on reading the old
    // one.
    for (String name : files.keySet()) {
      debug.folder.resolve(name).toFile().delete();
      debug.file(name, textOf(name));
    }
  }

  private String textOf(String name) {
    return VERSIONS
        .matcher(files.get(name))
        .replaceAll(
            found -> {
              String[] texts = found.group(1).split("¦", -1);
              return Matcher.quoteReplacement(texts[Math.min(version, texts.length - 1)]);
            });
  }

  private String run(List<String> command) {
    Path folder = debug.folder;
    try {
      Process perl =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
      perl.getOutputStream().close();
      return new String(perl.getInputStream().readAllBytes(), UTF_8).replaceAll(OF_BORROWED, "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
