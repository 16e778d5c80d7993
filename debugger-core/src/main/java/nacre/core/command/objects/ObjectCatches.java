package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Watch;
import nacre.core.command.CommandContext;
import nacre.core.heap.ObjectStops;
import nacre.core.session.Status;
import nacre.protocol.data.Setting;
import nacre.protocol.heap.Instance;

/** The forms of {@code catch} that are about objects. */
public final class ObjectCatches {
  private static final Pattern SUBSCRIPTED =
      Pattern.compile("(?s)(.+?)\\s*(->)?\\s*(?:\\{([^{}]+)}|\\[([^\\[\\]]+)])");
  private static final Pattern NAMED = Pattern.compile("(?s)(.+)\\s+([$@%]?\\w+)");

  private ObjectCatches() {}

  /** Carries out {@code catch EVENT REST}, and says whether the event was one of these. */
  public static boolean run(CommandContext context, String event, String rest) {
    ObjectStops stops = new ObjectStops(context.session());
    switch (event) {
      case "bless" -> {
        if (!rest.isEmpty() && !rest.matches(Subjects.PACKAGE)) {
          throw mistake("'" + rest + "' is not the name of a class.");
        }
        stops.atBless(rest);
        if (context.selection().status() instanceof Status.Stopped
            && !context.session().settings().isOn(Setting.TRACK_OBJECTS)) {
          context.note(
              "Objects are not tracked, so this is slow, and stops at the statement after the bless. After R it stops at the bless itself.");
        }
      }
      case "destroy" -> {
        Breakpoint added = stops.atDestroy(context.stop(), Subjects.referent(context, rest).id());
        context.println(
            "The program will stop when "
                + Instance.nameOf(Long.parseLong(added.rule().site().name()))
                + " has been destroyed.");
      }
      case "change" -> context.println("Watching " + change(context, stops, rest).perl() + ".");
      default -> {
        return false;
      }
    }
    return true;
  }

  private static Watch change(CommandContext context, ObjectStops stops, String typed) {
    Matcher path = SUBSCRIPTED.matcher(typed);
    Matcher named = NAMED.matcher(typed);
    if (path.matches()) {
      boolean keyed = path.group(3) != null;
      String subscript = (keyed ? path.group(3) : path.group(4)).strip();
      boolean direct = path.group(2) == null && path.group(1).matches("\\$[\\w:]+");
      String holder = direct ? (keyed ? "%" : "@") + path.group(1).substring(1) : path.group(1);
      String field =
          subscript.matches("-?\\w+") ? subscript : Subjects.value(context, subscript).text();
      return stops.atChange(context.stop(), Subjects.referent(context, holder).id(), field);
    } else if (named.matches()) {
      return stops.atChange(
          context.stop(), Subjects.referent(context, named.group(1).strip()).id(), named.group(2));
    }
    throw mistake("Use catch change $object->{field}, or catch change $object FIELD.");
  }
}
