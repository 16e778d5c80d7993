package nacre.tests.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import nacre.core.launch.AgentFiles;
import nacre.core.snapshot.Snapshot;
import nacre.core.snapshot.SnapshotSession;
import nacre.protocol.data.Settings;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Standby's {@code crash} setting, in a perl with no Nacre running. Perl alone is the oracle. */
class CrashTest {
  private static final String DYING =
      """
      my @rows = map { bless { id => $_ }, 'Row' } 1 .. 50;
      sub check { my ( $row, $limit ) = @_; my $over = $row->{id} - $limit;
          $! = 5; die "row is too large\\n" if $over > 0 }
      print "before\\n";
      END { print STDERR "end $?\\n" }
      for my $row (@rows) { check( $row, 41 ) }
      """;

  @TempDir static Path agent;
  @RegisterExtension final Debuggee debug = new Debuggee();

  @BeforeAll
  static void writeAgent() throws IOException {
    AgentFiles.writeTo(agent);
  }

  @EveryPerl
  void aCrashOpensWithItsStackVariablesHeapAndSource(Debuggee perl) throws IOException {
    Path file = crash(perl, DYING, "");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    Files.delete(perl.folder.resolve(Debuggee.PROGRAM));
    open(file).contains("Exception: row is too large", "main::check(prog.pl:3):", "if $over > 0");
    debug.type("T").contains("main::check(ref(Row), 41) called from file 'prog.pl' line 6");
    debug.type("y").contains("$over = 1", "'id' => 42");
    debug.type("objects").containsPattern("Row +50");
    debug.type("memory @rows").contains("$rows[");
    debug.type("holders $row").contains("$rows[41]");
    debug.type("up", "p scalar @rows").isEqualTo("50\n");
  }

  @Test
  void aLibrarysExceptionOpensAtTheUsersCall() throws IOException {
    String program =
        """
        use Time::Local;
        sub noon { my ($day) = @_;
            timegm( 0, 0, 12, $day, 0, 2000 ) }
        noon(42);
        """;
    open(crash(debug, program, "")).contains("out of range", "main::noon(prog.pl:3):");
    debug.type("p $day").isEqualTo("42\n");
  }

  @Test
  void openingTellsOfNoOtherTarget() throws IOException {
    open(crash(debug, DYING, "")).startsWith("Exception: ");
  }

  @Test
  void growthSaysThatThereIsOnlyOneStop() throws IOException {
    open(crash(debug, DYING, ""));
    debug.type("memory", "growth").contains("only one stop").doesNotContain("Nothing has grown");
  }

  @Test
  void theTerminalOpensOneWithNoPerl() throws IOException {
    Path file = crash(debug, DYING, "");
    Product.Result result =
        new Product(debug.folder)
            .commands("p $row->{id}", "q")
            .run("open", "--term", file.toString());
    assertThat(result.err()).contains("row is too large", "42\n");
    assertThat(result.status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$SIG{__DIE__} = sub { print STDERR 'hook ', scalar( () = caller 1 ), qq{ $_[0]} }; die 'oh'",
        "$SIG{__DIE__} = sub { die qq{wrapped: $_[0]} }; die 'oh'",
        "{ local $SIG{__DIE__} = sub { exit 7 }; die 'oh' }",
        "{ local $SIG{__DIE__}; } delete $SIG{__DIE__}; $! = 0; $? = 3 << 8; die 'oh'",
        "package E { use overload q{\"\"} => sub { 'oh ' . ++$main::n } } die bless {}, 'E'",
        "require './Broken.pm'",
        "use lib '.'; use Broken",
        "$SIG{ALRM} = sub { die 'oh' }; kill ALRM => $$; 1 while 1",
        "chdir '/'; $0 = 'worker: busy'; my @sorted = sort { die 'oh' } 1, 2",
        "END { die 'oh' }"
      })
  void eachWayOfDyingLeavesOneSnapshotAndItsOwnOutcome(String program) throws IOException {
    debug.file("Broken.pm", "die 'oh';\n");
    open(crash(debug, "$! = 0; " + program + ";\n", "")).contains("Exception: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "eval { die 'oh' }; eval q{die 'oh'}; eval { require Missing }; BEGIN { eval { die 'oh' } } exit 3",
        "sub DESTROY { die 'oh' } bless []; our $late = bless []",
        "END { eval { die 'oh' } } print $SIG{__DIE__} // 'no hook'",
        "my $x = ;"
      })
  void whatIsCaughtOrNeverRanLeavesNone(String program) throws IOException {
    assertOutcomeIsItsOwn(debug, program + ";\n", "");
    assertThat(crashes(debug)).isEmpty();
  }

  @Test
  void aLimitOnTheSizeOfFilesChangesNothingAndLeavesNoFile() throws IOException {
    assertOutcomeIsItsOwn(debug, DYING, "ulimit -f 20;");
    assertThat(crashes(debug)).isEmpty();
    assertThat(debug.folder.resolve("crashes")).isDirectory();
  }

  @Test
  void aFolderThatCannotBeMadeChangesNothing() {
    assertOutcomeIsItsOwn(debug.file("crashes", "a file"), DYING, "");
    assertThat(debug.folder.resolve("crashes")).hasContent("a file");
  }

  @Test
  void taintModeIsNoObstacle() throws IOException {
    debug.switches.add("-T");
    debug.environment.put("TOKEN", "hunter2");
    Path file = crash(debug, "sub use_it { $! = 1; die 'oh' } use_it( $ENV{TOKEN}, $0 );\n", "");
    open(file);
    debug.type("T").contains("from the environment");
    assertThat(Files.readString(file).contains("hunter2")).isFalse();
  }

  @Test
  void eachForkedWorkerLeavesItsOwn() throws IOException {
    assertOutcomeIsItsOwn(
        debug, "for my $n ( 1, 2 ) { $! = 1; fork or die qq{worker $n\\n}; wait; print $? }\n", "");
    assertThat(crashes(debug)).hasSize(2);
  }

  @Test
  void aFileThatChangedUnderTheProgramIsSaidToHave() throws IOException {
    open(crash(debug, "utime time + 100, time + 100, $0; $! = 1; die 'oh';\n", ""))
        .contains("prog.pl changed while it ran");
  }

  @Test
  void aMooseConstructorThatRefusesShowsItsCaller() throws IOException {
    Product.needsModule("Moose");
    debug.file(
        Debuggee.PROGRAM,
        "package Dog { use Moose; has age => ( is => 'ro', isa => 'Int' ) }\nmy %row = ( age => 'old' );\nDog->new(%row);\n");
    assertThat(run(debug, "", true).err())
        .startsWith("Attribute (age) does not pass the type constraint");
    open(crashes(debug).get(0)).contains("Moose::Exception::ValidationFailedForTypeConstraint");
    debug
        .type("T")
        .contains("Moose::Object::new('Dog', 'age', 'old') called from file 'prog.pl' line 3");
    debug.type("class Dog").containsPattern("has age +ro");
  }

  private AbstractStringAssert<?> open(Path file) {
    return debug.open(new SnapshotSession(Snapshot.read(file), Settings.DEFAULT)).startAtPrompt();
  }

  private static Path crash(Debuggee perl, String program, String shell) throws IOException {
    assertOutcomeIsItsOwn(perl, program, shell);
    assertThat(crashes(perl)).hasSize(1);
    return crashes(perl).get(0);
  }

  private static void assertOutcomeIsItsOwn(Debuggee perl, String program, String shell) {
    perl.file(Debuggee.PROGRAM, program);
    assertThat(run(perl, shell, true)).isEqualTo(run(perl, shell, false));
  }

  private static Product.Result run(Debuggee perl, String shell, boolean onStandby) {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", shell + " exec \"$@\"", "sh", perl.perl, "-I" + agent));
    command.addAll(perl.switches);
    if (onStandby) {
      command.add("-MDevel::Nacre::Standby=crash,crashes");
    }
    command.add(Debuggee.PROGRAM);
    Product product = new Product(perl.folder);
    perl.environment.forEach(product::environment);
    return product.runOther(command);
  }

  private static List<Path> crashes(Debuggee perl) throws IOException {
    Path folder = perl.folder.resolve("crashes");
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      return files.toList();
    }
  }
}
