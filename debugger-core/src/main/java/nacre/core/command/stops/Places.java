package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.command.CommandContext;
import nacre.core.command.source.Subs;
import nacre.core.session.Status;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Location;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Site;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.SubPlace;
import org.jspecify.annotations.Nullable;

/** Reads the places that commands name, and finds the breakpoints at them. */
public final class Places {
  private static final int MOST_NEVER_PLACED = 5;
  private static final String REST = "(?:\\s+(.*))?";
  private static final Pattern LINE = Pattern.compile("(?s)(\\d+|\\.)" + REST);
  private static final Pattern EVENT =
      Pattern.compile("(?s)(load|compile|postpone)\\s+(\\S+)" + REST);
  private static final Pattern SUB = Pattern.compile("(?s)(" + Subs.NAME + ")" + REST);
  private static final Pattern CODE =
      Pattern.compile("\\$[\\w:]+(?:(?:->)?(?:\\{[^{}]*\\}|\\[[^\\[\\]]*\\]))*|\\\\&[\\w:]+");

  /** A file is quoted, or an eval's name, or starts as no Perl expression does. */
  private static final Pattern FILE_LINE =
      Pattern.compile(
          "(?s)(\"[^\"]+\"|'[^']+'|\\(eval \\d+\\)(?:\\[.*\\])?|[^\\s$@%!(][^$@\"'?]*?)(?<!:):(\\d+)"
              + REST);

  /** A place, and the Perl that was typed after it. */
  record Parsed(Site site, @Nullable String rest) {}

  private Places() {}

  /** A place with nothing after it. */
  public static Site exactly(CommandContext context, String text) {
    return parse(context, text)
        .filter(parsed -> parsed.rest() == null)
        .map(Parsed::site)
        .orElseThrow(() -> mistake("'" + text + "' is not a LINE, FILE:LINE or SUB."));
  }

  /**
   * The line with the statement that a site leads to; none unless it is a line of a loaded file. It
   * fails when no statement follows.
   */
  public static Optional<Integer> statementFor(CommandContext context, Site site) {
    Optional<Source> source = loaded(context, site);
    if (source.isEmpty() || isCompiling(context)) {
      return Optional.empty();
    }
    String file = source.get().origin().file();
    String of =
        file.equals(context.prompt().listing().file(context)) ? "" : " of '" + site.name() + "'";
    Optional<Integer> line = source.get().statementFrom(site.line());
    if (site.line() < 1 || line.isEmpty()) {
      throw mistake("Line " + site.line() + of + " not breakable.");
    }
    return line;
  }

  /** What to tell the user when a breakpoint is not where it was asked for. */
  public static Optional<String> moveNote(Breakpoint breakpoint) {
    Placement placement = breakpoint.placement();
    String what = breakpoint.rule().action() == null ? "breakpoint" : "action";
    return breakpoint.wasMoved()
        ? Optional.of(
            "Line "
                + breakpoint.rule().site().line()
                + " not breakable; the "
                + what
                + " moved to line "
                + placement.line()
                + " of '"
                + placement.file()
                + "'.")
        : Optional.ofNullable(placement.problem());
  }

  /** At the end of the program, a sentence for the breakpoints that never found their place. */
  public static List<String> neverPlaced(CommandContext context) {
    List<Breakpoint> pending =
        all(context).stream().filter(b -> b.isPending() && b.rule().enabled()).toList();
    Stream<String> first =
        pending.stream()
            .limit(MOST_NEVER_PLACED)
            .map(
                b -> {
                  Site site = b.rule().site();
                  return (isAction(b) ? "The action at " : "The breakpoint at ")
                      + site.name()
                      + (site.kind() == Site.Kind.LINE ? ":" + site.line() : "")
                      + " never took effect. "
                      + whyNotPlaced(b);
                });
    int more = pending.size() - MOST_NEVER_PLACED;
    return (more > 0
            ? Stream.concat(first, Stream.of("Nor did " + more + " more. 'L' lists them."))
            : first)
        .toList();
  }

  static String whyNotPlaced(Breakpoint breakpoint) {
    return Objects.requireNonNullElse(
        breakpoint.placement().problem(),
        breakpoint.rule().site().kind() == Site.Kind.SUB
            ? "No sub of that name was seen."
            : "No code from that file was seen.");
  }

  /** The name of a destructor that has a breakpoint, which global destruction may yet reach. */
  public static Optional<String> inDestructor(CommandContext context) {
    List<Placement> places =
        all(context).stream().filter(b -> b.rule().enabled()).map(Breakpoint::placement).toList();
    if (places.isEmpty() || !(context.selection().status() instanceof Status.Stopped)) {
      return Optional.empty();
    }
    return context.state().subs().stream()
        .filter(sub -> sub.name().endsWith("::DESTROY") || sub.name().endsWith("::DEMOLISH"))
        .filter(
            sub ->
                places.stream()
                    .anyMatch(
                        at ->
                            sub.file().equals(at.file())
                                && at.line() >= sub.first()
                                && at.line() <= sub.last()))
        .map(SubPlace::name)
        .findFirst();
  }

  static Optional<Parsed> parse(CommandContext context, String text) {
    Matcher line = LINE.matcher(text);
    if (line.matches()) {
      String file = context.prompt().listing().file(context);
      Site site =
          line.group(1).equals(".")
              ? here(context)
              : Site.line(file, CommandContext.number(line.group(1)));
      return Optional.of(new Parsed(site, line.group(2)));
    }
    Matcher event = EVENT.matcher(text);
    if (event.matches()) {
      return Optional.of(
          new Parsed(event(context, event.group(1), event.group(2)), event.group(3)));
    }
    Matcher fileLine = FILE_LINE.matcher(text);
    if (fileLine.matches()) {
      String file = fileLine.group(1).replaceFirst("^([\"'])(.*)\\1$", "$2");
      return Optional.of(
          new Parsed(
              Site.line(evalName(context, file), CommandContext.number(fileLine.group(2))),
              fileLine.group(3)));
    }
    Matcher sub = SUB.matcher(text);
    if (sub.matches()) {
      return Optional.of(
          new Parsed(Site.of(Site.Kind.SUB, Subs.fullName(context, sub.group(1))), sub.group(2)));
    }
    return CODE.matcher(text).matches() ? code(context, text) : Optional.empty();
  }

  static Site here(CommandContext context) {
    Location location = context.prompt().listing().current();
    return Site.line(location.file(), location.line());
  }

  /** The breakpoints and actions that the user has set. */
  static List<Breakpoint> all(CommandContext context) {
    return context.session().breakpoints().all().stream()
        .filter(b -> !context.options().owns(b))
        .toList();
  }

  /**
   * The breakpoints, or else the actions, that were asked for at a site or have come to be there.
   */
  static List<Breakpoint> at(CommandContext context, Site site, boolean actions) {
    String file = loaded(context, site).map(source -> source.origin().file()).orElse(site.name());
    return Stream.of(site, site.kind() == Site.Kind.LINE ? Site.line(file, site.line()) : site)
        .flatMap(place -> context.session().breakpoints().at(place).stream())
        .distinct()
        .filter(b -> isAction(b) == actions && !context.options().owns(b))
        .toList();
  }

  static boolean isAction(Breakpoint breakpoint) {
    return breakpoint.rule().action() != null;
  }

  /** Sets a breakpoint, log point or action in place of any of the same sort on that statement. */
  static void set(CommandContext context, BreakpointRule rule) {
    Site site = rule.site();
    // A template with no statements left may be compiled again, which only the agent can tell.
    if (loaded(context, site).filter(source -> source.breakable().isEmpty()).isEmpty()) {
      statementFor(context, site);
    }
    Breakpoints breakpoints = context.session().breakpoints();
    Breakpoint added = breakpoints.add(rule);
    context.prompt().breakpointLines().add(context, added);
    String file = added.placement().file();
    Site settled = file == null ? site : Site.line(file, added.placement().line());
    for (Breakpoint old : at(context, settled, isAction(added))) {
      if (old.id() != added.id()
          && (old.rule().log() == null) == (rule.log() == null)
          && !areOtherSubs(old.rule().site(), site)) {
        breakpoints.remove(old.id());
      }
    }
    moveNote(added).ifPresent(context::note);
    if (added.isPending()) {
      context.note(
          site.kind() == Site.Kind.SUB
              ? "Subroutine "
                  + site.name()
                  + " not found yet; this takes effect once it is defined."
              : "'"
                  + site.name()
                  + "' is not "
                  + (loaded(context, site).isPresent() ? "compiled" : "loaded")
                  + " yet; this takes effect once it is.");
    }
  }

  /** Closures and wrapped methods share statements, but each has a breakpoint of its own. */
  private static boolean areOtherSubs(Site one, Site other) {
    return one.kind() != Site.Kind.LINE && other.kind() != Site.Kind.LINE && !one.equals(other);
  }

  /** Then a file may be known only as far as perl has read. */
  private static boolean isCompiling(CommandContext context) {
    return context.selection().status() instanceof Status.Stopped stopped
        && (stopped.info().phase().equals("START")
            || String.valueOf(stopped.info().location().sub()).endsWith("::BEGIN"));
  }

  private static Site event(CommandContext context, String word, String name) {
    return switch (word) {
      case "load" ->
          Site.of(
              Site.Kind.LOAD,
              name.matches("\\w+(::\\w+)*") && !Files.exists(context.path(name.replace("::", "/")))
                  ? name.replace("::", "/") + ".pm"
                  : name);
      case "compile" -> Site.of(Site.Kind.COMPILE, Subs.fullName(context, name));
      default -> Site.of(Site.Kind.SUB, Subs.fullName(context, name));
    };
  }

  /** Perl adds the place of the eval to its name, which nobody should have to type. */
  private static String evalName(CommandContext context, String typed) {
    if (!typed.matches("\\(eval \\d+\\)")) {
      return typed;
    }
    return context.state().files().stream()
        .map(SourceFile::file)
        .filter(name -> name.startsWith(typed))
        .findFirst()
        .orElse(typed);
  }

  /** None when the variable holds no sub, so that it is a condition. */
  private static Optional<Parsed> code(CommandContext context, String perl) {
    return Optional.ofNullable(Subs.valueOf(context, perl).target())
        .filter(target -> target.type().equals("CODE"))
        .map(target -> new Parsed(Site.of(Site.Kind.CODE, Long.toString(target.id())), null));
  }

  private static Optional<Source> loaded(CommandContext context, Site site) {
    try {
      return site.kind() == Site.Kind.LINE
          ? Optional.of(context.state().source(site.name()))
          : Optional.empty();
    } catch (DebugException notLoaded) {
      return Optional.empty();
    }
  }
}
