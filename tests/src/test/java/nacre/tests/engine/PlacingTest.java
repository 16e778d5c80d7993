package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.Site.Kind;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Breakpoints on code to which neither perl's notes nor the stash lead. */
class PlacingTest {
  private static final String PAGE = "my $title = 'front';\nmy $body = uc $title;\n$body;\n";
  private static final String COMPILE =
      """
      sub compile { my $text = do { local (@ARGV, $/) = 'page.tmpl'; <> };
        my $made = 1; my $sub = eval "sub { use strict;\\n#line 1 page.tmpl\\n$text}"; $sub }
      """;
  private static final String HOOK =
      """
      unshift @INC, sub { $_[1] eq 'My/Packed.pm' or return;
        \\"package My::Packed;\\nsub twice {\\n  my \\$n = shift;\\n  \\$n * 2 }\\n1;\\n" };
      require My::Packed;
      My::Packed::twice(4);
      """;

  private static Site sub(String name) {
    return Site.of(Kind.SUB, name);
  }

  @EveryPerl
  void stopsOnASubsLastLineThatAlsoEndsABlock(Debuggee perl) {
    perl.start("package User {\n  sub label { my $n = 1;\n    return $n } }\nUser::label();\n");
    assertThat(perl.selection().state().source(Debuggee.PROGRAM).breakable()).contains(3);
    assertThat(perl.breakAt(3).wasMoved()).isFalse();
    assertThat(perl.proceed().location().sub()).isEqualTo("User::label");
  }

  @EveryPerl
  void stopsAtEachRunOfTheFirstStatementOfAMapBlock(Debuggee perl) {
    perl.start("1;\nmy @twice = map {\n  my $n = $_;\n  2 * $n\n} 1 .. 3;\n");
    perl.add(BreakpointRule.at(Site.line(Debuggee.PROGRAM, 3)).logging("$_"));
    perl.finish();
    assertThat(perl.logged).containsExactly("1", "2", "3");
  }

  @EveryPerl
  void stopsAgainWhenABareBlockIsRedone(Debuggee perl) {
    perl.start("my $n = 0;\nAGAIN: {\n  $n++;\n  redo AGAIN if $n < 3;\n}\n");
    perl.add(BreakpointRule.at(Site.line(Debuggee.PROGRAM, 3)).logging("$n"));
    perl.finish();
    assertThat(perl.logged).containsExactly("0", "1", "2");
  }

  @EveryPerl
  void stopsOnceOnTheLineThatOpensASortBlock(Debuggee perl) {
    perl.start("1;\nmy @sorted = sort {\n  $::n++;\n  $a <=> $b\n} 3, 1, 2;\n");
    perl.breakAt(2);
    perl.proceed();
    assertThat(perl.print("defined $::n ? 'begun' : 'before'")).isEqualTo("before");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void findsASubThatWasDeletedFromItsStash(Debuggee perl) {
    perl.start(
        "sub gone {\n  1 }\nmy $kept; BEGIN { $kept = \\&gone; delete $::{gone} }\n$kept->();\n");
    perl.breakAt(sub("main::gone"));
    assertThat(perl.proceed().location().line()).isEqualTo(2);
  }

  @EveryPerl
  void findsALexicalSub(Debuggee perl) {
    perl.start("my $x = 1;\nmy sub hidden {\n  $x++ }\nhidden();\n");
    perl.breakAt(sub("main::hidden"));
    assertThat(perl.proceed().location().line()).isEqualTo(3);
  }

  @EveryPerl
  void findsASubThatIsGivenItsNameLater(Debuggee perl) {
    perl.start(
        """
        use Sub::Util 'set_subname'; 1;
        my $sub = set_subname 'Other::named' => sub {
          1;
        };
        $sub->();
        """);
    perl.breakAt(sub("Other::named"));
    assertThat(perl.proceed().location().line()).isEqualTo(3);
  }

  @EveryPerl
  void findsASubThatIsPutIntoAGlobLater(Debuggee perl) {
    perl.start("1;\n*made = sub {\n  1;\n};\nmade();\n");
    perl.breakAt(sub("main::made"));
    assertThat(perl.proceed().location().line()).isEqualTo(3);
  }

  @EveryPerl
  void stopsInAModuleThatAHookSuppliesLater(Debuggee perl) {
    perl.start(HOOK);
    perl.breakAt(Site.line("Packed.pm", 4));
    assertThat(perl.proceed().location().sub()).isEqualTo("My::Packed::twice");
    assertThat(perl.print("$n")).isEqualTo("4");
  }

  @EveryPerl
  void listsAModuleThatAHookHasSupplied(Debuggee perl) {
    perl.start(HOOK);
    perl.runTo(4);
    assertThat(perl.selection().state().source("My::Packed").lines()).contains("sub twice {");
    assertThat(perl.breakAt(Site.line("My/Packed.pm", 4)).isPending()).isFalse();
  }

  @EveryPerl
  void stopsInEachCompilationOfAnEvalWithALineDirective(Debuggee perl) {
    perl.file("page.tmpl", PAGE).start(COMPILE + "compile()->();\ncompile()->();\n");
    perl.breakAt(Site.line("page.tmpl", 2));
    assertThat(perl.lines(Motion.CONTINUE, 2)).containsExactly(2, 2);
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void stopsInEveryCopyThatWasCompiledBefore(Debuggee perl) {
    perl.file("page.tmpl", PAGE)
        .start(COMPILE + "my @subs = (compile(), compile());\n$_->() for @subs;\n");
    perl.runTo(4);
    perl.breakAt(Site.line("page.tmpl", 1));
    assertThat(perl.lines(Motion.CONTINUE, 2)).containsExactly(1, 1);
    assertThat(perl.selection().state().source("page.tmpl").lines())
        .isEqualTo(PAGE.lines().toList());
  }

  @EveryPerl
  void readingATemplateLeavesTheProgramsLastHandleAlone(Debuggee perl) {
    perl.file("page.tmpl", PAGE)
        .start(COMPILE + "compile();\nopen my $in, '<', $0; <$in>;\nwarn 'here';\n");
    perl.runTo(5);
    perl.selection().state().source("page.tmpl");
    perl.finish();
    assertThat(perl.err()).isEqualTo("here at prog.pl line 5, <$in> line 1.\n");
  }

  @EveryPerl
  void stopsInALaterEvalOfAStatementThatLoops(Debuggee perl) {
    perl.start("1;\neval qq{#line 1 $_\\n\\$::x++;\\n\\$::y++;\\n} for qw(first second);\n");
    perl.breakAt(Site.line("second", 2));
    assertThat(perl.proceed().location().file()).isEqualTo("second");
  }

  @EveryPerl
  void stopsAtTheTopLevelOfAnEvalWhoseTextTakesLongToMake(Debuggee perl) {
    perl.start(
        """
        sub text { my $n; for (1 .. 200) { $n++ } qq{#line 1 made\\nmy \\$x = $n;\\n\\$x++;\\n} }
        eval text();
        """);
    perl.breakAt(Site.line("made", 2));
    perl.proceed();
    assertThat(perl.print("$x")).isEqualTo("200");
  }

  @EveryPerl
  void stopsAfterALineDirectiveInADoFile(Debuggee perl) {
    perl.file("page.tmpl", PAGE)
        .file("page.obj", "use strict;\nsub {\n#line 1 \"page.tmpl\"\n" + PAGE + "}\n")
        .start("my $sub = do './page.obj';\n$sub->();\n");
    perl.breakAt(Site.line("page.tmpl", 2));
    perl.proceed();
    assertThat(perl.print("$title")).isEqualTo("front");
  }

  @EveryPerl
  void placesAndHitsThousandsThatWereSetBeforeTheStart(Debuggee perl) {
    perl.load("$::n++;\n".repeat(2000));
    for (int line = 1; line <= 2000; line++) {
      perl.add(BreakpointRule.at(Site.line(Debuggee.PROGRAM, line)).startingAtHit(2));
    }
    perl.start();
    perl.finish();
    assertThat(perl.session().breakpoints().all()).allMatch(one -> one.placement().hits() == 1);
  }

  @EveryPerl
  void stopsOnlyInTheClosureThatHasTheName(Debuggee perl) {
    perl.start(
        """
        BEGIN { for my $field (qw(x y)) { *{"get_$field"} = sub {
          $field } } }
        get_x(); get_y(); get_x(); get_y();
        """);
    perl.add(BreakpointRule.at(sub("main::get_y")).logging("$field"));
    perl.finish();
    assertThat(perl.logged).containsExactly("y", "y");
  }

  @EveryPerl
  void theStatementsOfAnEvalAreNotTakenForThoseOfItsNextRun(Debuggee perl) {
    perl.start(
        """
        our ($owner, @there);
        my $text = q{
          $owner //= Devel::Nacre::Inspect::Statements::owner_of_call(Devel::Nacre::Internals::Contexts::context_at(0));
          push @there, Devel::Nacre::Inspect::Statements::is_there({ owner => $owner }) ? 1 : 0 };
        eval $text for 1 .. 6;
        1;
        """);
    perl.breakAt(6);
    perl.proceed();
    assertThat(perl.print("qq{@there}")).isEqualTo("1 0 0 0 0 0");
  }
}
