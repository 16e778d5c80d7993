package nacre.core.command;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.core.session.Status;
import org.jspecify.annotations.Nullable;

/** What one command line remembers from one command to the next. */
public final class PromptState {
  private final Options options;
  private final Optional<Timeline> timeline;
  private final CommandQueue queue;
  private final Dispatcher dispatcher;
  private final Listing listing = new Listing();
  private final History history = new History();
  private final Hooks hooks = new Hooks();
  private final BreakpointLines breakpointLines = new BreakpointLines();
  private final PendingEvaluations expressions = new PendingEvaluations();
  private final Map<String, String> aliases = new ConcurrentSkipListMap<>();
  private volatile @Nullable String lastStep;
  private volatile boolean continuing;

  PromptState(Selection selection, List<Command> commands) {
    dispatcher = new Dispatcher(commands);
    timeline = selection.timeline();
    options = new Options(selection.session());
    queue = new CommandQueue(selection);
  }

  public Options options() {
    return options;
  }

  public Listing listing() {
    return listing;
  }

  public History history() {
    return history;
  }

  public BreakpointLines breakpointLines() {
    return breakpointLines;
  }

  public Hooks hooks() {
    return hooks;
  }

  /** What each alias stands for, sorted by name. */
  public Map<String, String> aliases() {
    return aliases;
  }

  public Dispatcher dispatcher() {
    return dispatcher;
  }

  public CommandQueue queue() {
    return queue;
  }

  /** Makes an empty line repeat this command. */
  public void repeatOnEnter(String command) {
    lastStep = command;
  }

  public PendingEvaluations expressions() {
    return expressions;
  }

  @Nullable String lastStep() {
    return lastStep;
  }

  /** Whether the lines so far are only the start of a command. */
  public boolean isContinuing() {
    return continuing;
  }

  void setContinuing(boolean continuing) {
    this.continuing = continuing;
  }

  String text(Status status) {
    if (continuing) {
      return "  cont: ";
    }
    if (timeline.filter(Timeline::isPast).isPresent()) {
      return "  past DB<" + history.nextNumber() + "> ";
    }
    int depth = 1 + (status instanceof Status.Stopped stopped ? stopped.info().nesting() : 0);
    return "  DB" + "<".repeat(depth) + history.nextNumber() + ">".repeat(depth) + " ";
  }
}
