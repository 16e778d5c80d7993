package nacre.core.session;

import java.util.List;
import nacre.core.breakpoint.Watch;
import org.jspecify.annotations.Nullable;

/** A session's watches. */
public interface Watches {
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
