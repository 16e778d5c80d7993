package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static nacre.protocol.data.StepSnapshot.listed;

import java.util.List;
import java.util.Set;
import nacre.protocol.data.Catcher;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Failure;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * One line of a recording: how the program differs from the step before. The page {@code
 * docs/recording-format.md} describes each component.
 */
record Step(
    List<Text> sources,
    List<Scope> scopes,
    int keep,
    List<Call> frames,
    boolean deeper,
    @Nullable List<StepSnapshot.Binding> specials,
    List<Long> freed,
    List<Change> values,
    List<Table> packages,
    List<StepSnapshot.Event> events,
    int eventsLeftOut,
    @Nullable String output,
    @Nullable String errors,
    @Nullable String phase,
    StopInfo.@Nullable Reason reason,
    @Nullable Value thrown,
    @Nullable Catcher catcher,
    @Nullable Failure failure,
    @Nullable Integer status,
    int statement,
    boolean gap,
    @Nullable Rewound rewound) {

  /** The source of a file or string eval. */
  record Text(
      String file,
      boolean library,
      List<String> lines,
      List<Integer> breakable,
      List<CodeTree> code) {
    Text {
      requireNonNull(file);
      lines = listed(lines);
      breakable = listed(breakable);
      code = listed(code);
    }
  }

  /** The variables that a frame sees. Frames name it by its number, counted from 1. */
  record Scope(List<StepSnapshot.Binding> variables) {
    Scope {
      variables = listed(variables);
    }
  }

  /** A frame. With no {@code call}, it is the call that the step before had at this depth. */
  record Call(StepSnapshot.@Nullable Level call, int line, int scope) {}

  /**
   * What is new in one scalar, array, hash, sub or glob.
   *
   * @param is what it is, when that has changed
   * @param size its number of keys or elements
   * @param leftOut how many of its slots were not recorded; -1 when none were looked at
   * @param shift how many elements were taken from the front, or put there when it is negative
   */
  record Change(
      long id, @Nullable Referent is, long size, long leftOut, int shift, List<Part> slots) {
    Change {
      slots = listed(slots);
      if (is != null) {
        requireNonNull(is.type());
      }
    }
  }

  /** A slot and its value, which names what it refers to by id. With no kind, the slot is gone. */
  record Part(
      Slot.Role role,
      String name,
      Value.@Nullable Kind kind,
      String text,
      long length,
      Set<Mark> marks,
      long to) {
    Part {
      requireNonNull(role);
      name = requireNonNullElse(name, "");
      text = requireNonNullElse(text, "");
      marks = marks == null ? Set.of() : Set.copyOf(marks);
    }

    static Part of(Slot slot) {
      Value value = slot.value();
      long to = value.target() == null ? 0 : value.target().id();
      return new Part(
          slot.role(), slot.name(), value.kind(), value.text(), value.length(), value.marks(), to);
    }

    Part named(String other) {
      return new Part(role, other, kind, text, length, marks, to);
    }

    Part removed() {
      return new Part(role, name, null, "", 0, Set.of(), 0);
    }
  }

  /** What is new in a package's symbol table. */
  record Table(
      String name,
      @Nullable String file,
      boolean c3,
      List<StepSnapshot.Entry> symbols,
      List<String> removed) {
    Table {
      requireNonNull(name);
      symbols = listed(symbols);
      removed = listed(removed);
    }
  }

  Step {
    sources = listed(sources);
    scopes = listed(scopes);
    frames = listed(frames);
    specials = specials == null ? null : List.copyOf(specials);
    freed = listed(freed);
    values = listed(values);
    packages = listed(packages);
    events = listed(events);
    StepSnapshot.check(thrown);
  }

  /** The step after the program's last. */
  static Step end(@Nullable String output, @Nullable String errors) {
    return new Step(
        List.of(),
        List.of(),
        0,
        List.of(),
        false,
        null,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        0,
        output,
        errors,
        null,
        StopInfo.Reason.END,
        null,
        null,
        null,
        null,
        0,
        false,
        null);
  }

  Step after(@Nullable Rewound rewind) {
    return rewind == null
        ? this
        : new Step(
            sources,
            scopes,
            keep,
            frames,
            deeper,
            specials,
            freed,
            values,
            packages,
            events,
            eventsLeftOut,
            output,
            errors,
            phase,
            reason,
            thrown,
            catcher,
            failure,
            status,
            statement,
            gap,
            rewind);
  }
}
