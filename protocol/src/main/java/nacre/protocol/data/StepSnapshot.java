package nacre.protocol.data;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the agent tells of one recorded step. But for {@link Top}, {@link Assignment} and {@link
 * Patch}, the records nested here are also written to recordings, so their components are part of
 * that format.
 *
 * @param whole whether it tells all that there is, and not only what may have changed
 * @param continuous whether every statement is being recorded
 * @param marked whether a mark was written into the program's output
 * @param silent whether the program has written nothing since the last step
 * @param phase none when it is as it was, and the same for {@code specials}
 * @param reason why the program stopped here, if it did
 * @param status the status that the program is about to exit with, at its end
 * @param statement the {@link Expr#slot} of the statement that is about to run
 * @param kept how many of the last step's frames, from the outermost, are as they were
 * @param frames those inside them, outermost first
 * @param top the one frame inside them, in place of {@code frames}
 * @param deeper whether outer frames were left out
 * @param freed the addresses of values that are gone, which may already be in use again
 * @param assignments to slots that have been told already; they go before the patches
 * @param scalars the contents of ordinary scalars, in short
 */
public record StepSnapshot(
    boolean whole,
    boolean continuous,
    boolean marked,
    boolean silent,
    @Nullable String phase,
    StopInfo.@Nullable Reason reason,
    @Nullable Value thrown,
    @Nullable Catcher catcher,
    @Nullable Failure failure,
    @Nullable Integer status,
    int statement,
    int kept,
    List<Level> frames,
    @Nullable Top top,
    boolean deeper,
    @Nullable List<Binding> specials,
    List<Stash> packages,
    List<Source> sources,
    List<Long> freed,
    List<Contents> contents,
    List<Patch> patches,
    List<Assignment> assignments,
    List<Assignment> scalars,
    List<Event> events,
    int eventsLeftOut,
    List<Referent> destroyed) {

  public StepSnapshot {
    frames = listed(frames);
    packages = listed(packages);
    sources = listed(sources);
    freed = listed(freed);
    contents = listed(contents);
    patches = listed(patches);
    assignments = listed(assignments);
    scalars = listed(scalars);
    events = listed(events);
    destroyed = listed(destroyed);
  }

  /**
   * The innermost frame, in short.
   *
   * @param call none when it is as the last step had it at this depth
   * @param scope the agent's number for its variables
   * @param variables those variables, the first time that the number is used
   */
  public record Top(@Nullable Level call, int line, int scope, @Nullable List<Binding> variables) {}

  /**
   * A value with no marks, in a scalar or in the named slot of an array or hash.
   *
   * @param to the address that it refers to, which has been told already
   */
  public record Assignment(
      long id, @Nullable String name, Value.Kind kind, @Nullable String text, long to) {}

  /**
   * Some slots of an array or hash that has been told already. It goes before a step's contents.
   *
   * @param shift how many elements were taken from the front, or put there when it is negative
   * @param removed the names, after that shift, of slots that are no longer recorded
   */
  public record Patch(Contents contents, int shift, List<String> removed) {
    public Patch {
      removed = listed(removed);
    }
  }

  /** A scalar, array, hash or sub: the address it is recorded under, or else its value. */
  public record Held(long address, @Nullable Value value) {
    public Held {
      check(value);
    }
  }

  /** A variable. One that is {@code our} holds nothing itself, and is found in its package. */
  public record Binding(
      String name,
      Variable.Scope scope,
      @Nullable String home,
      boolean shadowed,
      @Nullable Held held) {
    public Binding {
      requireNonNull(name);
      requireNonNull(scope);
    }
  }

  /**
   * A {@link Frame}.
   *
   * @param called whether it has an {@code @_} of its own
   * @param shifted how many of the arguments are no longer in {@code @_}
   * @param variables none when they were not recorded
   */
  public record Level(
      Frame.Kind kind,
      Location location,
      Context context,
      @Nullable String detail,
      boolean called,
      List<Held> arguments,
      int argumentCount,
      int shifted,
      boolean method,
      boolean library,
      @Nullable List<Binding> variables) {
    public Level {
      requireNonNull(kind);
      requireNonNull(context);
      requireNonNull(location.file());
      requireNonNull(location.packageName());
      arguments = listed(arguments);
    }

    /** The same call, at another statement or with other variables. */
    public Level at(Location place, @Nullable List<Binding> inScope) {
      return new Level(
          kind,
          place,
          context,
          detail,
          called,
          arguments,
          argumentCount,
          shifted,
          method,
          library,
          inScope);
    }
  }

  /** A package. {@code c3} says whether it looks for methods in that order. */
  public record Stash(String name, @Nullable String file, boolean c3, List<Entry> symbols) {
    public Stash {
      requireNonNull(name);
      symbols = listed(symbols);
    }
  }

  /** A {@link Symbol}. */
  public record Entry(
      String name,
      List<Binding> variables,
      @Nullable Integer descriptor,
      @Nullable String importedFrom,
      @Nullable Value constant) {
    public Entry {
      requireNonNull(name);
      variables = listed(variables);
      check(constant);
    }
  }

  /**
   * Something that happened between two steps.
   *
   * @param sub with {@code context}, the sub that returned
   * @param count how many values it returned, of which {@code values} are the first
   * @param file with {@code line}, where the object was blessed
   */
  public record Event(
      Kind kind,
      @Nullable String sub,
      @Nullable Context context,
      int count,
      @Nullable String file,
      int line,
      List<Value> values) {

    /** What happened. */
    public enum Kind {
      RETURNED,
      BLESSED,
      DESTROYED
    }

    public Event {
      requireNonNull(kind);
      values = listed(values);
      values.forEach(StepSnapshot::check);
    }
  }

  /** The step of a program that did not compile, which has only a place and perl's message. */
  public static StepSnapshot ofCompileError(Location at, String message, List<Source> sources) {
    Level main =
        new Level(
            Frame.Kind.MAIN,
            at,
            Context.VOID,
            null,
            false,
            List.of(),
            0,
            0,
            false,
            false,
            List.of());
    Value thrown = new Value(Value.Kind.STRING, message, 0, Set.of(), null);
    return new StepSnapshot(
        true,
        true,
        false,
        false,
        "START",
        StopInfo.Reason.DIE,
        thrown,
        null,
        null,
        null,
        0,
        0,
        List.of(main),
        null,
        false,
        List.of(),
        List.of(),
        sources,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        0,
        List.of());
  }

  /** Fails for a value that was read from a damaged file. */
  public static void check(@Nullable Value value) {
    if (value != null) {
      requireNonNull(value.kind());
      if (value.target() != null) {
        requireNonNull(value.target().type());
      }
    }
  }

  /** An empty list is left out of the JSON. */
  public static <T> List<T> listed(@Nullable List<T> items) {
    return items == null ? List.of() : List.copyOf(items);
  }
}
