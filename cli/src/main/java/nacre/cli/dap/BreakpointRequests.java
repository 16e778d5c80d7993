package nacre.cli.dap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.cli.dap.BreakpointSets.Requested;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import org.eclipse.lsp4j.debug.ExceptionBreakpointsFilter;
import org.eclipse.lsp4j.debug.FunctionBreakpoint;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SourceBreakpoint;
import org.jspecify.annotations.Nullable;

/** Turns the editor's kinds of breakpoint into rules. */
final class BreakpointRequests {
  private static final Pattern HITS = Pattern.compile("\\s*(>=|>|==?|)\\s*(\\d{1,9})\\s*");
  private static final Map<String, Site.Kind> FILTERS =
      Map.of(
          "uncaught",
          Site.Kind.UNCAUGHT,
          "die",
          Site.Kind.DIE,
          "warn",
          Site.Kind.WARN,
          "escape",
          Site.Kind.ESCAPE,
          "fail",
          Site.Kind.FAIL);

  private final Client client;
  private final BreakpointSets sets;
  private final Sources sources;

  BreakpointRequests(Client client, BreakpointSets sets, Sources sources) {
    this.client = client;
    this.sets = sets;
    this.sources = sources;
  }

  static ExceptionBreakpointsFilter[] exceptionFilters() {
    return new ExceptionBreakpointsFilter[] {
      filter("uncaught", "Uncaught exceptions"),
      filter("die", "All exceptions"),
      filter("warn", "Warnings"),
      filter("escape", "Exceptions that your code does not catch"),
      filter("fail", "Failing tests")
    };
  }

  @SuppressWarnings("deprecation") // Old clients send bare lines.
  SetBreakpointsResponse lines(SetBreakpointsArguments request) {
    String file = sources.nameOf(Client.required(request.getSource(), "source"));
    List<Requested> wanted = new ArrayList<>();
    for (SourceBreakpoint each : listed(request.getBreakpoints())) {
      String log = given(each.getLogMessage());
      BreakpointRule rule =
          onLine(file, each.getLine()).logging(log == null ? null : LogMessage.toPerl(log));
      wanted.add(requested(rule, each.getCondition(), each.getHitCondition()));
    }
    if (request.getBreakpoints() == null && request.getLines() != null) {
      Arrays.stream(request.getLines())
          .forEach(line -> wanted.add(requested(onLine(file, line), null, null)));
    }
    SetBreakpointsResponse response = new SetBreakpointsResponse();
    response.setBreakpoints(sets.replace("file " + file, wanted));
    return response;
  }

  SetFunctionBreakpointsResponse subs(SetFunctionBreakpointsArguments request) {
    List<Requested> wanted = new ArrayList<>();
    for (FunctionBreakpoint each : listed(request.getBreakpoints())) {
      String name =
          Client.required(each.getName(), "name")
              .strip()
              .replaceFirst("^&", "")
              .replace("->", "::");
      name = name.startsWith("::") ? "main" + name : name.contains("::") ? name : "main::" + name;
      wanted.add(
          requested(
              BreakpointRule.at(Site.of(Site.Kind.SUB, name)),
              each.getCondition(),
              each.getHitCondition()));
    }
    SetFunctionBreakpointsResponse response = new SetFunctionBreakpointsResponse();
    response.setBreakpoints(sets.replace("subs", wanted));
    return response;
  }

  SetExceptionBreakpointsResponse exceptions(SetExceptionBreakpointsArguments request) {
    List<Requested> wanted = new ArrayList<>();
    listed(request.getFilters()).forEach(id -> wanted.add(exception(id, null)));
    listed(request.getFilterOptions())
        .forEach(each -> wanted.add(exception(each.getFilterId(), given(each.getCondition()))));
    SetExceptionBreakpointsResponse response = new SetExceptionBreakpointsResponse();
    response.setBreakpoints(sets.replace("exceptions", wanted));
    return response;
  }

  private BreakpointRule onLine(String file, int line) {
    return BreakpointRule.at(Site.line(file, client.lineIn(line)));
  }

  private static Requested requested(
      BreakpointRule plain, @Nullable String condition, @Nullable String hits) {
    BreakpointRule rule = plain.when(given(condition));
    if (rule.site().kind() == Site.Kind.LINE && rule.site().line() < 1) {
      return new Requested(rule, "There is no such line.");
    } else if (given(hits) == null) {
      return new Requested(rule, null);
    }
    Matcher form = HITS.matcher(hits);
    if (!form.matches()) {
      return new Requested(rule, "Write a hit count as 5 (only that hit), >= 5 or > 5.");
    }
    int count = Integer.parseInt(form.group(2)) + (form.group(1).equals(">") ? 1 : 0);
    return new Requested(rule.startingAtHit(count).onlyOnce(!form.group(1).startsWith(">")), null);
  }

  private static Requested exception(@Nullable String id, @Nullable String only) {
    Site.Kind kind = FILTERS.get(String.valueOf(id));
    String filter = only == null ? "" : only.strip();
    return new Requested(
        BreakpointRule.at(Site.of(kind == null ? Site.Kind.DIE : kind, filter)),
        kind == null
            ? "There is no filter '" + id + "'."
            : filter.matches("(?s)|[\\w:]+|/.*/[a-z]*") ? null : "Write a class or a /pattern/.");
  }

  private static ExceptionBreakpointsFilter filter(String id, String label) {
    ExceptionBreakpointsFilter filter = new ExceptionBreakpointsFilter();
    filter.setFilter(id);
    filter.setLabel(label);
    filter.setDefault_(id.equals("uncaught"));
    filter.setSupportsCondition(true);
    filter.setConditionDescription(
        id.equals("fail")
            ? "A /pattern/ that the name of the test matches"
            : "A class, or a /pattern/ that the message matches");
    return filter;
  }

  private static @Nullable String given(@Nullable String text) {
    return text == null || text.isBlank() ? null : text;
  }

  private static <T> List<T> listed(T @Nullable [] items) {
    return items == null
        ? List.of()
        : Stream.of(items).map(item -> Client.required(item, "an element")).toList();
  }
}
