package nacre.core.provenance;

import java.util.List;
import nacre.core.recording.Place;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** What an expression gave when it ran, told by where that came from. */
sealed interface Source {
  /** Its value, as far as the recording tells. */
  default @Nullable Value value() {
    return null;
  }

  /** The same value, with a hop that it made on the way. */
  record Via(Trail.Hop hop, Source from) implements Source {
    @Override
    public @Nullable Value value() {
      return from.value();
    }
  }

  /** The same but for its end, as after {@code chomp}. */
  record Edited(Trail.Hop hop, Source from) implements Source {}

  /**
   * What a variable or slot held.
   *
   * @param step with {@code later}, the first and last steps at which it may have been read
   * @param depth of the frame that read it
   */
  record Stored(Place place, int step, int later, int depth, @Nullable Value value)
      implements Source {}

  /** One of the arguments of the frame that has this depth at this step. */
  record Argument(int step, int depth, int index, @Nullable Value value) implements Source {}

  /**
   * What one of the user's subs returned.
   *
   * @param index with {@code count}, its place in the list; both are -1 when that is not known
   */
  record Returned(Invocation call, int index, int count, @Nullable Value value) implements Source {}

  /**
   * What code that was not recorded returned.
   *
   * @param field the one that it read, if it seems to be an accessor
   */
  record FromLibrary(CallSite site, @Nullable Stored field) implements Source {}

  /** A new array or hash, of a type that {@code reftype} gives. */
  record Constructed(Trail.Hop hop, String type, List<Source> items) implements Source {}

  /** The end of a trail. */
  record Made(Trail.Kind kind, Trail.Hop hop, @Nullable Value value, List<Named> operands)
      implements Source {
    Made(Trail.Kind kind, Trail.Hop hop, @Nullable Value value) {
      this(kind, hop, value, List.of());
    }
  }

  /** One value, which came in one of these ways. */
  record OneOf(List<Source> ways) implements Source {}

  /**
   * Any number of values in any order, each from among these.
   *
   * @param isPairs whether the items are the keys and values of a hash
   */
  record Several(List<Source> items, boolean isPairs) implements Source {
    Several(List<Source> items) {
      this(items, false);
    }
  }

  /** An operand, with its Perl. */
  record Named(String text, Source source) {}
}
