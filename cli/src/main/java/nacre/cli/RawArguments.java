package nacre.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import nacre.core.launch.Launch;

/**
 * Java replaces the bytes of an argument that its locale cannot decode, such as a Latin-1 accent,
 * and cannot pass such bytes on. Linux still has them, and a perl can put them back.
 */
final class RawArguments {
  private static final char REPLACEMENT = '\ufffd';
  private static final String RESTORE =
      "my $n = shift; $_ = pack 'H*', $_ for @ARGV[-$n .. -1]; exec {$^X} $^X, @ARGV";

  private RawArguments() {}

  /** How to start a program whose arguments are the last words of Nacre's own command line. */
  static Launch.Starter starterFor(List<String> arguments) {
    if (String.join("", arguments).indexOf(REPLACEMENT) < 0) {
      return Launch.Starter.CHILD;
    }
    List<String> own;
    try {
      own = List.of(Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0", -1));
    } catch (IOException notLinux) {
      Main.reportProblem(
          "an argument is not valid in this locale, and reaches the program changed.");
      return Launch.Starter.CHILD;
    }
    int count = arguments.size();
    return builder -> {
      List<String> given = builder.command();
      List<String> words = new ArrayList<>(List.of(given.get(0), "-e", RESTORE, "--", "" + count));
      words.addAll(given.subList(1, given.size() - count));
      for (String word : own.subList(own.size() - 1 - count, own.size() - 1)) {
        words.add(HexFormat.of().formatHex(word.getBytes(ISO_8859_1)));
      }
      return Launch.Starter.CHILD.start(builder.command(words));
    };
  }
}
