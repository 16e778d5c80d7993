package nacre.core.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import nacre.core.system.Threads;

/** Passes on one of the program's streams as text: UTF-8, with any other byte taken as Latin-1. */
final class OutputPump {
  private static final int CHUNK = 1 << 16;

  final CompletableFuture<Boolean> finished = new CompletableFuture<>();

  private final InputStream in;
  private final Consumer<String> sink;
  private final CharsetDecoder decoder;

  OutputPump(InputStream in, boolean asBytes, Consumer<String> sink) {
    decoder = (asBytes ? ISO_8859_1 : UTF_8).newDecoder();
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
    CharBuffer text = CharBuffer.allocate(bytes.remaining());
    while (decoder.decode(bytes, text, last).isError()) {
      text.put((char) Byte.toUnsignedInt(bytes.get()));
    }
    bytes.compact();
    if (text.position() > 0) {
      sink.accept(text.flip().toString());
    }
  }
}
