package nacre.protocol.data;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an agent says of its process when it connects.
 *
 * @param forked whether it is a forked child or a later thread, and so has no first statement
 * @param application the file that it is going to load, if it is a server such as {@code plackup}
 * @param probe none but on Linux
 */
public record ProcessInfo(boolean forked, @Nullable String application, @Nullable Probe probe) {
  /** For an agent that says nothing. */
  public static final ProcessInfo UNKNOWN = new ProcessInfo(false, null, null);

  /**
   * How to look at the process from outside.
   *
   * @param task the kernel's id of the thread
   * @param descriptor that of the link
   * @param socket what {@code /proc} calls the link, which tells this process from one of another
   *     machine
   * @param wakeSignal the signal that makes it read requests while it is blocked; 0 for none
   * @param word the size of a pointer
   * @param curcop the address of {@code PL_curcop}; 0 if it is not known
   * @param op the address of {@code PL_op}
   * @param filePath the offsets of the pointers that lead from a statement to the name of its file
   * @param statements the types of op that {@code PL_curcop} can point to
   * @param calls the names of the ops that wait in a system call, by their types
   */
  public record Probe(
      long task,
      int descriptor,
      String socket,
      int wakeSignal,
      int word,
      long curcop,
      long op,
      List<Integer> filePath,
      List<Integer> statements,
      Map<String, String> calls) {}
}
