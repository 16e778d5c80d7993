package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.objects.ObjectCatches;
import nacre.core.presentation.ExceptionText;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Catcher;
import nacre.protocol.data.Site;
import nacre.protocol.heap.Instance;

/** Stops at exceptions, warnings and failing tests. */
public final class CatchCommand implements Command {
  /** The events, by the word that the user types. */
  static final Map<String, Site.Kind> EVENTS =
      Map.of(
          "bless",
          Site.Kind.BLESS,
          "destroy",
          Site.Kind.DESTROY,
          "die",
          Site.Kind.DIE,
          "escape",
          Site.Kind.ESCAPE,
          "fail",
          Site.Kind.FAIL,
          "uncaught",
          Site.Kind.UNCAUGHT,
          "warn",
          Site.Kind.WARN);

  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "catch", "Stop at die or warn")
        .form(
            "catch die [FILTER]",
            "Stop where an exception is thrown, with its frames alive. FILTER is a class or a `/PATTERN/`.")
        .form(
            "catch uncaught [FILTER]",
            "The same, for an exception that nothing is waiting to catch.")
        .form(
            "catch escape [FILTER]",
            "The same, for one that none of your own code is waiting to catch, even if a framework is.")
        .form(
            "catch who",
            "Say what will catch the exception of this stop. While `catch escape` is set, each such stop says so.")
        .form("catch warn [FILTER]", "Stop at a warning.")
        .form(
            "catch fail [PATTERN]",
            "Stop in a test whose assertion fails, and show what was got and expected. PATTERN is for the test's name. A TODO does not stop.")
        .form(
            "catch bless [CLASS]",
            "Stop when an object is blessed, into CLASS or a class that inherits from it.")
        .form("catch destroy EXPR", "Stop when that one object has been destroyed.")
        .form(
            "catch change EXPR->{KEY}",
            "Watch a field of that one object, by whatever name it is changed. For an inside-out or `class` object, write `EXPR FIELD`.")
        .form(
            "catch off [EVENT]",
            "Delete the catches, or those of `die`, `uncaught`, `escape`, `warn`, `fail`, `bless` or `destroy`.")
        .form("catch", "List the catches.");
  }

  @Override
  public Takes takes() {
    return Takes.PACKAGE;
  }

  @Override
  public boolean isSetup() {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    String[] words = (arguments + " ").split("\\s", 2);
    String filter = words[1].strip();
    List<Breakpoint> catches =
        Places.all(context).stream()
            .filter(b -> EVENTS.containsValue(b.rule().site().kind()))
            .toList();
    if (arguments.isEmpty()) {
      catches.forEach(b -> context.println(describe(b.rule().site())));
      if (catches.isEmpty()) {
        context.println("Nothing is caught. Use catch die, catch uncaught or catch warn.");
      }
    } else if (arguments.equals("who")) {
      sayWho(context);
    } else if (words[0].equals("off")) {
      Site.Kind kind = filter.isEmpty() ? null : event(filter);
      catches.stream()
          .filter(b -> kind == null || b.rule().site().kind() == kind)
          .forEach(b -> context.session().breakpoints().remove(b.id()));
    } else if (!ObjectCatches.run(context, words[0], filter)) {
      Site site = Site.of(event(words[0]), filter);
      CatchFilter.check(filter);
      if (catches.stream().noneMatch(b -> b.rule().site().equals(site))) {
        context.session().breakpoints().add(BreakpointRule.at(site));
      }
    }
  }

  static String describe(Site site) {
    String name =
        site.kind() == Site.Kind.DESTROY
            ? Instance.nameOf(Long.parseLong(site.name()))
            : site.name();
    return ("catch " + site.kind().name().toLowerCase(Locale.ROOT) + " " + name).strip();
  }

  private static void sayWho(CommandContext context) {
    Catcher catcher = context.stop().info().catcher();
    if (catcher == null) {
      throw mistake("The program has not stopped at an exception.");
    }
    context.println(ExceptionText.fate(catcher));
  }

  private static Site.Kind event(String word) {
    Site.Kind kind = EVENTS.get(word);
    if (kind == null) {
      throw mistake(
          "Cannot catch '"
              + word
              + "'. Use catch die, catch uncaught or catch warn, or for objects catch bless, destroy or change.");
    }
    return kind;
  }
}
