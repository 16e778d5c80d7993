package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.heap.MemoryProfile;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The memory and growth commands. */
class MemoryTest {
  private static final double MB = 1 << 20;
  private static final Pattern ROW = Pattern.compile(" ?([-+]?[\\d.]+) (B|KB|MB) (.*)");

  private static final String WORKER =
      """
      package Worker;
      my (%seen, $audit);
      sub handle {
        my ($n) = @_;
        my $request = bless { id => $n, body => "$n" . 'x' x 2_000 }, 'Request';
        my $session = bless { request => $request }, 'Session';
        $request->{on_done} = sub { $session };
        $seen{"req-$n"} = { blob => "$n" . 'y' x 20_000 };
        $audit .= '.' x 10_000;
      }
      1;
      """;

  private static final String LOOP =
      """
      require './Worker.pm';
      for my $batch (1 .. 3) {
        Worker::handle($batch * 10_000 + $_) for 1 .. ($batch == 1 ? 200 : 1000);
        $DB::single = 1;
        1;
      }
      """;

  private static final String STOP = "\n$DB::single = 1;\n1;\n";

  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  /** The megabytes in the first row that starts with some text. */
  private static double sizeOf(List<String> lines, String start) {
    Matcher row =
        lines.stream()
            .map(ROW::matcher)
            .filter(each -> each.matches() && (each.group(3) + " ").startsWith(start + " "))
            .findFirst()
            .orElseThrow(() -> new AssertionError("No row is " + start + " in " + lines));
    return Double.parseDouble(row.group(1))
        * Math.pow(1024, List.of("B", "KB", "MB").indexOf(row.group(2)))
        / MB;
  }

  @EveryPerl
  void growthFindsAHashAStringAndACycle(Debuggee perl) {
    perl.file("Worker.pm", WORKER);
    ObjectPrompt prompt = ObjectPrompt.plain(perl, LOOP);
    prompt.answer("memory", "c");

    List<String> grown = prompt.lines("growth");

    assertThat(grown.get(1)).contains("%seen in Worker::handle; at $DB::object{");
    assertThat(sizeOf(grown, "%seen")).isBetween(19.0, 25.0);
    assertThat(sizeOf(grown, "$audit")).isBetween(9.0, 13.0);
    assertThat(grown.get(3)).contains("cycle of ", "Request", "Session", " ×1,200 leaked (+1,000)");
    assertThat(sizeOf(grown, "cycle of")).isBetween(2.0, 4.0);
  }

  @Test
  void growthNamesBlessSitesWhenTracking() {
    perl.file("Worker.pm", WORKER);
    ObjectPrompt prompt = ObjectPrompt.tracking(perl, LOOP);
    prompt.type("growth").contains("This is the first measure");

    prompt
        .type("c", "growth")
        .containsSubsequence(
            "By bless site:", "Worker.pm:5 Request, 1,200 objects (+1,000)", "Worker.pm:6 Session");
  }

  @Test
  void aClassIsMeasuredByItsName() {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl, "my @pages = map { bless [ 1 .. $_ ], 'Web::Page' } 1, 50_000, 9;" + STOP);

    List<String> lines = prompt.lines("memory Web::Page");

    assertThat(lines).hasSize(4);
    assertThat(lines.get(0)).contains("MB Web::Page retained by 3 objects");
    assertThat(lines.get(1)).contains("MB $pages[1]");
  }

  @Test
  void growthIsSinceTheLastMeasure() {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, "my @rows = (1);" + STOP);
    prompt.answer("memory", "push @rows, 1 .. 100_000");

    assertThat(sizeOf(prompt.lines("growth"), "@rows")).isGreaterThan(2.0);
    prompt.type("growth").startsWith("Nothing has grown.");
  }

  @Test
  void dataDoesNotSeemToGrowWhenACallStopsSharingIt() {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        my $app = { rows => [ 1 .. 100_000 ] };
        sub work { my ($self) = @_; my $rows = $self->{rows}; $DB::single = 1;
          1 }
        work($app);"""
                + STOP);

    prompt.type("memory").contains("MB $app->{rows} shared with $");
    prompt.type("c", "growth").doesNotContain("MB $app");
  }

  @EveryPerl
  void eachPathLeadsToItsValue(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        our %bins = ("caf\\x{e9} \\x{263a}" => [ 1 .. 3000 ], 'a b' => [ 1 .. 2000 ], text => join '', 1 .. 5000);
        { my @hidden = 1 .. 50_000; sub peek { @hidden } }"""
                + STOP);

    List<String> paths =
        prompt.lines("memory %bins").stream()
            .skip(1)
            .map(line -> line.replaceFirst(" ?[\\d.]+ \\w+ ", ""))
            .toList();
    String hidden = prompt.lines("memory").get(1).replaceFirst(".*@hidden in main::peek; at ", "");

    assertThat(paths).hasSize(3);
    assertThat(perl.print("scalar @{" + paths.get(0) + "}")).isEqualTo("3000");
    assertThat(perl.print("scalar @{" + paths.get(1) + "}")).isEqualTo("2000");
    assertThat(perl.print("substr " + paths.get(2) + ", 0, 5")).isEqualTo("12345");
    assertThat(perl.print("scalar @{" + hidden + "}")).isEqualTo("50000");
  }

  @EveryPerl
  void aStringThatIsCopiedOnWriteCountsOnce(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        my $length = 4 << 20; my @copies;
        { my $text = 'x' x $length; @copies = map { +{ text => $text } } 1 .. 50; undef $text }"""
                + STOP);

    assertThat(sizeOf(prompt.lines("memory"), "@copies")).isBetween(4.0, 4.2);
  }

  @EveryPerl
  void aSharedKeyCountsOnce(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        my $length = 1 << 20; my @rows = map { my %row; $row{ 'k' x $length } = 1; \\%row } 1 .. 20;"""
                + STOP);

    assertThat(sizeOf(prompt.lines("memory @rows"), "@rows")).isBetween(0.9, 1.1);
  }

  @Test
  void whatTwoVariablesHoldIsRetainedByNeither() {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            "my @all = map { [ 1 .. 1000 ] } 1 .. 100; my %by_id; @by_id{ 1 .. 100 } = @all;"
                + STOP);

    assertThat(prompt.lines("memory").get(1))
        .matches(" 3.1 MB (@all|%by_id) 100 values shared with (%by_id|@all)");
    assertThat(sizeOf(prompt.lines("memory @all"), "@all")).isLessThan(0.01);
    prompt.type("memory @all").contains("It also leads to 3.1 MB that others hold too");
  }

  @Test
  void aClassCountsObjectsInsideItsOwnObjectsOnce() {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            "my $list; $list = bless { next => $list, data => [ 1 .. 100 ] }, 'Link' for 1 .. 1000;"
                + STOP);

    List<String> lines = prompt.lines("memory");

    assertThat(sizeOf(lines, "Link 1,000 objects; such as $list"))
        .isEqualTo(sizeOf(lines, "$list"));
  }

  @Test
  void aVariableSaysWhereMostOfItLies() {
    ObjectPrompt.plain(
            perl, "my $app = { name => [], cache => { pages => [ 1 .. 100_000 ] } };" + STOP)
        .type("memory")
        .contains("MB $app mostly in $app->{cache}{pages}\n");
  }

  @Test
  void anArgumentIsNamedAsTheVariableThatItIs() {
    ObjectPrompt.plain(perl, "sub look {" + STOP + "} my $data = [ 1 .. 100_000 ]; look($data);")
        .type("memory")
        .contains("MB $data in frame 1");
  }

  @Test
  void oneValueMayBeAScalarATemporaryOrOutOfScope() {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        my $length = 2 << 20; my %page = (body => 'x' x $length); my $key = 'body';
        { my %hidden = map { $_ => 1 } 1 .. 20_000; sub peek { %hidden } }"""
                + STOP);

    assertThat(sizeOf(prompt.lines("memory $page{$key}"), "$page{$key}")).isEqualTo(2.0);
    assertThat(sizeOf(prompt.lines("memory [ 1 .. 100_000 ]"), "([ 1 .. 100_000 ])"))
        .isBetween(3.0, 3.2);
    assertThat(sizeOf(prompt.lines("memory %hidden"), "%hidden")).isGreaterThan(1.0);
  }

  @Test
  void aMissingKeyIsAnErrorAndIsNotCreated() {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, "my %page; my $key = 'body';" + STOP);

    prompt.type("memory $page{$key}").contains("is undef");
    prompt.type("memory @nothing").contains("is not in scope here");
    assertThat(perl.print("scalar keys %page")).isEqualTo("0");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aCompiledPatternIsCalledUntraced() {
    ObjectPrompt.plain(
        perl,
        "$DB::single = 1;\n1;\n"
            + "our $pattern = do { my $words = join '|', map { \"w$_\" x 20 } 1 .. 20_000; qr/$words/ };"
            + STOP);
    MemoryProfile before = perl.heap().memory().profile();
    perl.proceed();

    MemoryProfile after = perl.heap().memory().profile();

    assertThat((after.resident() - after.traced()) - (before.resident() - before.traced()))
        .isGreaterThan(5 << 20);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void growthPointsOutWhatGrewOutsideTheValues() {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, "1;" + STOP);
    prompt.answer(
        "memory", "our $pattern = do { my $words = '(?:a|bc)+' x 200_000; qr/$words/ }; 1");

    prompt.type("growth").contains("MB of that is outside Perl's values.");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theMemoryThatAWalkUsesIsNotGrowth() {
    ObjectPrompt.plain(perl, "@{\"list$_\"} = 1 for 1 .. 30_000;" + STOP);
    long first = perl.heap().memory().profile().resident();
    perl.print("$main::step = 1");

    assertThat(perl.heap().memory().profile().resident() - first).isLessThan(6 << 20);
  }

  @EveryPerl
  void measuringChangesNothing(Debuggee perl) {
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        use Hash::Util 'lock_keys'; use B;
        sub Loud::TIESCALAR { bless [], 'Loud' } sub Loud::TIEHASH { bless [], 'Loud' } sub Loud::FETCH { print "fetched\\n" }
        my (%plain, @sparse, $seen); tie $plain{tied}, 'Loud'; tie my %tied, 'Loud'; $sparse[500] = qr/x/; $sparse[3] = *STDOUT;
        my %locked = (a => 1); lock_keys(%locked, qw(a b)); my $cut = join '', 1 .. 1000; substr $cut, 0, 900, ''; my @truth = (!!1, !!0, keys %locked);
        my %many = map { $_ => [] } 1 .. 200; my $fresh = [ { key => 1 } ];
        while (my ($key) = each %many) { $DB::single = 1 if ++$seen == 7;
          1 }
        print join(' ', $seen, exists $sparse[2] ? 'filled' : 'hole', B::svref_2object($fresh->[0])->FLAGS & B::SVf_OOK), "\\n";
        """);

    prompt.answer(
        "memory",
        "memory %many",
        "memory %plain",
        "memory %tied",
        "memory @sparse",
        "memory %locked",
        "memory $cut",
        "growth");

    perl.finish();
    assertThat(perl.out()).isEqualTo("200 hole 0\n");
  }

  @Test
  void aSubOfThatNameComesFirst() {
    ObjectPrompt.plain(perl, "sub memory { $main::ran = 'sub' }" + STOP)
        .type("memory", "p $ran")
        .isEqualTo("sub\n");
  }
}
