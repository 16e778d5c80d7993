package nacre.tests.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import nacre.core.recording.Recording;
import nacre.core.snapshot.Snapshot;
import nacre.core.snapshot.SnapshotSession;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Settings;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The format of snapshots, and the bounds within which they and recordings are read. */
class DamagedFilesTest {
  static final Path SAMPLE = Product.ROOT.resolve("tests/src/test/resources/snapshot-1.jsonl");

  private static final String RECORDING =
      "{\"format\":\"nacre-recording\",\"version\":1,\"program\":\"p.pl\"}\n";
  private static final List<String> COMMANDS =
      List.of(
          "T",
          "l",
          "y",
          "args",
          "show $self",
          "objects",
          "holders $self",
          "class $self",
          "leaks",
          "memory",
          "V main");

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  @Test
  void versionOneStillOpens() {
    open(SAMPLE).contains("Exception: No price for pear", "orders.pl:");
    debug.type("T").contains("Order::total(ref(Order), 0.2) called from file 'orders.pl'");
    debug.type("p $item->{name}").isEqualTo("pear\n");
    debug.type("objects").containsPattern("Order +2");
    debug.type("holders $self").contains("$main::pending[1]");
    debug.type("class $self").contains("total");
    debug.type("memory").containsPattern("Order +2 objects");
  }

  @Test
  void aCompressedCopyOrOneFromAnEditorOpens() throws IOException {
    String text = Files.readString(SAMPLE);
    open(packed(text, "", 0)).contains("No price for pear");
    open(Files.writeString(folder.resolve("saved"), "\uFEFF" + text.strip().replace("\n", "\r\n")))
        .contains("No price for pear");
  }

  @Test
  void aFileThatIsCutOrChangedAnywhereIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(SAMPLE);
    Random random = new Random(18);
    for (int i = 0; i < 200; i++) {
      int at = random.nextInt(whole.length - 50);
      byte[] bytes = Arrays.copyOf(whole, i % 2 == 0 ? at : whole.length);
      if (at < bytes.length) {
        bytes[at] = (byte) (bytes[at] ^ (1 + random.nextInt(255)));
      }
      Path file = Files.write(folder.resolve("damaged"), bytes);
      assertThatThrownBy(() -> Snapshot.read(file))
          .as("at %d", at)
          .isInstanceOf(DebugException.class)
          .hasMessageMatching(".*(is damaged|not a snapshot|newer Nacre).*");
    }
  }

  @Test
  void nonsenseUnderAGoodSumIsRefusedOrHarmless() throws IOException {
    List<String> lines = Files.readAllLines(SAMPLE);
    Random random = new Random(18);
    List<Integer> telling =
        IntStream.range(0, lines.size() - 1)
            .filter(at -> lines.get(at).matches(".*(Order|order|\"heap\"|\"graph\").*"))
            .boxed()
            .toList();
    for (int i = 0; i < 60; i++) {
      List<String> changed = new ArrayList<>(lines.subList(0, lines.size() - 1));
      int at = telling.get(random.nextInt(telling.size()));
      StringBuilder line = new StringBuilder(changed.get(at));
      line.setCharAt(random.nextInt(line.length()), "0a\"{:-9".charAt(random.nextInt(7)));
      changed.set(at, line.toString());
      try {
        open(signed(changed));
      } catch (DebugException refused) {
        assertThat(refused.getMessage())
            .containsAnyOf("is damaged", "not a snapshot", "newer Nacre");
        continue;
      }
      COMMANDS.forEach(
          command ->
              debug
                  .type(command)
                  .as("%s with %s", command, line)
                  .doesNotContain("faults.log", "Exception in"));
    }
  }

  @Test
  void aNewerFileAsksForANewerNacre() throws IOException {
    Path newer =
        Files.writeString(
            folder.resolve("newer"), "{\"format\":\"nacre-snapshot\",\"version\":2}\n");
    assertThatThrownBy(() -> Snapshot.read(newer)).hasMessageContaining("newer Nacre");
  }

  @Test
  void twentyMillionStepsAreRefusedWithoutBeingRead() throws IOException {
    Path file = packed(RECORDING, "{}\n".repeat(100_000), 200);
    assertThatThrownBy(() -> Recording.read(file))
        .hasMessageContaining("too large to open: it has more than 12,000,000 lines");
  }

  @Test
  void whatWouldFillJavasMemoryIsRefused() throws IOException {
    String header = Files.readAllLines(SAMPLE).get(0) + "\n";
    assertRefusedInLittleMemory(packed(RECORDING, "{}\n".repeat(100_000), 50));
    assertRefusedInLittleMemory(
        packed(RECORDING + "{\"frames\":[", "{},".repeat(100_000), 30, "{}]}\n"));
    assertRefusedInLittleMemory(packed(header, "[\"value\",\"1\",{}]\n".repeat(100_000), 20));
  }

  @Test
  void aLineWithoutEndIsRefused() throws IOException {
    Path file = packed(Files.readAllLines(SAMPLE).get(0) + "\n", "[".repeat(1 << 20), 20);
    assertThatThrownBy(() -> Snapshot.read(file)).hasMessageContaining("is damaged");
  }

  private void assertRefusedInLittleMemory(Path file) {
    Product.Result result =
        new Product(folder)
            .environment("NACRE_JAVA_OPTS", "-Xmx96m -XX:NewSize=16m")
            .run("open", "--term", file.toString());
    assertThat(result.err()).contains("is too large to open: it needs more than");
    assertThat(result.status()).isEqualTo(1);
  }

  private AbstractStringAssert<?> open(Path file) {
    return debug.open(new SnapshotSession(Snapshot.read(file), Settings.DEFAULT)).startAtPrompt();
  }

  private Path packed(String start, String repeated, int times, String... end) throws IOException {
    Path file = folder.resolve("packed");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(start.getBytes(UTF_8));
      for (int i = 0; i < times; i++) {
        out.write(repeated.getBytes(UTF_8));
      }
      out.write(String.join("", end).getBytes(UTF_8));
    }
    return file;
  }

  /** With the last line that the format's page describes. */
  private Path signed(List<String> lines) throws IOException {
    long sum = 0;
    for (String line : lines) {
      ByteBuffer bytes = ByteBuffer.wrap((line + "\0\0\0").getBytes(UTF_8));
      int words = 0;
      while (bytes.remaining() >= 4) {
        words += bytes.getInt();
      }
      sum = (sum * 33 + Integer.toUnsignedLong(words)) % 4_294_967_291L;
    }
    return Files.writeString(
        folder.resolve("signed"),
        String.join("\n", lines) + "\n{\"end\":true,\"sum\":" + sum + "}\n");
  }
}
