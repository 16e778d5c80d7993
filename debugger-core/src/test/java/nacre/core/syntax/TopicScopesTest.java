package nacre.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopicScopesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (@cats) { STOP; if ($x) { USE } }",
        "STOP; for my $cat (@cats) { USE }",
        "map { STOP; USE } @dogs",
        "STOP; map { 1 } USE",
        "STOP; map f($_), USE",
        "STOP; eval { USE }; 1 for @dogs",
        "STOP; USE; map ("
      })
  void oneBindingCoversBoth(String perl) {
    assertThat(agree(perl)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (@cats) { STOP; map { USE } @dogs }",
        "STOP; foreach (@dogs) { USE }",
        "for (@dogs) { STOP } USE",
        "STOP; grep(f(1, USE), @dogs)",
        "STOP; sort { USE } @dogs",
        "STOP; first { USE } @dogs",
        "STOP; while (<$in>) { USE }",
        "STOP, USE for @dogs;"
      })
  void anotherBindingMayComeBetween(String perl) {
    assertThat(agree(perl)).isFalse();
  }

  private static boolean agree(String perl) {
    return new TopicScopes(perl, PerlLexer.tokens(perl))
        .agree(perl.indexOf("USE"), perl.indexOf("STOP"));
  }
}
