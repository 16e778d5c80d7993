package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Reloads in packages whose imports namespace::clean has removed. */
class CleanedImportsTest {
  @EveryPerl
  void aRunningSubIsNewWhereItsImportWasCleanedAway(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("namespace::clean")
            .file(
                "Lib.pm",
                """
            package Lib;
            use Exporter 'import';
            our @EXPORT_OK = 'work';
            sub work { if (!$::calls++) { STOP; } '«old¦new» ' }
            1;
            """)
            .start(
                """
            package Caller;
            use Lib 'work';
            use namespace::clean;
            print work(), work();
            """);
    program.reload().startsWith("Reloaded");
    program.endsWith("old new ");
  }

  @EveryPerl
  void aConstantThatWasCleanedAwayIsNotWorkedOutAgain(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("namespace::clean")
            .start(
                """
            use strict;
            use constant LUCK => rand;
            use namespace::clean;
            sub luck { «LUCK¦0 + LUCK» }
            STOP;
            print luck() == LUCK;
            """);
    program.reload().contains("Nothing was changed.");
    program.endsWith("1");
  }

  @EveryPerl
  void anImportedConstantThatWasCleanedAwayIsFound(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("namespace::clean")
            .file(
                "Lib.pm",
                """
            package Lib;
            use constant LIMIT => 5;
            sub import { $main::{LIMIT} = $Lib::{LIMIT} }
            1;
            """)
            .start(
                """
            use strict;
            use Lib 'LIMIT';
            use namespace::clean;
            sub limit { «1¦LIMIT + 1» }
            STOP;
            print limit();
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }
}
