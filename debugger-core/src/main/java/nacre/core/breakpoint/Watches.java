package nacre.core.breakpoint;

import java.util.List;

/** A session's watches. */
public interface Watches {
  /** In the order they were added. Never waits. */
  List<Watch> all();

  /** Adds one, starting from the selected frame's variables. It fails if it does not compile. */
  Watch add(String perl);

  void remove(int id);
}
