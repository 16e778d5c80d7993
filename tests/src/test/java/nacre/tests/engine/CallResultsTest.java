package nacre.tests.engine;

import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** After a step, what the calls of its statement returned. */
class CallResultsTest {
  @EveryPerl
  void eachCallIsShownInTheOrderOfItsReturn(Debuggee perl) {
    perl.startAtPrompt(
        "sub two { my $n = 2; if ($n) { return $n } 0 }\nsub pair { ( 'a', @_ ) }\nsub none { return }\nmy @all = ( pair( scalar two() ), none() );\n1;\n");
    perl.type("n").isEqualTo("main::(prog.pl:5):\t1;\n");
    perl.type("returned")
        .isEqualTo("main::two returned 2\nmain::pair returned ('a', 2)\nmain::none returned ()\n");
  }

  @EveryPerl
  void theOptionPrintsThemAfterEachStep(Debuggee perl) {
    perl.startAtPrompt("sub two { 2 }\nmy $n = two();\n1;\n");
    perl.type("o callResults=2", "n").isEqualTo("main::two returned 2\nmain::(prog.pl:3):\t1;\n");
  }

  @EveryPerl
  void theCallsOfThoseCallsAreLeftOut(Debuggee perl) {
    perl.startAtPrompt("sub down { $_[0] ? 1 + down( $_[0] - 1 ) : 0 }\nmy $n = down(5);\n1;\n");
    perl.type("n", "returned").isEqualTo("main::down returned 5\n");
  }

  @EveryPerl
  void aStepOffTheEndOfASubShowsItsValue(Debuggee perl) {
    perl.startAtPrompt("sub two { 2 }\nmy $n = two();\n1;\n");
    perl.type("s", "s", "returned").isEqualTo("main::two returned 2\n");
  }

  @EveryPerl
  void afterAReturnTheValueTakesOneLineToo(Debuggee perl) {
    perl.startAtPrompt("sub row { bless { id => 7 }, 'Row' }\nmy $row = row();\n1;\n");
    perl.type("s", "r", "returned").isEqualTo("main::row returned Row {id: 7}\n");
  }

  @EveryPerl
  void aValueAfterALongLoopIsSeen(Debuggee perl) {
    perl.startAtPrompt(
        "sub sum { my $n; for ( my $i = 0 ; $i < 1000 ; $i++ ) { $n++ } $n }\nmy $n = sum();\n1;\n");
    perl.type("n", "returned").isEqualTo("main::sum returned 1000\n");
  }

  @EveryPerl
  void aStepInShowsWhatALibraryReturned(Debuggee perl) {
    perl.with(Setting.JUST_MY_CODE, 1)
        .startAtPrompt("use Text::ParseWords;\nmy @words = shellwords('a b');\n1;\n");
    perl.type("s", "returned").isEqualTo("Text::ParseWords::shellwords returned ('a', 'b')\n");
  }

  @EveryPerl
  void eachLinkOfAChainIsShownAsItWasReturned(Debuggee perl) {
    perl.startAtPrompt(
        "sub L::add { push @{ $_[0] }, $_[1]; $_[0] }\nmy $list = bless( [], 'L' )->add(1)->add(2)->add(3);\n1;\n");
    perl.type("n", "returned")
        .isEqualTo(
            "L::add returned L [1]\nL::add returned L [1, 2]\nL::add returned L [1, 2, 3]\n");
  }

  @EveryPerl
  void nothingIsKeptAlive(Debuggee perl) {
    perl.with(Setting.UNBUFFERED, 1)
        .startAtPrompt(
            "sub Lock::new { bless { id => 7 } , 'Lock' }\nsub Lock::DESTROY { print 'released ' }\nmy $n = () = ( Lock->new, print 'work ' );\nprint 'after';\n");
    perl.type("n", "returned").isEqualTo("Lock::new returned (Lock {id: 7})\n");
    perl.awaitOutput("work released ");
  }

  @EveryPerl
  void aCallThatDiesHasNoValue(Debuggee perl) {
    perl.startAtPrompt(
        "sub fail { die }\nsub try { eval { fail() } // 'caught' }\nmy $n = try();\n1;\n");
    perl.type("n", "returned").isEqualTo("main::try returned 'caught'\n");
  }

  @EveryPerl
  void ofManyCallsOnlyTheFirstAndTheLastAreFollowed(Debuggee perl) {
    perl.startAtPrompt(
        "sub f { $_[0] }\nsub count { scalar @_ }\nmy $n = count( map { f($_) } 1 .. 100_000 );\n1;\n");
    perl.go(Motion.STEP_OVER_BLOCKS);
    perl.type("returned")
        .hasLineCount(7)
        .endsWith(
            "main::f returned (5)\nmain::count returned 100000\nTo keep the step quick, some calls were not followed.\n");
  }
}
