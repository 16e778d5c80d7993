package nacre.core.summary;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import nacre.core.files.Encoding;
import nacre.core.presentation.VariableNode;
import nacre.core.recording.RecordedState;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/**
 * What a closed value shows, wherever it is shown: its start, or its summary. It reads fields and
 * runs nothing, but for Perl that the user has given as a summary.
 *
 * <p>One serves one moment of the program, and keeps what it has read. Make another when anything
 * may have changed. Any thread may call it, and each call may wait for perl.
 */
public final class Previews {
  private static final int LONGEST = 300;
  private static final int LONGEST_INNER = 100;
  private static final int LONGEST_INNER_STRING = 32;
  private static final int LONGEST_INNER_CLASS = 20;
  private static final int MOST_KEYS_SEARCHED = 200;

  /** How wide a container is at each level. At the last, an object shows only its first field. */
  private static final List<Integer> WIDTHS = List.of(72, 26, 3);

  private static final int DEEPEST = WIDTHS.size() - 1;

  /** How the graph draws a value. */
  public enum Drawing {
    OPEN_CARD,
    CLOSED_CARD,
    TEXT,
    HIDDEN
  }

  private final Loader loader;
  private final Summaries summaries;
  private final ClassRules rules;
  private final Map<Value, String> texts = new HashMap<>();

  /**
   * Previews of the values in a state.
   *
   * @param stop the stop that the state is of, where the user's Perl runs
   */
  public Previews(ProgramState state, Supplier<Optional<Stop>> stop, ClassRules rules) {
    this.rules = rules;
    loader = new Loader(state);
    summaries =
        new Summaries(
            loader, rules, () -> stop.get().filter(at -> at.can(Stop.Capability.RUN_CODE)));
  }

  /** With the user's rules as they are now. */
  public static Previews at(Stop stop) {
    return new Previews(stop.state(), () -> Optional.of(stop), ClassRules.read());
  }

  /** Of a recorded step, where no code can run. */
  public static Previews of(RecordedState past, ClassRules rules) {
    return new Previews(past, Optional::empty, rules);
  }

  public ClassRules rules() {
    return rules;
  }

  /** Such as <code>{id: 7, name: 'Ann'}</code>, {@code true} or {@code URI::http http://a/b}. */
  public String of(Value value) {
    return of(List.of(value)).get(0);
  }

  /** The same for many, in far fewer requests. */
  public synchronized List<String> of(List<Value> values) {
    return loader.complete(
        () -> Loader.each(values, value -> texts.computeIfAbsent(value, absent -> text(value, 0))));
  }

  /** What an expression gave in list context. */
  public synchronized String of(Evaluation result) {
    List<Value> values = result.values();
    Referent list = result.list();
    return values.size() == 1
        ? of(values.get(0))
        : loader.complete(
            () ->
                ContainerText.elements(
                    values, list == null ? values.size() : list.size(), "()", inside(0)));
  }

  /** Shorter, as inside another value: for arguments, cards and the ends of lines. */
  public synchronized List<String> brief(List<Value> values) {
    return loader.complete(() -> Loader.each(values, value -> text(value, 1)));
  }

  /** A summary's parts have their paths from the node's. */
  public synchronized Optional<Summary> summary(VariableNode node) {
    return loader.complete(() -> summaries.of(node, inside(0)));
  }

  /** Whether it is an object whose class belongs to an installed module. */
  public synchronized boolean isOfLibrary(Referent referent) {
    return referent.className() != null
        && loader.complete(() -> loader.classOf(referent)).library();
  }

  public synchronized List<Drawing> drawings(List<Referent> referents) {
    return loader.complete(() -> Loader.each(referents, this::drawing));
  }

  /** Reads some levels below these values, to be compared with another stop's. */
  public synchronized Interior interior(List<Value> values) {
    return Interior.read(loader, summaries, values);
  }

  private Drawing drawing(Referent referent) {
    if (referent.className() == null) {
      return Drawing.OPEN_CARD;
    }
    Optional<ClassRule.Drawing> chosen = summaries.drawingOf(referent);
    if (chosen.isPresent()) {
      return switch (chosen.get()) {
        case OPEN -> Drawing.OPEN_CARD;
        case LEAF -> Drawing.CLOSED_CARD;
        case HIDDEN -> Drawing.HIDDEN;
      };
    }
    return summaries
        .of(VariableNode.of("", Value.referenceTo(referent), null), InnerText.NONE)
        .map(
            summary -> summary.kind() == Summary.Kind.COLLECTION ? Drawing.OPEN_CARD : Drawing.TEXT)
        .orElseGet(
            () ->
                loader.classOf(referent).library() && !referent.type().equals("REGEXP")
                    ? Drawing.CLOSED_CARD
                    : Drawing.OPEN_CARD);
  }

  private InnerText inside(int depth) {
    return new InnerText(WIDTHS.get(depth), depth == 0, part -> text(part, depth + 1));
  }

  private String text(Value value, int depth) {
    Referent target = value.target();
    if (target == null || value.kind() == Value.Kind.TIED || value.kind() == Value.Kind.GLOB) {
      return scalar(value, depth);
    } else if (depth > DEEPEST) {
      return ValueText.summary(value);
    }
    InnerText inner = inside(depth);
    Optional<Summary> summary = summaries.of(VariableNode.of("", value, null), inner);
    String text =
        summary.isPresent()
            ? summarised(target, summary.get(), depth)
            : plain(value, target, depth, inner);
    return PerlText.oneLine(text, depth == 0 ? LONGEST : LONGEST_INNER);
  }

  private static String summarised(Referent object, Summary summary, int depth) {
    boolean speaksForItself =
        summary.kind() == Summary.Kind.BOOLEAN
            || (summary.kind() == Summary.Kind.VALUE && depth > 0 && !summary.text().isEmpty());
    return (speaksForItself ? "" : classPrefix(object, depth)) + summary.text();
  }

  private String plain(Value value, Referent target, int depth, InnerText inner) {
    boolean isContainer = Set.of("HASH", "ARRAY", "OBJECT").contains(target.type());
    boolean isScalar = Set.of("SCALAR", "REF").contains(target.type());
    if (target.tiedTo() != null
        || !(isContainer || isScalar)
        || (depth == DEEPEST && target.className() == null)) {
      return ValueText.summary(value);
    }
    if (depth > 0 && target.className() != null && loader.classOf(target).library()) {
      return classPrefix(target, depth) + "{…}";
    }
    // The telling keys may be anywhere among the others.
    boolean readsAll =
        depth == 0 && target.type().equals("HASH") && target.size() <= MOST_KEYS_SEARCHED;
    Contents start = (readsAll ? loader.inFull(target) : loader.contents(target)).orElse(null);
    if (start == null || start.slots().stream().anyMatch(slot -> slot.role() == Slot.Role.TIE)) {
      return ValueText.summary(value);
    }
    boolean isOneScalar =
        isScalar && start.slots().size() == 1 && start.slots().get(0).role() == Slot.Role.TARGET;
    return classPrefix(target, depth)
        + (isOneScalar
            ? "\\" + inner.of(start.slots().get(0).value())
            : ContainerText.of(value, start, inner));
  }

  /** Inside another value, the end of a long name has to do. */
  private static String classPrefix(Referent referent, int depth) {
    String name = referent.className();
    if (name == null) {
      return "";
    }
    return (depth > 0 && name.length() > LONGEST_INNER_CLASS
            ? name.replaceFirst("(?s).*::", "…::")
            : name)
        + " ";
  }

  /** Bytes that spell UTF-8 stay escapes, so that they are not taken for decoded text. */
  private static String scalar(Value value, int depth) {
    String text = value.text();
    if (value.marks().contains(Mark.BOOLEAN)) {
      return Boolean.toString(text.equals("1"));
    } else if (value.kind() != Value.Kind.STRING) {
      return ValueText.summary(value);
    }
    boolean isText = value.marks().contains(Mark.CHARACTERS) || Encoding.printed(text).equals(text);
    boolean isCut = depth > 0 && text.codePointCount(0, text.length()) > LONGEST_INNER_STRING;
    String shown =
        isCut ? text.substring(0, text.offsetByCodePoints(0, LONGEST_INNER_STRING)) : text;
    return (isText ? PerlText.readableLiteral(shown) : PerlText.literal(shown))
        + (isCut
            ? "…"
            : value.isTruncated()
                ? "… (" + ValueText.count(value.length(), "character") + ")"
                : "");
  }
}
