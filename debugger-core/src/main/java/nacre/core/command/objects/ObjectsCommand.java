package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.ClassCount;
import nacre.core.heap.Heap;
import nacre.core.heap.HeapText;
import nacre.core.heap.NearNames;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Value;
import nacre.protocol.heap.Instance;
import org.jspecify.annotations.Nullable;

/** Counts the live objects, or lists those of one class. */
public final class ObjectsCommand implements Command {
  private static final int PAGE = 50;
  private static final int FIELDS_SHOWN = 3;
  private static final Pattern FORM = Pattern.compile("(\\S+)(?:\\s+(\\d+))?");

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "objects", "Count live objects")
        .form(
            "objects",
            "List each class with its live objects, and the change since the last stop at which they were counted.")
        .form(
            "objects CLASS [SKIP]",
            "List the objects of a class, after the first SKIP. Each gets a name, `$DB::object{N}`, that works in any expression.");
  }

  @Override
  public Takes takes() {
    return Takes.PACKAGE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Matcher form = FORM.matcher(arguments);
    if (!arguments.isEmpty() && !form.matches()) {
      throw mistake("Use 'objects', or 'objects CLASS'.");
    }
    List<ClassCount> classCounts = context.session().heap().classCounts();
    if (arguments.isEmpty()) {
      count(context, classCounts);
    } else {
      list(
          context,
          classCounts,
          form.group(1),
          form.group(2) == null ? 0 : CommandContext.number(form.group(2)));
    }
  }

  private static void count(CommandContext context, List<ClassCount> classCounts) {
    int digits =
        classCounts.stream()
            .mapToInt(each -> Integer.toString(each.live()).length())
            .max()
            .orElse(1);
    Table table = new Table();
    classCounts.forEach(
        each ->
            table.add(
                each.className(),
                String.format(Locale.ROOT, "%" + digits + "d", each.live()),
                each.changeText(),
                each.leaked() == 0 ? "" : "(" + each.leaked() + " leaked)"));
    table.print(context, "");
    if (classCounts.isEmpty()) {
      context.println("There are no objects.");
    }
  }

  private static void list(
      CommandContext context, List<ClassCount> classCounts, String className, int start) {
    int total =
        classCounts.stream()
            .filter(each -> each.className().equals(className))
            .mapToInt(ClassCount::live)
            .sum();
    if (total == 0) {
      Stream<String> names = classCounts.stream().map(ClassCount::className);
      List<String> near =
          Stream.concat(
                  NearNames.of(className, names).stream(),
                  classCounts.stream()
                      .map(ClassCount::className)
                      .filter(name -> name.endsWith("::" + className)))
              .toList();
      context.println(
          "There are no objects of class "
              + className
              + "."
              + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?"));
      return;
    }
    List<Heap.Member> members = context.session().heap().instances(className, start, PAGE);
    Map<Long, Contents> contents =
        context
            .state()
            .explore(
                members.stream().map(member -> member.instance().referent().id()).toList(),
                new Limits(1, 20, 20 * PAGE, 30, false));
    Table table = new Table();
    for (Heap.Member member : members) {
      Instance instance = member.instance();
      table.add(
          instance.name(),
          instance.referent().plainName(),
          preview(contents.get(instance.referent().id())),
          HeapText.history(instance),
          member.leaked() ? "(leaked)" : "");
    }
    table.print(context, "");
    int shown = start + members.size();
    if (members.isEmpty()) {
      context.note(className + " has only " + HeapText.count(total, "object") + ".");
    } else if (shown < total) {
      context.note(
          (total - shown) + " more. 'objects " + className + " " + shown + "' lists the next.");
    }
  }

  /** The first few plain fields, which are what tells one object from another. */
  private static String preview(@Nullable Contents contents) {
    return contents == null
        ? ""
        : contents.slots().stream()
            .filter(
                slot ->
                    slot.value().kind() == Value.Kind.STRING
                        || slot.value().kind() == Value.Kind.NUMBER)
            .limit(FIELDS_SHOWN)
            .map(
                slot ->
                    (slot.name().isEmpty() ? "" : slot.name() + " => ")
                        + ValueText.summary(slot.value()))
            .collect(Collectors.joining(", "));
  }
}
