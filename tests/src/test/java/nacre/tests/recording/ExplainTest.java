package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import nacre.core.explain.Explanation;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.recording.Recording;
import nacre.core.snapshot.Snapshot;
import nacre.core.snapshot.SnapshotSession;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainTest {
  private static final String CLASSES =
      """
      use strict;
      package Animal { sub new { return bless { name => 'Rex' }, $_[0] }
        sub speak { return $_[0]{name} }
        sub name { my ($self) = @_;
          return $self->{name} }
        sub nothing { return } }
      package Dog { our @ISA = 'Animal'; sub fetch { 1 } }
      package Swimmer; our @ISA = 'Animal';
        sub speak { return 'glub' }
      package Otter { use mro 'c3'; our @ISA = qw(Dog Swimmer) }
      package main;
      my $dog = Dog->new;
      """;

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();
  @RegisterExtension final Debuggee saved = new Debuggee();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          $dog->speak;             | 3 | `$dog->speak` found `speak` in Animal, after looking in Dog; `$dog` is the first argument.
          my $o = Otter->new; $o->speak; | 9 | `$o->speak` found `speak` in Swimmer, after looking in Otter and Dog; `$o` is the first argument.
          Animal::name({});        | 5 | `Animal::name` was called with no arrow, so Perl added no class or object: its first argument is a plain hash.
          Animal::speak($dog);     | 3 | ~~
          my $m = 'speak'; $dog->$m; | 3 | ~~
          """)
  void aCallIsExplainedTheSameLiveAndInThePast(String call, int line, String sentence) {
    Runs.live(debug, CLASSES + call + "\n1;\n");
    debug.type("c 13", "b " + line, "c");
    assertThat(Explanation.of(debug.selection()).sentence()).isEqualTo(sentence);
    debug.type("s", "back");
    assertThat(Explanation.of(debug.selection()).sentence()).isEqualTo(sentence);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          $dog->speek;                             | `$dog` is an object of class Dog, and there is no `speek` in Dog or Animal. Did you mean `speak`?
          my $pet = Animal->new; $pet->fetch;      | `$pet` is an object of class Animal, and there is no `fetch` in Animal. Its subclass Dog has one: was the object blessed into the wrong class?
          Cat->new;                                | No package Cat is loaded. Check its spelling, or add `use Cat;`.
          my $name = 'Rex'; $name->speak;          | `$name` is 'Rex', which Perl took for the name of a class. No such package is loaded.
          my $h = {}; $h->speak;                   | `$h` is a plain hash, so it has no methods. It was never given to `bless`: did its constructor leave that out?
          my $o = { owner => $dog }; $o->{onwer}->speak; | `$o->{onwer}` is undef, so it has no methods. There is no key 'onwer'. Did you mean 'owner'?
          $dog->nothing->speak;                    | `$dog->nothing` returned no object, so `speak` cannot be called on it.
          Dog->name;                               | `$self` is the class name 'Dog', and not a hash: `Animal::name` was called on the class, but needs an object.
          my $l = [1]; print $dog->{name}, $l->{a}; | `$l` refers to an array, but is used as a hash. It takes `$l->[index]`.
          my ($x, $y); $x->speak if $y->speak;     | ~~
          die "Not a HASH reference";              | ~~
          """)
  void aClassicErrorIsExplainedAtTheDieAndFromEitherKindOfRecording(String perl, String sentence) {
    String program = CLASSES + perl + "\n";
    Launch launch = Runs.launch("perl", TestFolder.write(folder, Debuggee.PROGRAM, program));
    Runs.atPrompt(debug, LaunchedSession.of(launch, Runs.PLAIN));
    debug.type("catch uncaught", "c").contains("Exception: ", sentence);
    String told = Explanation.of(debug.selection()).sentence();
    saved.with(Runs.PLAIN.with(Setting.RECORD, Recording.STOPS)).startAtPrompt(program);
    saved.type("catch uncaught", "c");
    Recording stops = saved.selection().timeline().orElseThrow().recording();
    assertThat(Explanation.of(stops, stops.size() - 1).sentence()).isEqualTo(sentence);
    assertThat(sentence.isEmpty() ? told : told.substring(0, sentence.length()))
        .isEqualTo(sentence);
    if (!sentence.isEmpty()) {
      Recording recording = Runs.record(folder, program);
      assertThat(Explanation.of(recording, recording.size() - 1).sentence()).isEqualTo(told);
    }
  }

  @Test
  void aLongLineOfClassesIsCounted() {
    Runs.live(debug, "@{\"C${_}::ISA\"} = 'C' . ($_ + 1) for 1 .. 6;\nsub C7::new {}\nC1->fly;\n");
    debug.type("catch uncaught", "c").contains("no `fly` in C1, C2 or 5 more classes.");
  }

  @Test
  void destructionIsExplainedWithNoRecording() {
    String program =
        "package Cup;\nsub DESTROY {\n  1 }\nmy $cup = bless {}, 'Cup';\nundef $cup;\n1;\n";
    Runs.atPrompt(
        debug,
        LaunchedSession.of(
            Runs.launch("perl", TestFolder.write(folder, Debuggee.PROGRAM, program)), Runs.PLAIN));
    debug
        .type("explain")
        .isEqualTo("`bless` is about to make a new hash an object of class Cup.\n");
    debug.type("back").contains("--record");
    debug.type("c 3", "explain").contains("The last strong reference to this Cup object has gone");
  }

  @Test
  void anObjectThatNoStepSawIsStillBlessedAndDestroyed() {
    Recording recording = Runs.record(folder, "bless [], 'Brief';\n1;\n");
    assertThat(Explanation.of(recording, 1).events())
        .containsExactly("Blessed Brief [0 items] at prog.pl:1", "Destroyed Brief [0 items]");
  }

  @Test
  void theIndirectSyntaxIsExplainedAsTheArrowIs() {
    Runs.live(debug, CLASSES + "my $other = new Dog('Bo');\n1;\n");
    debug.type("c 13", "s", "explain").contains("`Dog->new` found `new` in Animal");
  }

  @Test
  void aBlessWithNoClassIsExplainedBeforeAndAfterIt() {
    Runs.live(debug, "my ($class, $self) = ('Cup', {});\nbless $self, $klass;\n1;\n");
    debug.type("n", "explain").contains("of class main", "Did you mean `$class`?");
    debug.type("n", "explain").contains("into class main", "Likely mistake at prog.pl line 2");
  }

  @Test
  void aRecordingTellsWhichOfSeveralWaysAValueCame() {
    Recording recording =
        Runs.record(
            folder,
            "use strict; my @queue = ([1]);\nunshift @queue, 'x';\nmy $next = $queue[0];\nprint @$next;\n");
    assertThat(Explanation.of(recording, recording.size() - 1).sentence())
        .contains("The recording follows it back to line 2");
  }

  @Test
  void aSnapshotOfAnExceptionHasItsCause() {
    debug
        .with(Runs.PLAIN)
        .startAtPrompt("my $pet = {};\nmy $copy = \\$pet;\nprint $copy->{name};\n");
    Path file = folder.resolve("stop.snapshot");
    debug.type("catch uncaught", "c", "snapshot " + file);
    Runs.atPrompt(saved, new SnapshotSession(Snapshot.read(file), Runs.PLAIN));
    saved.type("explain").contains("Likely mistake at prog.pl line 2");
  }
}
