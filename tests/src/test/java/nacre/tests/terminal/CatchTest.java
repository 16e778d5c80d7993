package nacre.tests.terminal;

import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Stops and backtraces at exceptions and warnings. */
class CatchTest {
  private static final String PROGRAM =
      """
      use warnings; use Try::Tiny;
      @My::Timeout::ISA = 'My::Error'; sub My::Error::code { 1 }
      $SIG{__DIE__} = sub { $::handled++ };
      sub risky {
          my ($error) = @_;
          die $error;
      }
      eval { risky("plain My::Error\\n") };
      try { risky(bless { message => 'slow' }, 'My::Timeout') } catch { $::caught = ref };
      warn "careful\\n";
      my $unset; my $text = "a$unset";
      risky("the end\\n");
      """;

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @BeforeEach
  void start() {
    Product.needs("Try::Tiny", "perl -MTry::Tiny -e1");
    debug.startAtPrompt(PROGRAM);
  }

  @Test
  void stopsAtTheThrowWithTheFramesAlive() {
    debug
        .type("catch die", "c")
        .isEqualTo("Exception: plain My::Error\nmain::risky(prog.pl:6):\t    die $error;\n");
    debug.type("y 0 error").isEqualTo("$error = 'plain My::Error\n'\n");
    debug.type("c").startsWith("Exception: My::Timeout=HASH(").contains("'message' => 'slow'");
    debug.type("c").startsWith("Exception: the end\n");
    debug.type("p \"$::handled $::caught\"").isEqualTo("2 My::Timeout\n");
  }

  @Test
  void aClassFilterTakesSubclassesAndNoText() {
    debug.type("catch die My::Error", "c").startsWith("Exception: My::Timeout=HASH(");
    debug.type("c").startsWith("Debugged program terminated.");
  }

  @Test
  void aPatternNeedsNoSlashes() {
    debug.type("catch die e end$", "catch die /SLOW/i", "c").startsWith("Exception: My::Timeout");
    debug.type("c").startsWith("Exception: the end\n");
  }

  @Test
  void uncaughtPassesEvalAndTry() {
    debug.type("catch uncaught", "c").startsWith("Exception: the end\n");
    debug.type("T").endsWith("called from file 'prog.pl' line 12\n");
  }

  @Test
  void aWarningStopsAndIsStillPrinted() {
    debug.type("catch warn /uninit/", "c").startsWith("Warning: Use of uninitialized value $unset");
    debug.type("c");
    debug.awaitErrors("careful\nUse of uninitialized value $unset");
  }

  @Test
  void catchesAreListedAndDeleted() {
    debug.type("catch die", "catch die", "catch warn /x/", "catch").hasLineCount(2);
    debug.type("catch off die", "L").isEqualTo("Catches:\n catch warn /x/\n");
    debug.type("catch off", "c").startsWith("Debugged program terminated.");
  }

  @Test
  void mistakesAreRefused() {
    debug.type("catch fire").startsWith("Cannot catch 'fire'.");
    debug.type("catch die /(/").isEqualTo("Unclosed group in regex m/(/\n");
    debug.type("catch").startsWith("Nothing is caught.");
  }

  @Test
  void typedPerlLeavesTheProgramsHandlerInPlace() {
    debug.type("catch die /never/", "c 8", "b 6", "eval { risky('typed') }", "B 6", "c", "c");

    debug.type("p $::handled").isEqualTo("3\n");
  }

  @Test
  void levelsPrintBacktraces() {
    debug
        .type("o dieLevel=1", "c")
        .startsWith("the end\n\tmain::risky() called at prog.pl line 12\nDebugged program");
    debug
        .type("R", "o dieLevel=2 warnLevel=1", "c")
        .startsWith("plain My::Error\n\tmain::risky() called at prog.pl line 8\n\teval called at")
        .contains("\ncareful\n");
    debug.type("L").isEmpty();
  }
}
