package nacre.core.command.dump;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import nacre.core.command.CommandContext;
import nacre.core.command.Console.Style;
import nacre.core.command.Option;
import nacre.core.command.Options;
import nacre.core.value.PerlText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** Writes data in the layout of {@code perl -d}: one value a line, indented by level. */
public final class Dump {
  private static final int STEP = 3;
  private static final int BUFFER = 1 << 16;

  private final CommandContext context;
  private final Options options;
  private final Quoting quoting;
  private final DumpData loaded;
  private final int depth;
  private final StringBuilder out = new StringBuilder();
  private final Set<Long> seen = new HashSet<>();
  private long written;
  private boolean incomplete;

  private Dump(CommandContext context, DumpData loaded, int depth) {
    this.context = context;
    this.loaded = loaded;
    this.depth = depth;
    options = context.options();
    quoting = new Quoting(options);
  }

  /** A dump that can follow these values to a depth. */
  public static Dump of(CommandContext context, List<Value> values, int depth) {
    return new Dump(context, new DumpData(context, values, depth), depth);
  }

  public static Dump ofVariables(CommandContext context, List<Variable> variables) {
    List<Long> roots = new ArrayList<>();
    for (Variable variable : variables) {
      Referent target = variable.value().target();
      if (target != null) {
        roots.add(target.id());
      } else if (variable.value().isTruncated()) {
        roots.add(variable.address());
      }
    }
    int depth = usualDepth(context.options());
    return new Dump(context, new DumpData(context, depth, roots), depth);
  }

  /** Writes all the values of an expression. */
  public static void results(CommandContext context, Evaluation result, int depth) {
    Referent list = result.list();
    if (depth == 0) {
      return;
    }
    Dump dump =
        list == null
            ? of(context, result.values(), depth)
            : new Dump(context, new DumpData(context, depth, List.of(list.id())), depth);
    if (list == null) {
      dump.list(result.values());
    } else {
      dump.inside(list, 0, depth);
    }
    dump.finish();
  }

  /** What {@code dumpDepth} says. */
  public static int usualDepth(Options options) {
    int chosen = options.number(Option.DUMP_DEPTH);
    return chosen > 0 ? chosen : Integer.MAX_VALUE;
  }

  /** Whether {@code V} would list a variable that holds this. */
  public static boolean isFilled(Value value) {
    Referent target = value.target();
    if (value.kind() == Value.Kind.AGGREGATE && target != null) {
      return target.size() > 0 || target.tiedTo() != null;
    }
    return value.kind() != Value.Kind.UNDEF;
  }

  public void text(String text) {
    out.append(text);
  }

  /** One value, and below it what it refers to. */
  public void value(Value value) {
    element(value, STEP, depth);
  }

  /** A sub's one result. An array or hash shows its entries, and no address. */
  public void returned(Value value) {
    Referent target = value.target();
    if (value.kind() == Value.Kind.REFERENCE
        && target != null
        && loaded.of(target).filter(c -> c.total() > 0).isPresent()) {
      inside(target, 0, depth);
    } else {
      value(value);
    }
  }

  public void list(List<Value> values) {
    List<Slot> slots = new ArrayList<>();
    values.forEach(
        value -> slots.add(new Slot(Slot.Role.INDEX, Integer.toString(slots.size()), value)));
    Referent array =
        new Referent(0, "ARRAY", null, slots.size(), null, null, null, null, null, Set.of());
    entries(new Contents(array, slots, slots.size()), 0, depth);
  }

  public void variable(Variable variable) {
    Value value = variable.value();
    if (value.isTruncated()) {
      value = loaded.scalarAt(variable.address()).orElse(value);
    }
    named(variable.name(), value, 0, depth);
  }

  public void handle(String name, int descriptor) {
    line(0, "FileHandle(" + caret(name) + ") => fileno(" + descriptor + ")");
  }

  /** Makes data that was written already count as new. */
  public void forgetAddresses() {
    seen.clear();
  }

  /** Sends what is left to the console, and says how to see anything that was left out. */
  public void finish() {
    flush();
    if (incomplete) {
      context.note(
          String.format(
              Locale.ROOT,
              "Some of this was left out. A dump shows %d levels and what dumpLimit allows, now %,d values or characters.\n"
                  + "Dump a part of it, or lift the limit with o dumpLimit=0.",
              DumpData.MOST_LEVELS,
              options.number(Option.DUMP_LIMIT)));
    }
  }

  private void named(String name, Value value, int indent, int levels) {
    Referent target = value.target();
    if (value.kind() == Value.Kind.AGGREGATE && target != null) {
      line(indent, caret(name) + " = (");
      inside(target, indent + STEP, levels);
      line(indent, ")");
    } else {
      start(indent, caret(name) + " = ");
      element(value, indent + STEP, levels);
    }
  }

  /** Ends the current line with a value. */
  private void element(Value value, int indent, int levels) {
    Referent target = value.target();
    if (value.kind() == Value.Kind.AGGREGATE && target != null) {
      aggregate(target, indent, levels);
      return;
    }
    if (value.kind() != Value.Kind.REFERENCE || target == null) {
      out.append(quoting.scalar(value));
      if (value.marks().contains(Mark.MAGICAL)) {
        out.append(" (magical, as last stored)");
      }
      if (value.isTruncated()) {
        incomplete = true;
        out.append(String.format(Locale.ROOT, "... (%,d characters in all)", value.length()));
      }
      out.append('\n');
      return;
    }
    Optional<Contents> flat =
        options.isOn(Option.VERY_COMPACT) && target.className() == null
            ? loaded.of(target).filter(Compact::isFlat)
            : Optional.empty();
    if (flat.isPresent()) {
      out.append(compact(flat.get())).append('\n');
      return;
    }
    boolean asked = target.overloadedBy() != null && !options.isOn(Option.BARE_STRINGIFY);
    out.append(asked ? StringOverload.text(context, target) : target.plainName()).append('\n');
    if (target.overloadedBy() != null && !asked) {
      line(indent, "(overloaded by " + target.overloadedBy() + ")");
    }
    inside(target, indent, levels);
  }

  /** An array or hash field, or what XS code has stored where a scalar belongs. */
  private void aggregate(Referent target, int indent, int levels) {
    out.append("(\n");
    if (levels > 0) {
      inside(target, indent, levels);
    } else {
      line(indent, "....");
    }
    line(Math.max(0, indent - STEP), ")");
  }

  private void inside(Referent referent, int indent, int levels) {
    if (levels <= 0) {
      return;
    }
    if (!seen.add(referent.id())) {
      line(indent, "-> REUSED_ADDRESS");
      return;
    }
    Optional<Contents> contents = loaded.of(referent);
    if (referent.marks().contains(Mark.UNREADABLE)) {
      line(indent, "(unreadable)");
    } else if (referent.type().equals("CODE")) {
      line(
          indent,
          "-> &"
              + Objects.requireNonNullElse(referent.label(), referent.plainName())
              + " in "
              + Objects.requireNonNullElse(referent.place(), "???"));
    } else if (referent.type().equals("REGEXP")) {
      line(indent, "-> qr/" + pattern(referent) + "/");
    } else if (referent.type().equals("GLOB")) {
      glob(referent, indent, levels);
    } else if (contents.isPresent() && indent <= DumpData.MOST_LEVELS * STEP && !isOverLimit()) {
      body(contents.get(), indent, levels);
    } else if (referent.size() == 0
        && referent.tiedTo() == null
        && referent.type().matches("ARRAY|HASH")) {
      entries(new Contents(referent, List.of(), 0), indent, levels);
    } else if (loaded.wasAsked()) {
      incomplete = true;
      line(indent, "....");
    }
    contents.ifPresent(known -> fields(known, indent, levels));
    // Only what is being written now is remembered, which still cuts a cycle.
    if (options.isOn(Option.DUMP_REUSED)) {
      seen.remove(referent.id());
    }
  }

  /** With {@code DumpReused}, little data can make a great many lines. */
  private boolean isOverLimit() {
    int limit = options.number(Option.DUMP_LIMIT);
    return limit > 0 && written > 4L * limit;
  }

  private void body(Contents contents, int indent, int levels) {
    Referent referent = contents.referent();
    if (referent.tiedTo() != null) {
      line(indent, "(tied to " + referent.tiedTo() + ", not fetched)");
    } else if (referent.type().equals("ARRAY") || referent.type().equals("HASH")) {
      entries(contents, indent, levels);
      return;
    }
    for (Slot slot : contents.slots()) {
      Referent inner = slot.value().target();
      if (slot.role() == Slot.Role.TARGET && inner != null && "Regexp".equals(inner.className())) {
        line(indent, "-> " + inner.label());
        inside(inner, indent + 2 * STEP, levels - 1);
      } else if (slot.role() == Slot.Role.TARGET || slot.role() == Slot.Role.TIE) {
        start(indent, slot.role() == Slot.Role.TIE ? "tied => " : "-> ");
        element(
            slot.value(), indent + (slot.role() == Slot.Role.TIE ? STEP : 2 * STEP), levels - 1);
      }
    }
  }

  private void entries(Contents contents, int indent, int levels) {
    boolean array = contents.referent().type().equals("ARRAY");
    int width = options.number(Option.COMPACT_DUMP);
    String compact = width > 0 && Compact.isFlat(contents) ? compact(contents) : null;
    if (compact != null && indent + compact.length() <= width) {
      line(indent, compact);
      return;
    }
    long total = contents.referent().size();
    if (total == 0 && contents.total() == 0) {
      line(indent, array ? "  empty array" : "  empty hash");
    }
    List<Slot> shown = shown(contents);
    for (Slot slot : shown) {
      start(indent, array ? slot.name() : quoting.key(slot.name()));
      out.append(array ? "  " : " => ");
      element(slot.value(), indent + STEP, levels - 1);
    }
    if (shown.size() < total) {
      boolean chosen = shown.size() == mostEntries(contents);
      incomplete |= !chosen;
      line(
          indent,
          chosen ? "...." : String.format(Locale.ROOT, ".... %,d more", total - shown.size()));
    }
  }

  private String compact(Contents contents) {
    Referent referent = contents.referent();
    return Compact.line(quoting, referent.type().equals("ARRAY"), shown(contents), referent.size());
  }

  private List<Slot> shown(Contents contents) {
    return contents.slots().stream()
        .filter(slot -> slot.role() != Slot.Role.FIELD)
        .limit(mostEntries(contents))
        .toList();
  }

  private int mostEntries(Contents contents) {
    int most =
        options.number(
            contents.referent().type().equals("ARRAY") ? Option.ARRAY_DEPTH : Option.HASH_DEPTH);
    return most > 0 ? most : Integer.MAX_VALUE;
  }

  private void fields(Contents contents, int indent, int levels) {
    for (Slot slot : contents.slots()) {
      if (slot.role() == Slot.Role.FIELD) {
        start(indent, "field " + slot.name() + " => ");
        element(slot.value(), indent + STEP, levels - 1);
      }
    }
  }

  private void glob(Referent glob, int indent, int levels) {
    String name = Objects.requireNonNullElse(glob.label(), "*");
    line(indent, "-> " + name);
    if (options.isOn(Option.GLOB_PRINT)) {
      for (Slot slot : loaded.of(glob).map(Contents::slots).orElse(List.of())) {
        String sigil = Map.of("SCALAR", "$", "ARRAY", "@", "HASH", "%").get(slot.name());
        if (slot.role() == Slot.Role.GLOB_SLOT && sigil != null && isFilled(slot.value())) {
          named(sigil + "{" + name + "}", slot.value(), indent + 2 * STEP, levels - 1);
        }
      }
    }
    if (glob.descriptor() != null) {
      line(indent + 2 * STEP, "FileHandle({" + name + "}) => fileno(" + glob.descriptor() + ")");
    }
  }

  /** With each slash escaped, unless it is already. */
  private static String pattern(Referent regexp) {
    return Objects.requireNonNullElse(regexp.label(), "")
        .replaceAll("(?<!\\\\)((?:\\\\\\\\)*+)/", "$1\\\\/");
  }

  /** Names such as that of {@code $^W} hold a control character. */
  private static String caret(String name) {
    StringBuilder shown = new StringBuilder();
    name.chars()
        .forEach(
            c ->
                shown.append(
                    c < ' ' || c == 0x7f ? "^" + (char) (c ^ 0x40) : String.valueOf((char) c)));
    return shown.toString();
  }

  private void line(int indent, String text) {
    start(indent, text);
    out.append('\n');
  }

  private void start(int indent, String text) {
    if (out.length() > BUFFER) {
      flush();
    }
    written++;
    out.append(" ".repeat(indent)).append(text);
  }

  private void flush() {
    if (!out.isEmpty()) {
      context.console().write(Style.PLAIN, PerlText.printable(out.toString()));
      out.setLength(0);
    }
  }
}
