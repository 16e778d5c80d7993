package nacre.gui.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ShellWordsTest {
  @Test
  void splitsAsAShellDoes() {
    assertThat(ShellWords.split(" a 'b c'd \"e \\\" f\" g\\ h '' C:\\dir $x", true))
        .containsExactly("a", "b cd", "e \" f", "g h", "", "C:\\dir", "$x");
    assertThatThrownBy(() -> ShellWords.split("it's")).hasMessageContaining("not closed");
  }

  @Test
  void joinedWordsSplitBackExactly() {
    List<String> words = List.of("", "it's", "a \"b\"", "\\", "tab\there", "plain");
    assertThat(ShellWords.split(ShellWords.join(words, true), true)).isEqualTo(words);
    assertThat(ShellWords.split(ShellWords.join(words, false), false)).isEqualTo(words);
  }

  @Test
  void onWindowsABackslashStandsForItself() {
    assertThat(ShellWords.split("\\\\server\\share C:\\ \"C:\\My Files\\\"", false))
        .containsExactly("\\\\server\\share", "C:\\", "C:\\My Files\\");
    assertThat(ShellWords.join(List.of("-IC:\\lib"), false)).isEqualTo("-IC:\\lib");
  }
}
