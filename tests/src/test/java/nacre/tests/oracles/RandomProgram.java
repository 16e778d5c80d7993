package nacre.tests.oracles;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.tests.Debuggee;
import nacre.tests.oracles.Grammar.Definition;

/**
 * A Perl program that its seed determines, made from the {@link Grammar}. It always ends: subs come
 * in layers and call those of earlier layers, and any other call uses up some of {@code $fuel}.
 */
public final class RandomProgram {
  private static final Pattern BLANK = Pattern.compile("<([a-z]+)>");
  private static final int MAX_NESTING = 2;

  private final Random random;
  private final Map<String, String> files = new LinkedHashMap<>();
  private final List<String> calls = new ArrayList<>(List.of("leaf()"));
  private final List<String> plainSubs = new ArrayList<>(List.of("leaf"));
  private final List<String> uses = new ArrayList<>();
  private final int layers;
  private int lastNumber;

  /**
   * What may be written at some place.
   *
   * @param jumps statements that leave the place
   * @param arguments whether {@code @_} holds plain numbers, and so may be passed on
   */
  private record Scope(List<String> variables, List<String> jumps, boolean arguments, int nesting) {
    Scope nested(List<String> allowedJumps) {
      return new Scope(variables, allowedJumps, arguments, nesting + 1);
    }

    Scope declaring(String variable) {
      return new Scope(joined(variables, List.of(variable)), jumps, arguments, nesting);
    }
  }

  /**
   * @param layers how deep calls go without recursion
   * @param statements how many the main program has after its definitions
   */
  public RandomProgram(long seed, int layers, int statements) {
    // The first numbers of a Random are much alike for seeds that are close.
    random = new Random(new Random(seed).nextLong());
    this.layers = layers;
    lastNumber = layers;
    Scope top = new Scope(List.of("$total"), List.of(), false, 0);
    List<String> parts = new ArrayList<>();
    for (int layer = 1; layer <= layers; layer++) {
      parts.addAll(layer(layer, top));
    }
    for (int i = 0; i < statements; i++) {
      parts.add(i % 3 == 0 ? "$fuel = 2;\n" + statement(top) : statement(top));
    }
    String main = Grammar.PRELUDE + String.join("\n", parts);
    files.put(Debuggee.PROGRAM, indented(main + "\nprint \"$At::n $total\\n\";"));
  }

  /** The text of each file by its name. The one to run is {@link Debuggee#PROGRAM}. */
  public Map<String, String> files() {
    return files;
  }

  /** Every file, with line numbers. */
  @Override
  public String toString() {
    StringBuilder listing = new StringBuilder();
    files.forEach(
        (name, text) -> {
          listing.append("--- ").append(name).append('\n');
          List<String> lines = text.lines().toList();
          for (int i = 0; i < lines.size(); i++) {
            listing.append("%4d  %s\n".formatted(i + 1, lines.get(i)));
          }
        });
    return listing.toString();
  }

  private List<String> layer(int layer, Scope top) {
    List<String> newCalls = new ArrayList<>();
    List<String> newUses = new ArrayList<>();
    List<String> texts =
        List.of(
            define(Grammar.PLAIN_SUB, layer, top, newCalls),
            define(pick(Grammar.DEFINITIONS), ++lastNumber, top, newCalls),
            define(pick(Grammar.DEFINITIONS), ++lastNumber, top, newCalls),
            define(pick(Grammar.STATEMENT_DEFINITIONS), ++lastNumber, top, newUses));
    if (random.nextBoolean()) {
      newUses.add(loadedFile("./part" + layer + ".pl"));
    }
    calls.addAll(newCalls);
    uses.addAll(newUses);
    plainSubs.add("f" + layer);
    return texts;
  }

  private String define(Definition definition, int number, Scope scope, List<String> callers) {
    definition.calls().forEach(call -> callers.add(call.replace("<#>", "" + number)));
    return fill(definition.text().replace("<#>", "" + number), scope);
  }

  /** Writes a file, and gives the statement that runs it. */
  private String loadedFile(String name) {
    String text = "<begin>\nmy $own = 1;\n<inner>\n$gave{$id} = 1 + <expr>;";
    Scope scope = new Scope(List.of("$own"), List.of(), false, 0);
    files.put(name, indented(fill(text, scope)));
    return pick(List.of("do '%1$s';", "delete $INC{'%1$s'};\nrequire '%1$s';")).formatted(name);
  }

  private String fill(String piece, Scope scope) {
    String numbered = piece.contains("<#>") ? piece.replace("<#>", "" + ++lastNumber) : piece;
    return BLANK
        .matcher(numbered)
        .replaceAll(blank -> Matcher.quoteReplacement(expand(blank.group(1), scope)));
  }

  private String expand(String blank, Scope scope) {
    return switch (blank) {
      case "var" -> pick(scope.variables());
      case "sub" -> pick(plainSubs);
      case "expr" -> "(" + fill(pick(Grammar.EXPRESSIONS), scope) + ")";
      case "test" -> fill(pick(Grammar.TESTS), scope);
      case "call" -> call(scope);
      case "block" -> block(scope.nested(scope.jumps()));
      case "loop" -> loop(scope.nested(joined(scope.jumps(), Grammar.IN_A_LOOP)));
      case "inner" -> block(scope.nested(List.of()));
      case "begin" -> "my $id = ++$At::n;";
      case "body" -> fill("<begin>\n" + pick(Grammar.ARGUMENTS) + "\n<rest>", scope);
      case "method" -> fill("<begin>\nmy $self = shift;\nmy $x = shift;\n<rest>", scope);
      case "closure" -> fill("<body>", scope.nested(List.of()));
      case "signed" -> fill("<begin>\n", scope) + restOfSub(scope, false);
      case "rest" -> restOfSub(scope, true);
      default -> throw new IllegalArgumentException("The grammar has no blank <" + blank + ">");
    };
  }

  private String call(Scope scope) {
    if (random.nextInt(8) == 0) {
      return "( $fuel-- > 0 ? f%d(1) : leaf() )".formatted(1 + random.nextInt(layers));
    }
    // Of two, the later, so that the upper layers are reached.
    String call = calls.get(Math.max(random.nextInt(calls.size()), random.nextInt(calls.size())));
    return fill(random.nextInt(4) == 0 ? call : call.replace("<expr>", "0 + <var>"), scope);
  }

  private String restOfSub(Scope outside, boolean arguments) {
    Scope scope =
        new Scope(outside.variables(), Grammar.IN_A_SUB, arguments, outside.nesting())
            .declaring("$x");
    List<String> endings = arguments && random.nextInt(5) == 0 ? Grammar.JUMPS : Grammar.RETURNS;
    return statements(scope) + "\n" + fill(pick(endings), scope);
  }

  private String block(Scope outside) {
    String variable = "$v" + ++lastNumber;
    return "my " + variable + " = $At::n++;\n" + statements(outside.declaring(variable));
  }

  private String loop(Scope scope) {
    String jump = "\n" + pick(Grammar.IN_A_LOOP) + "\n<call>;";
    return block(scope) + (random.nextBoolean() ? fill(jump, scope) : "");
  }

  private String statements(Scope scope) {
    return statement(scope) + (random.nextBoolean() ? "\n" + statement(scope) : "");
  }

  private String statement(Scope scope) {
    int choice = random.nextInt(20);
    List<String> pieces = Grammar.SIMPLE_STATEMENTS;
    if (choice < 9 - 3 * scope.nesting() && scope.nesting() < MAX_NESTING) {
      pieces = Grammar.COMPOUND_STATEMENTS;
    } else if (choice >= 17 && !uses.isEmpty()) {
      // A guard of the main program's scope would live until global destruction.
      boolean top = scope.nesting() == 0 && scope.jumps().isEmpty();
      return fill(top ? "{;\n" + pick(uses) + "\n}" : pick(uses), scope);
    } else if (choice >= 15 && !scope.jumps().isEmpty()) {
      pieces = scope.jumps();
    } else if (choice >= 13 && scope.arguments()) {
      pieces = Grammar.WITH_ARGUMENTS;
    }
    return fill(pick(pieces), scope);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static String indented(String text) {
    StringBuilder result = new StringBuilder();
    int depth = 0;
    for (String line : text.lines().toList()) {
      depth -= line.startsWith("}") ? 1 : 0;
      result.append("  ".repeat(depth)).append(line).append('\n');
      depth += line.matches(".*\\{;?") ? 1 : 0;
    }
    return result.toString();
  }
}
