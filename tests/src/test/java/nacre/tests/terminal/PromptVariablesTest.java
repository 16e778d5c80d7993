package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Variables that are declared at the prompt. */
class PromptVariablesTest {
  private static final String PROGRAM =
      """
      sub Lock::DESTROY { print "released\\n" }
      sub inner { my $n = 'inner';
        1 }
      my $lock = { held => bless {}, 'Lock' };
      inner() for 1 .. 3;
      undef $lock;
      print "after\\n";
      """;

  @RegisterExtension final Debuggee perl = Debuggee.inTerminal();

  @EveryPerl
  void everyKindLastsAcrossStepsAndFrames(Debuggee any) {
    any.startAtPrompt(PROGRAM);
    any.type(
        "my $s = 1; my (@l, %h); use feature 'state'; state $t = 5; my sub twice { 2 * shift }",
        "push @l, 2, 3; $h{k} = 4; $s++", "c 3", "up");

    any.type("p qq($s @l $h{k} $t ), twice(3)").isEqualTo("2 2 3 4 5 6\n");
    any.type("x $l[1]").isEqualTo("0  3\n");
    any.type("p scalar grep { exists $main::{$_} } qw(s l h t twice)").isEqualTo("0\n");
  }

  @EveryPerl
  void onlyDeclarationsOutsideBlocksThatHaveRunAreKept(Debuggee any) {
    any.startAtPrompt(PROGRAM);
    any.type(
        "my $old = 1",
        "for my $i (1) { my $j } if ((my $k = 1)) { }",
        "my $new = 2; my $old = die",
        "my $new = $new + 1");

    any.type("my").isEqualTo("$new = 3\n$old = 1\n");
  }

  @Test
  void theProgramsVariableHidesThePromptsAndSaysSoOnce() {
    perl.startAtPrompt(PROGRAM);
    perl.type("my $n = 'mine'", "c 3");

    perl.type("p $n")
        .isEqualTo(
            "The program has its own $n here, which hides the one declared at the prompt.\ninner\n");
    perl.type("p $n").isEqualTo("inner\n");
    perl.type("my").contains("hidden here");
    perl.type("up", "p $n").isEqualTo("mine\n");
  }

  @Test
  void declaringDoesNotAssignToTheProgramsGlobal() {
    perl.stopAfter("$total = 7");

    perl.type("my $total = 1").contains("The program has its own $total");
    perl.type("p $total").isEqualTo("7\n");
  }

  @Test
  void holdingAnObjectOfTheProgramIsToldAndCanBeUndone() {
    perl.startAtPrompt(PROGRAM);

    perl.type("n", "my @seen = [$lock]")
        .contains("@seen keeps the program's Lock alive until you type 'forget @seen'.");
    perl.type("c 7");
    assertThat(perl.out()).isEmpty();
    perl.type("forget @seen");
    perl.awaitOutput("released\n");
  }

  @Test
  void holdersNamesThem() {
    perl.startAtPrompt(PROGRAM);

    perl.type("n", "my $kept = $lock", "c 7", "holders $kept->{held}")
        .contains("the prompt -> its $kept");
  }

  @Test
  void anObjectOfThePromptsOwnDrawsNoRemark() {
    perl.startAtPrompt(PROGRAM);

    perl.type("x my $own = bless [], 'Lock'").doesNotContain("keeps");
    perl.type("my $same = $own").isBlank();
    perl.type("open my $in, '<', $0").isBlank();
  }

  @Test
  void conditionsAndWatchesSeeThem() {
    perl.startAtPrompt(PROGRAM);
    perl.type("my $calls = 0", "b 3 ++$calls == 2", "c");
    perl.type("p $calls").isEqualTo("2\n");

    perl.type("w $calls", "c").contains("new value:\t'3'");
  }

  @EveryPerl
  void aLexicalSubOfTheProgramCanBeCalled(Debuggee any) {
    any.stopAfter("my sub half { shift() / 2 }");

    any.type("p half(8)", "p half(6)").isEqualTo("3\n");
  }

  @Test
  void completionKnowsThem() {
    perl.startAtPrompt(PROGRAM);
    perl.type("my %colours = (red => 1)");

    assertThat(perl.prompt().commandLine().complete("p $colo", 7).candidates())
        .containsExactly("$colours");
    assertThat(perl.prompt().commandLine().complete("p $colours{r", 12).candidates())
        .containsExactly("red}");
  }

  @Test
  void nacresOwnPerlLeavesNone() {
    perl.stopAfter("package N; use overload '0+' => sub { 1 }, fallback => 1; my $o = bless []");

    perl.type("inspect $o", "my").isEqualTo("The prompt has no variables.\n");
  }
}
