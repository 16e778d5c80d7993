package nacre.tests.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import nacre.core.explain.Explanation;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest {
  private static final Path SAMPLE =
      Product.ROOT.resolve("tests/src/test/resources/recording-1.jsonl");
  private static final String COUNTING = "my $n = 0;\n" + "$n += 3;\n".repeat(30);

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  @Test
  void versionOneStillOpens() {
    Runs.replay(debug, Recording.read(SAMPLE));
    debug
        .type("b 27", "c", "y")
        .contains("$class = 'Circle'", "$self = Shape=HASH", "'radius' => 2");
    debug.type("explain").contains("Blessed Shape", "`Shape::new` returned Shape {1 key}");
    debug.type("T").contains("Circle::new('Circle', 2) called from file '05-super.pl' line 36");
    assertThat(Runs.output(Recording.read(SAMPLE), 100, false)).isEqualTo("a shape\n");
  }

  @Test
  void aFailingTestAndACatcherAreKeptInTheFile() {
    Recording.read(SAMPLE.resolveSibling("recording-1-failure.jsonl"))
        .write(folder.resolve("copy.nacre"));
    Runs.replay(debug, Recording.read(folder.resolve("copy.nacre")));
    debug.type("c").contains("Failed test 'adds up'\n", "got: 41", "expected: 42");
    debug.type("c").contains("Failed test 'deep'\n", "got: [1]", "expected [0]: 2");
    debug.type("c", "catch who").isEqualTo("It will be caught by your eval at fail.t line 4.\n");
  }

  @Test
  void aRewindInVersionOneIsFollowed() {
    Runs.replay(debug, Recording.read(SAMPLE.resolveSibling("recording-1-rewound.jsonl")));
    debug.type("forward to 5", "when $x").contains("twice.pl:2");
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 5})
  void aRewindToNoEarlierStepIsDamage(int step) throws IOException {
    String text = Files.readString(SAMPLE.resolveSibling("recording-1-rewound.jsonl"));
    Path file = folder.resolve("bad.nacre");
    Files.writeString(file, text.replace("\"rewound\":{\"to\":3", "\"rewound\":{\"to\":" + step));
    assertThatThrownBy(() -> Recording.read(file)).hasMessageContaining("after 4 steps");
  }

  @Test
  void aSavedCopyHasTheSameSteps() throws IOException {
    Recording.read(SAMPLE).write(folder.resolve("copy.nacre"));
    assertThat(unpacked(folder.resolve("copy.nacre")).lines().count())
        .isEqualTo(Files.readAllLines(SAMPLE).size());
    assertThat(Picture.of(Recording.read(folder.resolve("copy.nacre")).state(7), List.of("Circle")))
        .isEqualTo(Picture.of(Recording.read(SAMPLE).state(7), List.of("Circle")));
  }

  @Test
  void lineEndsAndAByteOrderMarkFromAnEditorDoNoHarm() throws IOException {
    String text = "\uFEFF" + Files.readString(SAMPLE).strip().replace("\n", "\r\n");
    Recording saved = Recording.read(Files.writeString(folder.resolve("saved"), text));
    assertThat(saved.size()).isEqualTo(Recording.read(SAMPLE).size());
    assertThat(saved.isCutShort()).isFalse();
  }

  @Test
  void aFileCutAnywhereOpensUpToItsLastWholeStep() throws IOException {
    Recording whole = Runs.record(folder, COUNTING);
    byte[] bytes = Files.readAllBytes(folder.resolve("run.nacre"));
    int most = 0;
    for (int length = 0; length < bytes.length; length += 13) {
      Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, length));
      try {
        Recording part = Recording.read(cut);
        assertThat(part.size()).isGreaterThanOrEqualTo(most);
        most = part.size();
        assertThat(part.isCutShort() || most == whole.size()).isTrue();
        assertThat(part.state(most - 1).read(0, "$n"))
            .isEqualTo(whole.state(most - 1).read(0, "$n"));
      } catch (DebugException e) {
        assertThat(most).isZero();
        assertThat(e.getMessage()).containsAnyOf("before its first whole step", "not a recording");
      }
    }
    assertThat(most).isGreaterThanOrEqualTo(whole.size() - 1);
  }

  @Test
  void aProgramThatIsKilledLeavesItsSteps() {
    Recording recording = Runs.record(folder, "my $n = 1;\n$n++;\nkill KILL => $$;\nsleep 60;\n");
    assertThat(recording.state(2).read(0, "$n").orElseThrow().text()).isEqualTo("2");
  }

  @Test
  void aSegmentationFaultInALoopCostsNoStep() {
    Recording recording =
        Runs.record(
            folder,
            """
            for my $n ( 1 .. 9 ) {
                my $address = pack 'J', $n == 7;
                my $read = unpack 'p', $address;
            }
            """);
    RecordedState last = recording.state(recording.size() - 2);
    assertThat(last.read(0, "$n").orElseThrow().text()).isEqualTo("7");
    assertThat(last.location().orElseThrow().line()).isEqualTo(3);
  }

  @Test
  void aFullDiskIsToldAndTheProgramRunsOn() {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.isWritable(full), "there is no /dev/full");
    Product.Result result =
        new Product(folder)
            .file("p.pl", "print 'a';\nprint 'b';\n")
            .commands("c")
            .run("term", "--record", full.toString(), "p.pl");
    assertThat(result.out()).isEqualTo("ab");
    assertThat(result.err()).containsOnlyOnce("Cannot write the recording /dev/full");
  }

  @Test
  void damageIsRefusedOrHarmless() throws IOException {
    byte[] text = Files.readAllBytes(SAMPLE);
    Random random = new Random(7);
    int refused = 0;
    for (int i = 0; i < 300; i++) {
      byte[] bytes = text.clone();
      bytes[random.nextInt(bytes.length)] = (byte) "0a\"{:-9".charAt(random.nextInt(7));
      Path file = Files.write(folder.resolve("damaged"), bytes);
      Recording recording;
      try {
        recording = Recording.read(file);
      } catch (DebugException e) {
        assertThat(e.getMessage()).containsAnyOf("is damaged", "not a recording", "newer Nacre");
        refused++;
        continue;
      }
      for (int step = 0; step < recording.size(); step++) {
        assertThat(Explanation.of(recording, step)).isNotNull();
        assertThat(recording.state(step).subs()).isNotNull();
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  @Test
  void aChangedByteInAPackedFileIsNoticed() throws IOException {
    Path file = folder.resolve("packed");
    Recording.read(SAMPLE).write(file);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 7] ^= 1;
    assertThatThrownBy(() -> Recording.read(Files.write(file, bytes)))
        .hasMessageContaining("is damaged");
  }

  @Test
  void newerOversizedAndOtherFilesGetAClearMessage() throws IOException {
    String header = Files.readAllLines(SAMPLE).get(0) + "\n";
    Path newer = Files.writeString(folder.resolve("newer"), header.replace(":1,", ":2,") + "{}\n");
    assertThatThrownBy(() -> Recording.read(newer)).hasMessageContaining("newer Nacre");
    Path misspelt =
        Files.writeString(
            folder.resolve("misspelt"), Files.readString(SAMPLE).replace("REFERENCE", "REFERRAL"));
    assertThatThrownBy(() -> Recording.read(misspelt)).hasMessageContaining("is damaged");
    Path other = TestFolder.write(folder, Debuggee.PROGRAM, "print 1;\n");
    assertThatThrownBy(() -> Recording.read(other)).hasMessageContaining("is not a recording");
    assertThatThrownBy(() -> Recording.read(folder)).hasMessageContaining("Cannot read");
    Path huge = folder.resolve("huge");
    byte[] blank = (" ".repeat((1 << 20) - 1) + "\n").getBytes(UTF_8);
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(huge))) {
      out.write(header.getBytes(UTF_8));
      for (int i = 0; i < 258; i++) {
        out.write(blank);
      }
    }
    assertThatThrownBy(() -> Recording.read(huge)).hasMessageContaining("too large");
  }

  @Test
  void aFileThatIsNoRecordingIsNeverReplaced() {
    Path program = TestFolder.write(folder, Debuggee.PROGRAM, "1;\n");
    assertThatThrownBy(
            () -> LaunchedSession.recorded(Runs.launch("perl", program), Runs.RECORDED, program))
        .hasMessageContaining("would be lost");
    assertThat(program).hasContent("1;");
  }

  @Test
  void theEnvironmentIsLeftOutUnlessAskedFor() throws IOException {
    Launch launch =
        Runs.launch(
            "perl",
            TestFolder.write(
                folder, Debuggee.PROGRAM, "my $env = \\%ENV;\nmy $glob = \\*ENV;\n1;\n"));
    Path file = folder.resolve("run.nacre");
    Runs.record(launch, Runs.RECORDED, file);
    assertThat(unpacked(file)).doesNotContain("hunter2", "SECRET");
    Recording asked =
        Runs.record(launch, Runs.RECORDED.with(Setting.RECORD_ENVIRONMENT, true), file);
    assertThat(asked.state(2).read(0, "$ENV{SECRET}").orElseThrow().text()).isEqualTo("hunter2");
  }

  @Test
  void sizeFollowsWhatChangedAndNotTheHeap() throws IOException {
    long[] perStep = new long[2];
    for (int i = 0; i < 2; i++) {
      String heap = "my @all = map +{ n => $_ }, 1 .. " + (i == 0 ? 10 : 400) + ";\n";
      Runs.record(
          folder, heap + "1;\n" + "$all[3]{n}++; push @all, shift @all;\n".repeat(25) + "1;\n");
      List<String> lines = unpacked(folder.resolve("run.nacre")).lines().toList();
      perStep[i] =
          lines.subList(lines.size() - 45, lines.size() - 5).stream()
              .mapToLong(String::length)
              .sum();
    }
    assertThat(perStep[1]).isLessThan(perStep[0] * 11 / 10);
  }

  private static String unpacked(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
