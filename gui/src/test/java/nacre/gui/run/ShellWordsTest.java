package nacre.gui.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ShellWordsTest {
  @Test
  void splitsAsAShellDoes() {
    assertThat(ShellWords.split(" a 'b c'd \"e \\\" f\" g\\ h '' C:\\dir $x"))
        .containsExactly("a", "b cd", "e \" f", "g h", "", "C:\\dir", "$x");
    assertThatThrownBy(() -> ShellWords.split("it's")).hasMessageContaining("not closed");
  }

  @Test
  void joinedWordsSplitBackExactly() {
    List<String> words = List.of("", "it's", "a \"b\"", "\\", "tab\there", "plain");
    assertThat(ShellWords.split(ShellWords.join(words))).isEqualTo(words);
  }
}
