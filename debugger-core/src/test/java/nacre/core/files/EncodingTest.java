package nacre.core.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bytes become the text that was meant, and a file is written back as it was. */
class EncodingTest {
  @ParameterizedTest
  @CsvSource({
    "636166c3a9",
    "efbbbf636166c3a9",
    "636166e9",
    "fffe630061006600e900",
    "feff00630061006600e9"
  })
  void aFileInEachEncodingIsReadAndWrittenBack(String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex);
    assertThat(Encoding.textOf(bytes)).isEqualTo("café");
    assertThat(Encoding.of(bytes).encode("café")).isEqualTo(bytes);
  }

  @Test
  void anyBytesAreWrittenBackAsTheyWere() {
    Random random = new Random(1);
    byte[] likely = HexFormat.of().parseHex("00410aa9bbbfc3d8e9effeff");
    for (int round = 0; round < 5000; round++) {
      byte[] bytes = new byte[random.nextInt(7)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = likely[random.nextInt(likely.length)];
      }
      assertThat(Encoding.of(bytes).encode(Encoding.textOf(bytes))).isEqualTo(bytes);
    }
  }

  @Test
  void whatAProgramPrintsMayMixBothEncodings() {
    assertThat(Encoding.printed("cafÃ© and café")).isEqualTo("café and café");
  }

  @Test
  void halfACharacterWaitsForTheRest() {
    ByteBuffer bytes = ByteBuffer.wrap(HexFormat.of().parseHex("61c3"));
    assertThat(Encoding.printed(bytes, false)).isEqualTo("a");
    assertThat(bytes.remaining()).isOne();
  }
}
