package nacre.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class OutlineTest {
  private static final String TEXT =
      """
      my $x = 1; my %seen;
      sub other ($x) { return $x }
      for my $x (1, 2) {
          $seen{$x}++;
      }
      if ($x) {
          $seen{skipped} = $x;
      }
      print "$x $seen{a}";
      my $later = HERE;
      package Dog { sub bark { } }
      sub Cat::mew { }
      """;

  private final Outline outline = new Outline(TEXT, PerlLexer.tokens(TEXT));
  private final int here = TEXT.indexOf("my $later");

  @Test
  void aNameMeansTheSameOnlyWhereItsDeclarationIsInScope() {
    assertThat(List.of("$x = 1", "$x) {\n", "$x $seen", "$seen{$x}"))
        .allMatch(this::meansTheSameHere);
    assertThat(List.of("$x) { return", "$x }", "$x (1", "$x}++", "$later"))
        .noneMatch(this::meansTheSameHere);
  }

  @Test
  void branchesAndOtherSubsAreNotTakenToHaveRun() {
    assertThat(outline.passed(0, here, here))
        .extracting(
            mention -> TEXT.substring(0, mention.token().end()).lines().count() + mention.name())
        .containsExactly("1$x", "1%seen", "6$x", "9$x", "9%seen");
  }

  @Test
  void subsKnowTheirPackages() {
    assertThat(outline.subs())
        .extracting(sub -> sub.packageName() + "::" + sub.name())
        .containsExactly("main::other", "Dog::bark", "Cat::mew");
  }

  private boolean meansTheSameHere(String start) {
    return outline.meansTheSameAt(outline.mentionAt(TEXT.indexOf(start)).orElseThrow(), here);
  }
}
