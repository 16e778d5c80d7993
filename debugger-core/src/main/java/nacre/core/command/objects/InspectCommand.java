package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.NearNames;
import nacre.core.heap.ValueDetails;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** Shows one value in depth. */
public final class InspectCommand implements Command {
  private static final int PARTS_SHOWN = 40;
  private static final Pattern RUN = Pattern.compile("(?s)-run\\s+(.*)");

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "inspect", "One value in depth")
        .form(
            "inspect EXPR",
            "Show a value's marks, storage, reference count, bless sites and fields; a sub's prototype and captured variables; a handle's mode, layers and position.")
        .form(
            "inspect -run EXPR",
            "Also run its overloaded conversions or read it through its tie, and show the results.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Matcher run = RUN.matcher(arguments);
    String perl = run.matches() ? run.group(1) : arguments;
    if (perl.isEmpty() || perl.equals("-run")) {
      throw mistake("Give an expression to inspect.");
    }
    Value value = Subjects.value(context, perl);
    Referent target = value.target();
    context.println(describe(value));
    declarations(context, perl);
    if (target == null) {
      NearNames.forMissingKey(context.session(), context.frame(), perl).ifPresent(context::note);
      if (value.marks().contains(Mark.DUAL)) {
        context.println(
            "  as a number  " + Subjects.value(context, "0 + (my $copy = (" + perl + "))").text());
      }
      return;
    }
    if (value.kind() == Value.Kind.TIED) {
      target = Subjects.referent(context, "\\(" + perl + ")");
    }
    ValueDetails valueDetails = context.session().heap().valueDetails(target.id());
    Table facts = new Table();
    valueDetails.facts().forEach(fact -> facts.add(fact.name(), fact.text()));
    facts.print(context, "  ");
    parts(context, target);
    if (run.matches()) {
      valueDetails.views().forEach(view -> show(context, view));
    } else if (valueDetails.hasViews()) {
      context.note(
          "This is the raw value. 'inspect -run " + perl + "' shows what the program sees.");
    }
  }

  /** For a plain variable: how it is declared, and the earlier declarations that it hides. */
  private static void declarations(CommandContext context, String perl) {
    if (!perl.matches("[$@%]\\w+") || context.location().isEmpty()) {
      return;
    }
    for (Variable variable : context.state().lexicals(context.frame())) {
      if (variable.name().equals(perl)) {
        String kind =
            switch (variable.scope()) {
              case OUR -> "our variable of " + variable.home();
              case CAPTURED -> "my variable that this sub has captured";
              case OUTER -> "my variable that this sub does not use";
              case FIELD -> "field";
              default -> variable.scope().name().toLowerCase(Locale.ROOT) + " variable";
            };
        context.println(
            variable.shadowed()
                ? "  It hides an earlier " + kind + ": " + ValueText.summary(variable.value())
                : "  " + perl + " is " + (kind.startsWith("our") ? "an " : "a ") + kind + ".");
      }
    }
  }

  private static void show(CommandContext context, ValueDetails.View view) {
    String error = view.result().error();
    context.println(
        view.name()
            + ": "
            + (error == null ? describe(view.result().values().get(0)) : "died: " + error.strip()));
    view.result().values().stream()
        .map(Value::target)
        .filter(Objects::nonNull)
        .forEach(target -> parts(context, target));
  }

  private static void parts(CommandContext context, Referent referent) {
    Contents contents = context.state().slots(referent.id(), 0, PARTS_SHOWN, 200);
    Table table = new Table();
    for (Slot slot : contents.slots()) {
      table.add(
          switch (slot.role()) {
            case KEY -> PerlText.keySubscript(slot.name());
            case INDEX -> "[" + slot.name() + "]";
            case TARGET -> "$*";
            case TIE -> "tied";
            case CAPTURED -> "captured " + slot.name();
            case FIELD -> "field " + slot.name();
            case GLOB_SLOT -> "*{" + slot.name() + "}";
          },
          describe(slot.value()));
    }
    table.print(context, "    ");
    if (contents.total() > PARTS_SHOWN) {
      context.println("    and " + (contents.total() - PARTS_SHOWN) + " more");
    }
  }

  private static String describe(Value value) {
    List<String> marks = ValueDetails.marksOf(value);
    return ValueText.summary(value)
        + (marks.isEmpty() ? "" : "  (" + String.join(", ", marks) + ")");
  }
}
