package nacre.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import nacre.protocol.data.SourceFile;
import nacre.protocol.message.Inspect;
import org.junit.jupiter.api.Test;

/** Nacre's side of the link, with sound and with damaged input. */
class CodecTest {
  private static final byte[] REPLY =
      "[7,\"result\",[{\"file\":\"\\u00e9☺\",\"library\":\"1\"},{\"file\":\"b\",\"library\":\"\"}]]"
          .getBytes(UTF_8);

  private static Codec.Incoming decode(byte[] message) throws ProtocolException {
    return Codec.decode(message, id -> id == 7 ? new Inspect.SourceFiles() : null);
  }

  @Test
  void readsAReplyAsItsRequestsTypeWithPerlsTruth() throws IOException {
    assertThat(decode(REPLY))
        .isEqualTo(
            new Codec.Reply(
                7, List.of(new SourceFile("é☺", null, true), new SourceFile("b", null, false))));
  }

  @Test
  void aDamagedMessageIsReadOrRefusedAndNothingElse() {
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 3000; i++) {
      byte[] damaged = Arrays.copyOf(REPLY, i % 3 == 0 ? 1 + random.nextInt(99) : REPLY.length);
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      try {
        assertThat(decode(damaged)).isNotNull();
      } catch (ProtocolException expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1500, 2999);
  }

  @Test
  void refusesWhatWasNotAskedAndWhatIsNestedWithoutEnd() {
    for (String message :
        List.of(
            "[8,\"result\",[]]",
            "[0,\"Nothing\",{}]",
            "[7,\"error\",{}]",
            "[0,\"Began\",{\"x\":" + "[".repeat(100_000))) {
      assertThatThrownBy(() -> decode(message.getBytes(UTF_8)))
          .isInstanceOf(ProtocolException.class);
    }
  }

  @Test
  void framesOfAnyLengthComeBackWhole() throws IOException {
    Random random = new Random(2);
    for (int i = 0; i < 200; i++) {
      byte[] message = new byte[random.nextInt(70_000) / (1 + i)];
      random.nextBytes(message);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      Framing.write(out, message);
      byte[] frame = out.toByteArray();
      assertThat(Framing.read(new ByteArrayInputStream(frame))).isEqualTo(message);
      int cut = random.nextInt(frame.length);
      assertThatThrownBy(() -> Framing.read(new ByteArrayInputStream(frame, 0, cut)))
          .isInstanceOf(EOFException.class);
    }
  }

  @Test
  void refusesAHugeLengthWithoutReadingOn() {
    for (int high : new int[] {0x7f, 0xff}) {
      byte[] frame = {(byte) high, 0, 0, 0};
      assertThatThrownBy(() -> Framing.read(new ByteArrayInputStream(frame)))
          .isInstanceOf(ProtocolException.class);
    }
  }
}
