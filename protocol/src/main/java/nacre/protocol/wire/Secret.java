package nacre.protocol.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;

/**
 * What both ends of a link must know. It never crosses the link: each side sends a fresh challenge,
 * and answers the pair of them with an HMAC under a label of its own.
 */
public final class Secret {
  private static final int CHALLENGE = 32;
  private static final int PROOF = 64;
  private static final String HASH = "SHA-256";
  private static final int INNER_PAD = 0x36;
  private static final int OUTER_PAD = 0x5c;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final String text;

  /** A fresh secret. */
  public Secret() {
    this(randomHex(PROOF));
  }

  private Secret(String text) {
    this.text = text;
  }

  /** The secret whose {@link #text} this is, if it is one. */
  public static Optional<Secret> parse(String text) {
    return Optional.of(text.strip())
        .filter(
            digits -> digits.length() == PROOF && digits.chars().allMatch(HexFormat::isHexDigit))
        .map(Secret::new);
  }

  /** As the agent reads it from its file. */
  public String text() {
    return text;
  }

  /** Nacre's side of the opening exchange. It fails unless the other side knows the secret. */
  public void challenge(InputStream in, OutputStream out) throws IOException {
    String theirs = new String(Framing.exactly(in, CHALLENGE), ISO_8859_1);
    if (!theirs.chars().allMatch(HexFormat::isHexDigit)) {
      throw new ProtocolException("not an agent");
    }
    String ours = randomHex(CHALLENGE);
    out.write((ours + proof("nacre" + theirs + ours)).getBytes(ISO_8859_1));
    out.flush();
    byte[] expected = proof("agent" + theirs + ours).getBytes(ISO_8859_1);
    if (!MessageDigest.isEqual(expected, Framing.exactly(in, PROOF))) {
      throw new ProtocolException("the wrong secret");
    }
  }

  /**
   * HMAC-SHA256, whose key is here exactly one block. {@code javax.crypto.Mac} would first load
   * every security provider. Even on another thread, that made {@code nacre term -e 1} take 16%
   * longer (0.45 s against 0.39 s; medians of 30 alternating runs on two cores).
   */
  private String proof(String message) {
    return HexFormat.of()
        .formatHex(keyed(OUTER_PAD, keyed(INNER_PAD, message.getBytes(ISO_8859_1))));
  }

  private byte[] keyed(int pad, byte[] message) {
    try {
      MessageDigest hash = MessageDigest.getInstance(HASH);
      text.chars().forEach(digit -> hash.update((byte) (digit ^ pad)));
      return hash.digest(message);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has " + HASH, e);
    }
  }

  private static String randomHex(int digits) {
    byte[] bytes = new byte[digits / 2];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
