package nacre.core.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import nacre.core.code.Mistake;
import nacre.core.explain.Explanation;
import nacre.core.explain.Lesson;
import nacre.core.explain.run.RunReview;
import nacre.core.graph.Diagram;
import nacre.core.graph.GraphView;
import nacre.core.graph.HeapFacts;
import nacre.core.graph.IncrementalLayout;
import nacre.core.graph.Room;
import nacre.core.graph.SvgWriter;
import nacre.core.presentation.ExceptionText;
import nacre.core.presentation.FrameName;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.replay.RewindNote;
import nacre.core.summary.ClassRules;
import nacre.core.summary.InlineValues;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/**
 * What the page's script shows at each step. Whatever stays the same from step to step, such as a
 * variable's row or a card of the graph, is kept once in {@code parts} and named by its index.
 */
final class PageData {
  private static final int FRAMES_SHOWN = 30;
  private static final int VARIABLES_SHOWN = 100;
  private static final int LONGEST_VALUE = 200;
  private static final int CARDS_DRAWN = 40;
  private static final int STEP_CHARACTERS = 60;
  private static final long MOST_CHARACTERS = 60_000_000;

  /** The picture's pane on a page of 1280×720. */
  private static final Room PICTURE = new Room(696, 430, 1.3);

  private static final Pattern OWN_VARIABLE =
      Pattern.compile("[$@%](?!(INC|ENV|SIG|ARGV|a|b|ARGVOUT|STD\\w+|std\\w+)$)\\p{L}\\w*");

  private final Recording recording;
  private final IncrementalLayout layout = new IncrementalLayout();
  private final Parts parts = new Parts();
  private final PageValues values = new PageValues(parts);
  private final PageSources sources;
  private final Ending ending;
  private final ClassRules rules = ClassRules.read();
  private Previews previews;

  PageData(Recording recording) {
    this.recording = recording;
    sources = new PageSources(recording);
    ending = Ending.of(recording);
    previews = Previews.of(recording.state(0), rules);
  }

  /** Of the steps from {@code first} to {@code last}, counted from 0. */
  Map<String, Object> of(int first, int last) {
    List<Object> steps = new ArrayList<>();
    for (int step = first; step <= last; step++) {
      steps.add(step(step));
      if (parts.characters() + (long) STEP_CHARACTERS * steps.size() > MOST_CHARACTERS) {
        throw new DebugException(
            DebugException.Code.TOO_LARGE,
            "The page would be too large for a browser. Export a part, such as --steps %d-%d."
                .formatted(first + 1, step));
      }
    }
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("first", first);
    data.put("total", recording.size());
    data.put("program", PerlText.printable(recording.program()));
    Lesson.in(recording.lines(recording.program()))
        .ifPresent(lesson -> data.put("lesson", lesson(lesson)));
    if (last == recording.size() - 1) {
      data.put("ending", ending(first));
    }
    data.put("files", sources.coloured());
    data.put("values", values.versions());
    data.put("parts", parts.all());
    data.put("steps", steps);
    data.put(
        "output",
        recording.output(last).stream()
            .map(text -> List.of(text.step(), PerlText.printable(text.text()), text.error()))
            .toList());
    return data;
  }

  private static Map<String, Object> lesson(Lesson lesson) {
    return new TreeMap<>(
        Map.of(
            "question", PerlText.printable(lesson.question()),
            "line", lesson.line(),
            "hint", passage(lesson.hint()),
            "answer", passage(lesson.answer()),
            "hasBug", lesson.hasBug()));
  }

  private static List<Object> passage(Lesson.Passage passage) {
    return List.of(PerlText.printable(passage.text()), passage.first(), passage.last());
  }

  private Map<String, Object> ending(int first) {
    Map<String, Object> data = new TreeMap<>(Map.of("sentence", ending.sentence()));
    Location place = ending.place();
    if (place != null) {
      sources.add(place.file(), ending.step());
      data.put("place", place(place, ending.step()));
      if (ending.step() >= first && ending.step() < recording.size() - 1) {
        data.put("step", ending.step());
      }
    }
    return data;
  }

  /** Its frames, package variables, words, graph, inline values, and the line just run. */
  private List<Integer> step(int step) {
    RecordedState state = recording.state(step);
    previews = Previews.of(state, rules);
    StackPage stack = state.stack(0, FRAMES_SHOWN);
    List<Integer> frames = new ArrayList<>();
    for (Frame frame : stack.frames()) {
      frames.add(part(frame(state, frame, step)));
    }
    if (stack.more()) {
      frames.add(part(List.of("Outer frames are not shown", "", 0, part(List.of()))));
    }
    List<Integer> globals = globals(state);
    values.update(step, state, recording.changedAt(step));
    Optional<Location> justRun =
        step == 0 || state.followsGap() ? Optional.empty() : recording.state(step - 1).location();
    return List.of(
        part(frames),
        part(globals),
        part(words(step)),
        part(graph(state)),
        part(inlineValues(state, stack.frames(), step)),
        part(justRun.map(at -> place(at, step - 1)).orElse(List.of())));
  }

  /**
   * Its sentence, whether that may name the cause of a mistake, its events, what it threw, and what
   * going back has done to it.
   */
  private List<Object> words(int step) {
    Explanation explanation = Explanation.of(recording, step);
    String sentence = explanation.sentence();
    boolean isLast = step == recording.size() - 1;
    if (isLast && sentence.isEmpty() && ending.step() >= 0 && ending.step() < step) {
      sentence = Explanation.of(recording, ending.step() + 1).sentence();
    }
    List<String> mistakes = isLast ? mistakesBeside(sentence) : List.of();
    return List.of(
        PerlText.printable((sentence + "\n" + String.join("\n", mistakes)).strip()),
        recording.mayShowMistake(step) || !mistakes.isEmpty(),
        explanation.events().stream().map(PerlText::printable).toList(),
        isLast && ending.step() == step ? "" : thrown(recording.state(step).stop()),
        RewindNote.at(recording, step).orElse(""));
  }

  private List<String> mistakesBeside(String sentence) {
    return RunReview.of(recording).mistakes().stream()
        .filter(mistake -> !sentence.contains(mistake.text()))
        .map(Mistake::sentence)
        .toList();
  }

  private static String thrown(StopInfo stop) {
    Value thrown = stop.thrown();
    return thrown == null ? "" : cut(ExceptionText.heading(stop) + ExceptionText.message(thrown));
  }

  /** Pairs of a line and its text, for the innermost frame of the user's own code. */
  private List<Integer> inlineValues(RecordedState state, List<Frame> frames, int step) {
    List<Integer> pairs = new ArrayList<>();
    for (Frame frame : frames.stream().filter(each -> !each.library()).limit(1).toList()) {
      Location at = frame.location();
      InlineValues.of(
              sources.add(at.file(), step),
              at.line(),
              state,
              frame.index(),
              Optional.empty(),
              previews)
          .forEach((line, text) -> pairs.add(part(List.of(line, text))));
    }
    return pairs;
  }

  private List<Object> place(Location at, int step) {
    return List.of(PerlText.printable(sources.name(at.file(), step)), at.line());
  }

  /** Its title, file, line and rows. */
  private List<Object> frame(RecordedState state, Frame frame, int step) {
    Location at = frame.location();
    String file = PerlText.printable(sources.name(at.file(), step));
    if (!frame.library()) {
      sources.add(at.file(), step);
    }
    List<Variable> variables =
        new ArrayList<>(frame.library() ? List.of() : state.lexicals(frame.index()));
    variables.removeIf(
        each -> each.scope() == Variable.Scope.OUTER || each.scope() == Variable.Scope.OUR);
    Collections.reverse(variables);
    if (!frame.library() && frame.argumentCount() > 0) {
      state.specials(frame.index()).stream()
          .filter(each -> each.name().equals("@_") && !isEmpty(each.value()))
          .forEach(each -> variables.add(0, each));
    }
    String title =
        FrameName.brief(frame)
            + (frame.kind() == Frame.Kind.SUB
                ? previews.brief(frame.arguments()).stream()
                    .collect(Collectors.joining(", ", "(", ")"))
                : "");
    return List.of(cut(title), file, at.line(), part(rows(variables)));
  }

  private List<Integer> globals(RecordedState state) {
    return rows(
        state.packages().stream()
            .filter(each -> !each.library())
            .flatMap(each -> state.symbols(each.name()).stream())
            .flatMap(symbol -> symbol.variables().stream())
            .filter(each -> OWN_VARIABLE.matcher(each.name()).matches())
            .filter(each -> each.value().kind() != Value.Kind.UNDEF && !isEmpty(each.value()))
            .toList());
  }

  private static boolean isEmpty(Value value) {
    return value.kind() == Value.Kind.AGGREGATE
        && value.target() != null
        && value.target().size() == 0;
  }

  /** Each has a name, a preview, a remark and the whole value. */
  private List<Integer> rows(List<Variable> variables) {
    List<Integer> rows = new ArrayList<>();
    for (Variable each : variables.subList(0, Math.min(variables.size(), VARIABLES_SHOWN))) {
      String name = each.name();
      String remark =
          switch (each.scope()) {
            case CAPTURED, STATE, FIELD -> each.scope().name().toLowerCase(Locale.ROOT);
            default -> each.shadowed() ? "hidden" : "";
          };
      if (each.scope() == Variable.Scope.PACKAGE) {
        name = each.qualifiedName();
      }
      String preview = cut(previews.of(each.value()));
      rows.add(part(List.of(cut(name), preview, remark, part(values.describe(each.value())))));
    }
    if (variables.size() > VARIABLES_SHOWN) {
      rows.add(part(List.of("…", variables.size() - VARIABLES_SHOWN + " more", "not shown")));
    }
    return rows;
  }

  /** Its width and height, and then its cards and arrows as SVG. */
  private List<Integer> graph(RecordedState state) {
    layout.fitTo(PICTURE);
    layout.advance();
    Diagram diagram =
        layout.draw(
            state, GraphView.ofFrame(0).withBudget(CARDS_DRAWN), HeapFacts.of(state), previews);
    List<Integer> graph =
        new ArrayList<>(
            List.of((int) Math.ceil(diagram.width()), (int) Math.ceil(diagram.height())));
    SvgWriter.cardsAndArrows(diagram).forEach(group -> graph.add(part(group)));
    return graph;
  }

  private int part(Object value) {
    return parts.of(value);
  }

  private static String cut(String text) {
    return PerlText.printable(
        text.length() > LONGEST_VALUE ? text.substring(0, LONGEST_VALUE) + "…" : text);
  }
}
