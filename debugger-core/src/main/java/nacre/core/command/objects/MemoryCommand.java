package nacre.core.command.objects;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.MemoryRow;
import nacre.core.heap.MemoryText;
import nacre.core.heap.MemoryUse;
import nacre.core.session.Stop;
import nacre.core.value.ValueText;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;

/** Shows what retains the most memory, or the size of one value. */
public final class MemoryCommand implements Command {
  private static final int VARIABLES = 10;
  private static final int CLASSES = 6;
  private static final int PARTS = 10;
  private static final int SHARED_PARTS = 3;
  private static final Pattern DEREFERENCE = Pattern.compile("[@%](?:\\{(\\$.+)}|(\\$[\\w:]+))");

  /** Perl that only reads a scalar, and so can be evaluated again for a reference to that. */
  private static final Pattern PLAIN_SCALAR =
      Pattern.compile("\\$(?!.*(?:[(=&]|->[\\w$]|\\+\\+|--)).+");

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "memory", "Sizes in bytes")
        .form(
            "memory",
            "List the variables and classes that retain the most memory, and say how much of the process was not traced.")
        .form(
            "memory EXPR",
            "Show the own and retained size of a variable or value, and its largest parts.")
        .form("memory CLASS", "Show what the objects of a class retain, and the largest of them.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      showAll(context);
    } else if (arguments.matches(Subjects.PACKAGE)) {
      MemoryUse use = context.heap().memory();
      use.classNamed(arguments)
          .ifPresentOrElse(row -> showClass(context, use, row), () -> showOne(context, arguments));
    } else {
      showOne(context, arguments);
    }
    context.heap().memoryHistory().mark();
  }

  private static void showAll(CommandContext context) {
    MemoryUse use = context.heap().memory();
    MemoryListing.print(
        context,
        use,
        MemoryUse.Grouping.VARIABLE,
        use.largest(MemoryUse.Grouping.VARIABLE, VARIABLES),
        MemoryCommand::sizeOf);
    MemoryListing.print(
        context,
        use,
        MemoryUse.Grouping.CLASS,
        use.largest(MemoryUse.Grouping.CLASS, CLASSES),
        MemoryCommand::sizeOf);
    MemoryListing.printTotals(context, use);
    if (use.profile().resident() > use.profile().traced()) {
      context.note(MemoryText.untraced());
    }
  }

  private static void showClass(CommandContext context, MemoryUse use, MemoryRow row) {
    context.println(sizeOf(row) + "  " + row.name() + "  retained by " + row.note());
    MemoryListing.print(context, use, use.parts(row, PARTS, use.profile()), MemoryCommand::sizeOf);
  }

  private static String sizeOf(MemoryRow row) {
    return MemoryText.size(row.retained());
  }

  private static void showOne(CommandContext context, String perl) {
    Evaluation read = context.stop().evaluate(context.frame(), perl, Inspect.Evaluate.Mode.PATH);
    Value value = read.error() == null && read.values().size() == 1 ? read.values().get(0) : null;
    if (value == null && perl.matches("[$@%]\\w+")) {
      MemoryUse use = context.heap().memory();
      show(
          context,
          use,
          use.variableNamed(perl)
              .orElseThrow(
                  () ->
                      CommandContext.mistake(
                          perl + " is not in scope here, nor among the largest variables.")));
    } else if (value == null && perl.matches("(?s)[@%].*|&" + Subjects.PACKAGE)) {
      Matcher inner = DEREFERENCE.matcher(perl);
      String reference =
          inner.matches()
              ? Objects.requireNonNullElse(inner.group(1), inner.group(2))
              : "\\" + perl;
      show(context, referenceTo(context, perl), asTerm(reference), false);
    } else {
      showValue(
          context,
          perl,
          value == null
              ? context.evaluate(perl, Inspect.Evaluate.Mode.SCALAR).values().get(0)
              : value,
          value != null);
    }
  }

  private static void showValue(CommandContext context, String perl, Value value, boolean isPath) {
    Referent target = value.target();
    if (target != null && (value.kind() != Value.Kind.TIED || !isPath)) {
      show(context, target, isPath ? perl : asTerm(perl), isPath && !perl.startsWith("$"));
    } else if (perl.matches("[$@%][\\w:]+")
        || (value.kind() != Value.Kind.UNDEF && (isPath || PLAIN_SCALAR.matcher(perl).matches()))) {
      show(context, referenceTo(context, perl), perl, true);
    } else {
      throw CommandContext.mistake(
          perl
              + " is "
              + ValueText.summary(value)
              + ", which is neither a variable nor a reference.");
    }
  }

  /** Perl that an arrow can follow. */
  private static String asTerm(String perl) {
    return perl.matches("\\$[\\w:]+(?:(?:->)?(?:\\{[^{}]*}|\\[[^\\[\\]]*]))*")
        ? perl
        : "(" + perl + ")";
  }

  private static Referent referenceTo(CommandContext context, String perl) {
    String reference = "\\" + perl;
    if (perl.startsWith("$")
        && !context.stop().can(Stop.Capability.RUN_CODE)
        && context.stop().evaluate(context.frame(), reference, Inspect.Evaluate.Mode.PATH).error()
            != null) {
      throw CommandContext.mistake(
          perl + " is small, and was measured only as part of what holds it.");
    }
    return Subjects.referent(context, reference);
  }

  private static void show(
      CommandContext context, Referent target, String perl, boolean isVariable) {
    MemoryUse use = context.heap().memory();
    if (use.rowOf(target.id(), perl, isVariable).isEmpty()) {
      use = context.heap().memoryWith(target.id());
    }
    show(
        context,
        use,
        use.rowOf(target.id(), perl, isVariable)
            .orElseThrow(() -> CommandContext.mistake("That value cannot be measured.")));
  }

  private static void show(CommandContext context, MemoryUse use, MemoryRow row) {
    context.println(
        sizeOf(row)
            + "  "
            + row.name()
            + "  retained, of which "
            + MemoryText.size(row.own())
            + " is its own");
    MemoryListing.print(context, use, use.parts(row, PARTS, use.profile()), MemoryCommand::sizeOf);
    long shared = use.sharedBytes(row);
    if (shared > 0) {
      List<MemoryRow> parts = use.sharedParts(row, SHARED_PARTS);
      context.println(
          "It also leads to "
              + MemoryText.size(shared)
              + " that others hold too"
              + (parts.isEmpty() ? "." : ", such as:"));
      MemoryListing.print(context, use, parts, MemoryCommand::sizeOf);
    }
  }
}
