package nacre.tests.recording;

import java.nio.file.Path;
import nacre.tests.Debuggee;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Package variables, imports, and paths that mean something else where they changed. */
class WhenTest {
  private static final String NEVER = "No recorded statement";

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  private void atLastStatement(String program) {
    TestFolder.write(
        folder,
        "Shelf.pm",
        """
        package Shelf;
        use Exporter 'import';
        $count = 3;
        @EXPORT = qw($unset $count @empty refill);
        sub refill { $count = 9 }
        1;
        """);
    Runs.replay(debug, Runs.record(folder, "use lib '.'; " + program + "1;\n"));
    debug.type("forward all", "back");
  }

  @Test
  void anImportIsNoChange() {
    atLastStatement("use Shelf;\nmy @copy = ($unset, @empty);\n");
    debug.type("when $unset").contains(NEVER);
    debug.type("when @empty").contains(NEVER);
  }

  @Test
  void anImportedVariableWasChangedInItsModule() {
    atLastStatement("use Shelf;\nrefill();\n");
    debug.type("when $count").contains("Shelf.pm:5");
    debug.type("when $count").contains("Shelf.pm:3");
    debug.type("when $count").contains(NEVER);
  }

  @Test
  void whatALibraryExportsIsNotBlamedOnTheModuleBeforeIt() {
    atLastStatement("use Shelf;\nuse Text::Wrap '$columns';\n");
    debug.type("when $columns").contains(NEVER);
    debug.type("p $columns").isEqualTo("76\n");
  }

  @Test
  void aVariableThatSharesItsNameWithASubIsFollowed() {
    atLastStatement("sub total { 1 }\n$total = 4;\nundef $total;\n");
    debug.type("when $total").contains("prog.pl:3");
    debug.type("when $total").contains("prog.pl:2");
    debug.type("when $total").contains(NEVER);
  }

  @Test
  void localIsAChangeAndSoIsItsEnd() {
    atLastStatement("our $depth = 1;\n{\n  local $depth = 2;\n  my $n = 0;\n}\n");
    debug.type("when $depth").contains("prog.pl:4");
    debug.type("when $depth").contains("prog.pl:3");
    debug.type("when $depth").contains("prog.pl:1");
  }

  @Test
  void aGlobalCanBeReadInThePackageThatChangedItsField() {
    atLastStatement(
        "package Jar;\nsub fill { $_[0]{n} += 5 }\npackage main;\n$jar = bless { n => 1 }, 'Jar';\n$jar->fill;\n");
    debug.type("when $jar->{n}").contains("prog.pl:2");
    debug.type("p $jar->{n}").isEqualTo("1\n");
    debug.type("when $jar->{n}").contains("prog.pl:4");
  }

  @Test
  void askingAgainKeepsToTheSameFieldWhereItsPathMeansAnother() {
    atLastStatement(
        """
        sub bump { my $it = { n => 0 };
          $_[0]{n}++ }
        my $it = { n => 1 };
        bump($it);
        """);
    debug.type("when $it->{n}").contains("prog.pl:2");
    debug.type("when $it->{n}").contains("prog.pl:3");
  }
}
