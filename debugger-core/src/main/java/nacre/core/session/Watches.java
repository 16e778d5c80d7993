package nacre.core.session;

import java.util.List;
import java.util.function.Supplier;
import nacre.core.breakpoint.Watch;
import nacre.protocol.data.DebugException;
import org.jspecify.annotations.Nullable;

/** A session's watches. */
public interface Watches {

  /** Those of a session in which nothing runs. */
  static Watches none(Supplier<DebugException> refusal) {
    return new Watches() {
      @Override
      public List<Watch> all() {
        return List.of();
      }

      @Override
      public Watch add(String perl, @Nullable Target target, int frame) {
        throw refusal.get();
      }

      @Override
      public void remove(int id) {}
    };
  }

  /** In the order they were added. Never waits. */
  List<Watch> all();

  /**
   * Adds one, starting from the variables of a target's frame. It fails if it does not compile.
   *
   * @param target none before there is one
   */
  Watch add(String perl, @Nullable Target target, int frame);

  void remove(int id);
}
