package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.ClassHierarchy;
import nacre.core.heap.HeapText;
import nacre.protocol.heap.ClassFacts;

/** Shows a class: its ancestors, attributes, roles and methods. */
public final class ClassCommand implements Command {
  private static final Pattern ALL = Pattern.compile("(?s)-all\\b\\s*(.*)");

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "class", "Describe a class")
        .form(
            "class [EXPR]",
            "Show a class, or an object's class: ancestors, roles, attributes, and methods marked own, inherited, overridden or imported.")
        .form(
            "class -all [EXPR]", "Also list the methods that it inherits from installed modules.");
  }

  @Override
  public Takes takes() {
    return Takes.PACKAGE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Matcher all = ALL.matcher(arguments);
    Subjects.Invocant invocant =
        Subjects.invocant(context, all.matches() ? all.group(1) : arguments);
    ClassHierarchy hierarchy =
        context.session().heap().hierarchy(invocant.className(), invocant.object());
    if (!hierarchy.subject().exists()) {
      throw mistake("There is no package " + invocant.className() + ".");
    }
    tree(context, hierarchy, hierarchy.subject(), "", new HashSet<>());
    if (hierarchy.classes().size() > 1) {
      context.println(
          "Lookup order ("
              + hierarchy.order()
              + "): "
              + hierarchy.classes().stream()
                  .map(ClassFacts::name)
                  .collect(Collectors.joining(", ")));
    }
    for (ClassFacts each : hierarchy.classes()) {
      boolean folded = each.library() && !all.matches() && !each.equals(hierarchy.subject());
      members(context, hierarchy, each, folded);
    }
  }

  private static void tree(
      CommandContext context,
      ClassHierarchy hierarchy,
      ClassFacts facts,
      String indent,
      Set<String> seen) {
    context.println(
        indent + (indent.isEmpty() ? "" : "isa ") + facts.name() + "  " + HeapText.about(facts));
    if (seen.add(facts.name())) {
      facts
          .parents()
          .forEach(
              parent ->
                  hierarchy.classes().stream()
                      .filter(each -> each.name().equals(parent))
                      .forEach(each -> tree(context, hierarchy, each, indent + "  ", seen)));
    }
  }

  private static void members(
      CommandContext context, ClassHierarchy hierarchy, ClassFacts facts, boolean folded) {
    Table table = new Table();
    Map<String, StringJoiner> imports = new TreeMap<>();
    facts.roles().forEach(role -> table.add("with " + role));
    facts
        .attributes()
        .forEach(attribute -> table.add("has " + attribute.name(), HeapText.traits(attribute)));
    for (ClassHierarchy.Entry entry :
        folded ? List.<ClassHierarchy.Entry>of() : hierarchy.methodsOf(facts)) {
      ClassFacts.Method method = entry.method();
      if (entry.imported()) {
        imports
            .computeIfAbsent(entry.origin(), origin -> new StringJoiner(", "))
            .add(method.name());
        continue;
      }
      table.add(method.name(), entry.origin(), HeapText.place(method));
      method
          .modifiers()
          .forEach(
              modifier -> table.add("  " + modifier.kind(), "", HeapText.place(modifier.code())));
    }
    context.println(
        facts.name()
            + ":"
            + (folded
                ? " "
                    + HeapText.count(facts.methods().size(), "method")
                    + ", which 'class -all' lists"
                : ""));
    table.print(context, "  ");
    imports.forEach((origin, names) -> context.println("  " + origin + ": " + names));
  }
}
