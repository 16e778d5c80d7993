package nacre.core.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import nacre.core.files.Encoding;
import nacre.core.system.Threads;

/** Passes on one of the program's streams as text, or a byte to a char. */
final class OutputPump {
  private static final int CHUNK = 1 << 16;

  final CompletableFuture<Boolean> finished = new CompletableFuture<>();

  private final InputStream in;
  private final Consumer<String> sink;
  private final boolean asBytes;

  OutputPump(InputStream in, boolean asBytes, Consumer<String> sink) {
    this.asBytes = asBytes;
    this.in = in;
    this.sink = sink;
    Threads.start("output", this::pump);
  }

  private void pump() {
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    byte[] read = new byte[CHUNK / 2];
    try (in) {
      for (int count = in.read(read); count >= 0; count = in.read(read)) {
        pass(bytes.put(read, 0, count), false);
      }
      pass(bytes, true);
    } catch (IOException closed) {
      // The process was killed, and its pipe closed under the read.
    } finally {
      finished.complete(true);
    }
  }

  private void pass(ByteBuffer bytes, boolean last) {
    bytes.flip();
    String text = asBytes ? ISO_8859_1.decode(bytes).toString() : Encoding.printed(bytes, last);
    bytes.compact();
    if (!text.isEmpty()) {
      sink.accept(text);
    }
  }
}
