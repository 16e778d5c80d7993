package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.jspecify.annotations.Nullable;

/**
 * Every statement that a {@link RandomProgram} runs, as {@code Tracer.pm} saw it. The tracer gives
 * only the depth of each; that a call is a new one shows in its first statement's text.
 */
final class Trace {
  /** One call of a sub, or one run of a file. Two are equal only if they are the same. */
  static final class Activation {
    private final String context;
    private String lastText = "";
    private long number = -1;
    private boolean repeated;
    private @Nullable Activation continuedBy;

    private Activation(String context) {
      this.context = context;
    }
  }

  /**
   * @param position the program's counter, before the statement
   * @param stack from the main program inwards
   */
  record Statement(String file, int line, long position, List<Activation> stack, String text) {
    Activation activation() {
      return stack.get(stack.size() - 1);
    }

    String place() {
      return Trace.place(file, line, position);
    }
  }

  private final List<Statement> statements = new ArrayList<>();
  private final Set<Statement> seen = new HashSet<>();
  private final List<Activation> stack = new ArrayList<>(List.of(new Activation("VOID")));
  private final Map<Long, List<String>> scalars = new HashMap<>();
  private final Map<Long, List<String>> lists = new HashMap<>();
  private final Product.Result result;

  /** Runs the program that is in the debuggee's folder. */
  Trace(Debuggee perl) throws IOException {
    String tracer = Product.ROOT.resolve("tests/src/test/resources/oracles/Tracer.pm").toString();
    result =
        new Product(perl.folder)
            .environment("PERL5DB", "BEGIN { require q{" + tracer + "} }")
            .runOther(List.of(perl.perl, "-d", Debuggee.PROGRAM));
    for (String line : Files.readAllLines(perl.folder.resolve("trace.tsv"))) {
      List<String> fields = List.of(line.split("\t", -1));
      if (fields.get(0).equals("statement")) {
        add(fields);
      } else {
        (fields.get(0).equals("list") ? lists : scalars)
            .put(Long.valueOf(fields.get(1)), fields.subList(2, fields.size()));
      }
    }
  }

  /** String evals are not told apart by name, since a debugger may use up their numbers. */
  static String place(String file, int line, long position) {
    return "%s:%d at position %d".formatted(file.startsWith("(") ? "(eval)" : file, line, position);
  }

  /** Without those of signatures. */
  List<Statement> statements() {
    return statements;
  }

  Product.Result result() {
    return result;
  }

  /** What a call returned, with undef as no text. Empty if it died. */
  Optional<List<String>> returnedBy(Activation call) {
    if (call.continuedBy != null) {
      return returnedBy(call.continuedBy);
    }
    List<String> list = lists.get(call.number);
    if (list != null && call.context.equals("SCALAR")) {
      return Optional.of(List.of(Integer.toString(list.size())));
    }
    return Optional.ofNullable(list == null ? scalars.get(call.number) : list)
        .map(values -> call.context.equals("VOID") ? List.of() : values);
  }

  private void add(List<String> fields) {
    long position = Long.parseLong(fields.get(3));
    int depth = Integer.parseInt(fields.get(4));
    String text = fields.get(6);
    boolean first = text.contains("++$At::n");
    Activation before = depth < stack.size() ? stack.get(depth) : null;
    if ((first || isSignature(text)) && !continues(before, text)) {
      stack.subList(depth, stack.size()).clear();
      stack.add(new Activation(fields.get(5)));
      if (before != null && before.lastText.startsWith("goto")) {
        before.continuedBy = stack.get(depth);
      }
    }
    stack.subList(depth + 1, stack.size()).clear();
    Activation running = stack.get(depth);
    running.lastText = text;
    if (first) {
      running.number = position + 1;
      running.repeated = text.endsWith("# repeated");
    }
    if (!isSignature(text)) {
      int line = Integer.parseInt(fields.get(2));
      Statement statement = new Statement(fields.get(1), line, position, List.copyOf(stack), text);
      assertThat(seen.add(statement)).as("%s is told from others", statement).isTrue();
      statements.add(statement);
    }
  }

  /**
   * Whether a statement that can begin a call belongs to the latest one at its depth. A statement
   * has at most one {@code sort} or {@code first}, so their subs run on until the caller does.
   */
  private static boolean continues(@Nullable Activation before, String text) {
    return before != null
        && (isSignature(before.lastText) || (before.repeated && text.endsWith("# repeated")));
  }

  private static boolean isSignature(String text) {
    return text.matches("sub \\w+ \\(.*");
  }
}
