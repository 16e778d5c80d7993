package nacre.tests.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Dumps of seeded random data are those of {@code perl -d}. */
class RandomDumpTest {
  private static final int VARIABLES = 40;
  private static final List<String> LEAVES =
      List.of(
          "undef",
          "0",
          "-7",
          "1e21",
          "0.25",
          "'00'",
          "'1.'",
          "'.5'",
          "\"12\\n\"",
          "''",
          "9**9**9",
          "!!0",
          "*STDOUT",
          "\\*STDERR",
          "\\*{'odd name'}",
          "qr/a+\\/b/ix",
          "qr{/}",
          "\\&named",
          "$anonymous");

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();
  private Random random;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void dumpsAlike(int seed) {
    random = new Random(seed);
    StringBuilder program =
        new StringBuilder("package Data; use overload ();\nsub named { 1 }\n")
            .append("my $anonymous = sub { 2 };\n");
    List<String> lines = new ArrayList<>(List.of("c"));
    for (int i = 0; i < VARIABLES; i++) {
      String name = "v" + i;
      program.append(
          "$%1$s = %2$s; @%1$s = (%3$s); %%%1$s = (%4$s);\n"
              .formatted(name, value(3), several(() -> value(2)), several(() -> pair(2))));
      if (random.nextInt(3) == 0) {
        program.append("push @%1$s, $%1$s, \\@%1$s; $%1$s{loop} = [\\%%%1$s];\n".formatted(name));
      }
      lines.add(
          "x %2$s$%1$s, \\@%1$s, \\%%%1$s".formatted(name, pick(List.of("", "", "2 ", "3 "))));
      lines.add(pick(List.of("X ", "V Data ")) + name);
    }
    PerlDebugger.compare(debug, program + "$DB::single = 1;\n1;\n", "", lines);
  }

  private String value(int depth) {
    return switch (random.nextInt(depth == 0 ? 2 : 7)) {
      case 0 -> pick(LEAVES);
      case 1 -> string();
      case 2, 3 -> "[" + several(() -> value(depth - 1)) + "]";
      case 4 -> "+{" + several(() -> pair(depth - 1)) + "}";
      case 5 -> "\\(my $s" + random.nextInt(1 << 30) + " = " + value(depth - 1) + ")";
      default -> "bless(+{" + several(() -> pair(depth - 1)) + "}, 'Some::Class')";
    };
  }

  private String pair(int depth) {
    return string() + " => " + value(depth);
  }

  private String string() {
    return Stream.generate(this::character)
        .limit(random.nextInt(6))
        .map(c -> "\\x{" + Integer.toHexString(c) + "}")
        .collect(Collectors.joining("", "\"", "\""));
  }

  /** Not 128 to 255, which perl -d writes as raw bytes. */
  private int character() {
    return switch (random.nextInt(8)) {
      case 0 -> random.nextInt(0x20);
      case 1 -> pick(List.of(0x100, 0x3a9, 0x263a, 0x4e2d, 0x1f42a, 0x7f));
      case 2, 3 -> "'\"\\$@ \n019".charAt(random.nextInt(10));
      default -> 0x20 + random.nextInt(0x5f);
    };
  }

  private String several(Supplier<String> item) {
    return Stream.generate(item).limit(random.nextInt(4)).collect(Collectors.joining(", "));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
