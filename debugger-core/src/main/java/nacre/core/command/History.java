package nacre.core.command;

import java.util.ArrayList;
import java.util.List;

/** The commands of one command line. Those longer than a character have numbers, from 1. */
public final class History {
  private final List<String> numbered = new ArrayList<>();
  private final List<String> all = new ArrayList<>();
  private int runStart;

  public synchronized void add(String command) {
    all.add(command);
    if (command.length() > 1) {
      numbered.add(command);
    }
  }

  public synchronized int nextNumber() {
    return numbered.size() + 1;
  }

  /** Every command since the program last started, the short ones too. */
  public synchronized List<String> ofThisRun() {
    return List.copyOf(all.subList(runStart, all.size()));
  }

  public synchronized void startRun() {
    runStart = all.size();
  }

  public synchronized List<String> numbered() {
    return List.copyOf(numbered);
  }

  public synchronized List<String> all() {
    return List.copyOf(all);
  }

  /** Takes back the command that is being carried out. */
  public synchronized void removeLast() {
    if (all.size() > runStart && all.remove(all.size() - 1).length() > 1 && !numbered.isEmpty()) {
      numbered.remove(numbered.size() - 1);
    }
  }

  public synchronized void clear() {
    numbered.clear();
    all.clear();
    runStart = 0;
  }
}
