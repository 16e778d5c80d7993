package nacre.protocol.wire;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** A message on the link is its length, in four bytes with the highest first, and then itself. */
public final class Framing {
  /** The most bytes that one message may have. */
  public static final int LONGEST = 512 * 1024 * 1024;

  private Framing() {}

  public static void write(OutputStream out, byte[] message) throws IOException {
    out.write(
        ByteBuffer.allocate(Integer.BYTES + message.length)
            .putInt(message.length)
            .put(message)
            .array());
    out.flush();
  }

  /** The next message. Memory is taken as its bytes come, whatever length it claims. */
  public static byte[] read(InputStream in) throws IOException {
    int length = ByteBuffer.wrap(exactly(in, Integer.BYTES)).getInt();
    if (length < 0 || length > LONGEST) {
      throw new ProtocolException("a message of " + Integer.toUnsignedLong(length) + " bytes");
    }
    return exactly(in, length);
  }

  static byte[] exactly(InputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return bytes;
  }
}
