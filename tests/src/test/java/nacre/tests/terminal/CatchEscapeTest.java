package nacre.tests.terminal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import nacre.cli.terminal.TerminalFrontEnd;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops at the exceptions that real frameworks catch, and at none that the user's code awaits. */
class CatchEscapeTest {
  private static final String FINISHED = "Debugged program terminated.";

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @Test
  void aMojoliciousHandlerStopsOnceForEachRequest() {
    start(
        "Mojolicious",
        """
        use Mojolicious::Lite; use Mojo::UserAgent; app->log->level('fatal');
        get '/' => sub { my $id = 7; die "no row $id\\n" };
        get '/page' => sub { shift->render(inline => '<%= die "in the page" %>') };
        my $ua = Mojo::UserAgent->new; $ua->server->app(app);
        eval { $::codes .= $ua->get($_)->res->code for qw(/ / /page) };""");
    debug
        .type("c")
        .startsWith("Exception: no row 7\nIt will be caught by Mojolicious::_exception at ");
    debug.type("p $id").isEqualTo("7\n");
    debug.type("c").startsWith("Exception: no row 7\n");
    debug.type("c").startsWith("Exception: in the page");
    debug.type("c").startsWith(FINISHED);
    debug.type("p $::codes").isEqualTo("500500500\n");
  }

  @Test
  void aDancerHandlerStopsAndARedirectDoesNot() {
    start(
        "Dancer2",
        """
        use Dancer2; use Plack::Test; use HTTP::Request::Common; set logger => 'Null';
        get '/away' => sub { redirect '/' };
        get '/' => sub { die "no row\\n" };
        my $test = Plack::Test->create(to_app);
        $::codes .= $test->request(GET $_)->code for qw(/away /);""");
    debug
        .type("c")
        .startsWith(
            "Exception: no row\nIt will be caught by Dancer2::Core::App::_dispatch_route at ");
    debug.type("c").startsWith(FINISHED);
    debug.type("p $::codes").isEqualTo("302500\n");
  }

  @Test
  void aCatalystActionStopsAndADetachDoesNot() {
    debug
        .file("Shop.pm", "package Shop; use Catalyst; __PACKAGE__->setup; 1;\n")
        .file(
            "Shop/Controller/Root.pm",
            """
        package Shop::Controller::Root;
        use parent 'Catalyst::Controller';
        __PACKAGE__->config(namespace => '');
        sub away :Local { $_[1]->res->body('gone'); $_[1]->detach }
        sub row :Local { die "no row\\n" }
        1;
        """);
    start(
        "Catalyst",
        "use Catalyst::Test 'Shop';\n$::codes .= request($_)->code for qw(/away /row);");
    debug.type("c").startsWith("Exception: no row\nIt will be caught by Catalyst::execute at ");
    debug.type("c").startsWith(FINISHED);
    debug.type("p $::codes").isEqualTo("200500\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Test::More", "Test2::V0"})
  void aSubtestStopsOnceThoughItIsThrownAgain(String module) {
    start(
        module,
        "use "
            + module
            + ";\nsubtest a => sub { subtest b => sub { die qq{deep\\n} } };\ndone_testing;");
    debug.type("catch fail", "c").startsWith("Exception: deep\nIt will be caught by Test");
    debug.type("c").startsWith(FINISHED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      strict               | eval { risky() }                                  | your eval
      strict               | eval 'risky()'                                    | your eval
      Try::Tiny            | try { risky() } catch { 1 }                       | your call of Try::Tiny::try
      Syntax::Keyword::Try | try { risky() } catch ($e) { 1 }                  | your eval
      Test::Fatal          | exception { risky() }                             | your call of Test::Fatal::exception
      Test2::V0            | ok dies { risky() }                               | your call of Test2::Tools::Exception::dies
      Test::Exception      | dies_ok { risky() }                               | your call of Test::Exception::dies_ok
      strict               | $SIG{USR1} = \\&risky; eval { kill USR1 => $$; 1 for 1, 2 } | your eval
      """)
  void theUsersOwnCatchersAreWaiting(String module, String catching, String who) {
    start(
        module,
        "use "
            + module
            + ";\nsub risky { die qq{expected\\n} }\nfor (1 .. 3) { "
            + catching
            + " }\n$DB::single = 1;\n"
            + catching
            + ";");
    debug.type("c").startsWith("main::(prog.pl:5)");
    debug
        .type("catch die expected", "c")
        .startsWith("Exception: expected\nIt will be caught by " + who + " at prog.pl line 5.\n");
  }

  @EveryPerl
  void perlsOwnTryIsWaitingButNotInItsCatchBlock(Debuggee perl) {
    perl.with(TerminalFrontEnd.DEFAULT_SETTINGS).startAtPrompt("1;\n");
    assumeTrue(perl.minorVersion() >= 34, "this perl has no try");
    perl.startAtPrompt(
        """
        use feature 'try'; no warnings; use Test::More;
        sub risky { die "$_[0]\\n" }
        subtest a => sub {
            try { risky('awaited') } catch ($e) { }
            try { die "here\\n" } catch ($e) { risky('escaping') }
        };
        """);
    perl.type("catch escape", "catch die here", "c")
        .startsWith("Exception: here\nIt will be caught by your try at prog.pl line 5.\n");
    perl.type("c").startsWith("Exception: escaping\n");
  }

  @EveryPerl
  void perlsEvalsAreNotTheUsersButADoFileIs(Debuggee perl) {
    perl.with(TerminalFrontEnd.DEFAULT_SETTINGS)
        .file("bad.pl", "die qq{awaited\\n};\n")
        .startAtPrompt(
            """
        sub DESTROY { die "in cleanup\\n" }
        do './bad.pl';
        eval { my $object = bless []; undef $object; 1 };
        require './bad.pl' if delete $INC{'./bad.pl'};
        """);
    perl.type("catch escape", "c")
        .startsWith("Exception: in cleanup\nPerl will catch it at the end of the destructor");
    perl.type("c").startsWith("Exception: awaited\nNothing will catch it.\n");
    perl.type("c").startsWith(FINISHED);
  }

  @Test
  void aTemplatesTryIsWaitingAndItsStopIsOnlyAJump() {
    start(
        "Template",
        """
      use Template;
      sub risky { die "$_[0]\\n" }
      Template->new->process(\\$_, {risky => \\&risky}, \\my $page)
          for '[% STOP %]', '[% TRY; risky("awaited"); CATCH; 1; END %]', '[% risky("escaping") %]';""");
    debug.type("c").startsWith("Exception: escaping\n");
    debug.type("c").startsWith(FINISHED);
  }

  @Test
  void aThrowThatWasAwaitedBeforeStopsOnceItIsNot() {
    start(
        "Test::More",
        """
      use Test::More;
      sub risky { die "pass $_[0]\\n" }
      subtest a => sub { for my $n (1 .. 3) { $n < 3 ? eval { risky($n) } : risky($n) } };""");
    debug.type("c").startsWith("Exception: pass 3\n");
  }

  @Test
  void aCroakOnTheUsersBehalfStops() {
    start(
        "Test::More",
        "use Test::More; use Time::Local;\nsubtest a => sub { timegm(0, 0, 0, 40, 0, 2020) };");
    debug.type("c").startsWith("Exception: Day '40' out of range");
    debug.type("c").startsWith(FINISHED);
  }

  @Test
  void anAsyncSubSaysThatItsFutureWillFail() {
    start(
        "Future::AsyncAwait",
        "use Future::AsyncAwait;\nasync sub fetch { die qq{late\\n} }\nmy $future = fetch();");
    debug.type("c").startsWith("Exception: late\nIt will fail the future of main::fetch.\n");
  }

  @Test
  void justMyCodePassesWhatALibraryThrowsAndCatchesItself() {
    debug.file(
        "lib/perl5/Probe.pm",
        "package Probe;\nsub run { eval { die qq{inside\\n} }; die qq{outwards\\n} }\n1;\n");
    debug.startAtPrompt("use lib 'lib/perl5'; use Probe;\neval { Probe::run() } for 1, 2;\n");
    debug.type("o justMyCode", "catch die", "c").startsWith("Exception: outwards\n");
    debug.type("o justMyCode=0", "c").startsWith("Exception: inside\n");
  }

  @Test
  void withoutCatchEscapeTheCatcherIsToldOnlyWhenAsked() {
    debug.startAtPrompt("1;\neval { die qq{oops\\n} };\n");
    debug.type("catch who").isEqualTo("The program has not stopped at an exception.\n");
    debug.type("catch die", "c").doesNotContain("caught");
    debug.type("catch who").isEqualTo("It will be caught by your eval at prog.pl line 2.\n");
  }

  private void start(String module, String program) {
    Product.needs(module, "perl -e 'require " + module + "'");
    debug.startAtPrompt(program + "\n");
    debug.type("catch escape", "catch uncaught");
  }
}
