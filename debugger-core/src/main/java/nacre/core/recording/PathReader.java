package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.files.Encoding;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/** Reads a variable, or a path such as {@code $o->{k}[0]} or {@code @$list}, from the past. */
final class PathReader {
  private static final String NAME = "(?:::)?[\\p{L}_]\\w*(?:::\\w+)*|[@!]|[1-9]\\d*";
  private static final Pattern VARIABLE = Pattern.compile("([$@%&])(" + NAME + ")");
  private static final Pattern WHOLE =
      Pattern.compile("(?s)([$@%])(?:\\{\\s*(\\$.*?)\\s*}|(\\$\\w+))");
  private static final Pattern POSTFIX = Pattern.compile("(?s)(\\$.*)->([$@%])\\*");
  private static final Pattern STEP =
      Pattern.compile(
          "\\s*(->)?\\s*(?:\\{\\s*(?:(-?\\w+)|'((?:[^'\\\\]|\\\\.)*+)'|\"([^\"\\\\$@]*)\"|(\\$\\w+))\\s*}"
              + "|\\[\\s*(?:(-?\\d{1,9})|(\\$\\w+))\\s*])");
  private static final Value UNDEF = new Value(Value.Kind.UNDEF, "", 0, Set.of(), null);

  /**
   * Where a path led.
   *
   * @param owner the id of the variable, or of the array or hash that has the slot
   * @param role with {@code name}, the slot; none for a whole array or hash
   * @param word the last name or key of the path
   */
  record Place(Value value, long owner, Slot.@Nullable Role role, String name, String word) {}

  private final RecordedState state;
  private final int frame;

  PathReader(RecordedState state, int frame) {
    this.state = state;
    this.frame = frame;
  }

  Evaluation evaluate(String perl, Inspect.Evaluate.Mode mode) {
    try {
      return read(perl, mode);
    } catch (DebugException unknown) {
      return new Evaluation(List.of(), null, null, unknown.getMessage(), List.of());
    }
  }

  private Evaluation read(String perl, Inspect.Evaluate.Mode mode) {
    String path = perl.strip().replaceFirst("\\s*;$", "");
    boolean isReference = path.startsWith("\\") && !path.startsWith("\\$");
    Optional<Place> place =
        mode == Inspect.Evaluate.Mode.STATEMENT
            ? Optional.empty()
            : find(isReference ? path.substring(1).strip() : path);
    if (place.isEmpty()) {
      String why =
          "That needs the live program. In the past you can read a variable, or a path such as $o->{k}[0].";
      return new Evaluation(List.of(), null, null, why, List.of());
    }
    Value value = place.get().value();
    Referent target = value.target();
    List<Value> values = List.of(value);
    Referent list = null;
    if (isReference) {
      values = List.of(Value.referenceTo(requireNonNull(target)));
    } else if (value.kind() == Value.Kind.AGGREGATE
        && target != null
        && mode != Inspect.Evaluate.Mode.PATH) {
      values = state.contents(target.id()).slots().stream().flatMap(PathReader::flat).toList();
      list = target.type().equals("ARRAY") ? target : null;
    }
    String text =
        values.stream()
            .map(
                each ->
                    each.marks().contains(Mark.CHARACTERS)
                        ? printed(each)
                        : Encoding.printed(printed(each)))
            .collect(Collectors.joining());
    return new Evaluation(
        values, list, mode == Inspect.Evaluate.Mode.PRINT ? text : null, null, List.of());
  }

  Optional<Place> find(String path) {
    Matcher whole = WHOLE.matcher(path);
    Matcher postfix = POSTFIX.matcher(path);
    if (whole.matches()) {
      return find(requireNonNullElse(whole.group(2), whole.group(3)))
          .flatMap(place -> behind(place, whole.group(1)));
    } else if (postfix.matches()) {
      return find(postfix.group(1)).flatMap(place -> behind(place, postfix.group(2)));
    }
    Matcher start = VARIABLE.matcher(path);
    if (!start.lookingAt() || (start.end() < path.length() && !start.group(1).equals("$"))) {
      return Optional.empty();
    }
    Matcher step = STEP.matcher(path).region(start.end(), path.length());
    String sigil = start.group(1);
    if (step.lookingAt() && step.group(1) == null) {
      sigil = isIndex(step) ? "@" : "%";
    }
    Optional<Place> place = variable(sigil, start.group(2));
    for (int at = start.end(); at < path.length(); at = step.end()) {
      if (!step.region(at, path.length()).lookingAt()) {
        return Optional.empty();
      }
      place = place.flatMap(from -> key(step).flatMap(key -> enter(from, isIndex(step), key)));
    }
    return place;
  }

  private Optional<Place> variable(String sigil, String name) {
    int colons = name.lastIndexOf("::");
    String word = name.substring(colons < 0 ? 0 : colons + 2);
    boolean hasFrames = state.depth() > 0;
    String home =
        colons > 0
            ? name.substring(0, colons)
            : colons == 0 || !hasFrames || word.matches("ENV|INC|ARGV|SIG")
                ? "main"
                : state.stack(frame, 1).frames().get(0).location().packageName();
    List<Variable> visible = new ArrayList<>();
    if (colons < 0 && hasFrames) {
      visible.addAll(state.lexicals(frame));
      visible.addAll(state.specials(frame));
    }
    state.symbols(home).forEach(symbol -> visible.addAll(symbol.variables()));
    Variable found =
        visible.stream()
            .filter(variable -> variable.name().equals(sigil + word))
            .findFirst()
            .orElseThrow(
                () ->
                    new DebugException(
                        DebugException.Code.NOT_FOUND,
                        "The recording has no " + sigil + name + " at this step."));
    Slot.Role role = sigil.equals("$") ? Slot.Role.TARGET : null;
    return Optional.of(new Place(found.value(), found.address(), role, "", word));
  }

  private Optional<Place> behind(Place reference, String sigil) {
    Referent target = reference.value().target();
    if (target == null) {
      return Optional.empty();
    } else if (sigil.equals("$")) {
      return state.contents(target.id()).slots().stream()
          .filter(slot -> slot.role() == Slot.Role.TARGET)
          .findFirst()
          .map(slot -> new Place(slot.value(), target.id(), slot.role(), "", reference.word()));
    }
    Value all = new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), target);
    return target.type().equals(sigil.equals("@") ? "ARRAY" : "HASH")
        ? Optional.of(new Place(all, target.id(), null, "", reference.word()))
        : Optional.empty();
  }

  private Optional<String> key(Matcher step) {
    String variable = isIndex(step) ? step.group(7) : step.group(5);
    if (variable != null) {
      return find(variable).map(place -> printed(place.value()));
    } else if (step.group(3) != null) {
      return Optional.of(step.group(3).replaceAll("\\\\([\\\\'])", "$1"));
    }
    return Stream.of(step.group(2), step.group(4), step.group(6))
        .filter(Objects::nonNull)
        .findFirst();
  }

  private Optional<Place> enter(Place from, boolean isIndex, String key) {
    Referent target = from.value().target();
    Value.Kind kind = from.value().kind();
    if (kind == Value.Kind.UNDEF || kind == Value.Kind.UNAVAILABLE) {
      return Optional.of(from);
    } else if (target == null
        || kind == Value.Kind.TIED
        || target.tiedTo() != null
        || !target.type().equals(isIndex ? "ARRAY" : "HASH")
        || (isIndex && !key.matches("-?\\d{1,9}"))) {
      return Optional.empty();
    }
    long index = isIndex ? Long.parseLong(key) : 0;
    String name = isIndex ? Long.toString(index < 0 ? index + target.size() : index) : key;
    Slot.Role role = isIndex ? Slot.Role.INDEX : Slot.Role.KEY;
    List<Slot> slots = state.contents(target.id()).slots();
    Value last = slots.isEmpty() ? UNDEF : slots.get(slots.size() - 1).value();
    Value value =
        slots.stream()
            .filter(slot -> slot.role() == role && slot.name().equals(name))
            .map(Slot::value)
            .filter(found -> found.kind() != Value.Kind.EMPTY_SLOT)
            .findFirst()
            .orElse(
                last.kind() == Value.Kind.UNAVAILABLE
                    ? new Value(last.kind(), "(not recorded)", 0, Set.of(), null)
                    : UNDEF);
    return Optional.of(new Place(value, target.id(), role, name, isIndex ? from.word() : key));
  }

  private static boolean isIndex(Matcher step) {
    return step.group(6) != null || step.group(7) != null;
  }

  private static Stream<Value> flat(Slot slot) {
    return slot.role() == Slot.Role.KEY
        ? Stream.of(new Value(Value.Kind.STRING, slot.name(), 0, Set.of(), null), slot.value())
        : Stream.of(slot.value());
  }

  private static String printed(Value value) {
    Referent target = value.target();
    return value.kind() == Value.Kind.REFERENCE && target != null
        ? target.plainName()
        : value.text() + (value.isTruncated() ? "… (the rest was not recorded)" : "");
  }
}
