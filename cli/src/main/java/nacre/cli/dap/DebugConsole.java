package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import nacre.cli.dap.Handles.Place;
import nacre.core.command.Console;
import nacre.core.command.FrontEnd;
import nacre.core.commandline.CommandLine;
import nacre.core.commandline.Completion;
import nacre.core.selection.Selection;
import nacre.core.selection.SelectionEvent;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Target;
import nacre.core.value.PerlText;
import nacre.protocol.data.Setting;
import org.eclipse.lsp4j.debug.CompletionItem;
import org.eclipse.lsp4j.debug.CompletionsArguments;
import org.eclipse.lsp4j.debug.CompletionsResponse;
import org.eclipse.lsp4j.debug.OutputEventArgumentsCategory;
import org.jspecify.annotations.Nullable;

/** Nacre's commands in the editor's console. What one writes is the answer to its request. */
final class DebugConsole {
  private final Client client;
  private final Debuggee debuggee;
  private final Handles handles;
  private final Map<Thread, StringBuilder> answers = new ConcurrentHashMap<>();
  private @Nullable CommandLine commands;
  private @Nullable Integer editorsFrame;
  private boolean failed;

  /** The thread that a command has turned to, for as long as the editor stays on its frame. */
  private @Nullable Target chosen;

  private volatile boolean editorDrives = true;

  DebugConsole(Client client, Debuggee debuggee, Handles handles) {
    this.debuggee = debuggee;
    this.client = client;
    this.handles = handles;
  }

  void open(Selection selection, FrontEnd host, boolean readStartup) {
    if (commands != null) {
      commands.close();
    }
    commands =
        new CommandLine(selection, (style, text) -> write(selection.session(), style, text), host);
    chosen = null;
    selection.subscribe(this::noteChoice);
    if (readStartup) {
      commands.readStartup();
    }
  }

  /** The command or Perl that a line completes; none while more lines are needed. */
  Optional<String> gather(String line) {
    return commands().gather(line);
  }

  boolean isContinuing() {
    return commands().isContinuing();
  }

  /** The editor moves its own breakpoints when a file changes, but not those that commands set. */
  void followEdits() {
    commands().followEdits();
  }

  boolean isCommand(String line) {
    return commands().isCommand(line);
  }

  String run(String line, @Nullable Integer frameId) {
    frame(frameId);
    StringBuilder text = new StringBuilder();
    answers.put(Thread.currentThread(), text);
    failed = false;
    editorDrives = false;
    try {
      commands().execute(line);
    } finally {
      answers.remove(Thread.currentThread());
    }
    if (failed) {
      throw mistake(text.toString().stripTrailing());
    }
    return text.toString().stripTrailing();
  }

  /**
   * The frame that was chosen last, whether in the editor or with a command such as {@code up} or
   * {@code target}.
   */
  Place frame(@Nullable Integer frameId) {
    boolean editorStayed = Objects.equals(frameId, editorsFrame);
    if (editorStayed && frameId != null && chosen != null && debuggee.targets().contains(chosen)) {
      return new Place(chosen.id(), debuggee.select(chosen.id()).frame());
    }
    chosen = null;
    Place place = handles.frame(frameId);
    boolean wasSelected = debuggee.selected() == place.thread();
    Selection selection = debuggee.select(place.thread());
    if (!(editorStayed && wasSelected) && place.frame() != selection.frame()) {
      selection.selectFrame(place.frame());
    }
    editorsFrame = frameId;
    return new Place(place.thread(), selection.frame());
  }

  void editorResumes() {
    editorDrives = true;
  }

  /** Whether the program was last moved by one of the editor's requests, and not by a command. */
  boolean isEditorDriving() {
    return editorDrives;
  }

  void warn(String warning) {
    client.connection.output(OutputEventArgumentsCategory.CONSOLE, PerlText.printable(warning));
  }

  CompletionsResponse complete(CompletionsArguments request) {
    frame(request.getFrameId());
    String[] lines = Client.required(request.getText(), "text").split("\n", -1);
    int row = request.getLine() == null ? 1 : client.lineIn(request.getLine());
    int index = Math.max(0, Math.min(row, lines.length) - 1);
    String line = lines[index];
    int cursor = Math.max(0, Math.min(request.getColumn() - client.firstColumn(), line.length()));
    int lineStart = Stream.of(lines).limit(index).mapToInt(before -> before.length() + 1).sum();
    Completion completion = commands().complete(line, cursor);
    List<CompletionItem> items = new ArrayList<>();
    for (String candidate : completion.candidates()) {
      CompletionItem item = new CompletionItem();
      item.setLabel(candidate);
      item.setStart(client.completionStartOut(lineStart + completion.start()));
      item.setLength(cursor - completion.start());
      items.add(item);
    }
    CompletionsResponse response = new CompletionsResponse();
    response.setTargets(items.toArray(CompletionItem[]::new));
    return response;
  }

  /** A choice is told on the thread that made it, so the selection's own turns do not count. */
  private void noteChoice(SessionEvent event) {
    if (event instanceof SelectionEvent.TargetSelected selected
        && answers.containsKey(Thread.currentThread())) {
      chosen = selected.target();
    }
  }

  private CommandLine commands() {
    if (commands == null) {
      throw mistake("No program has been started.");
    }
    return commands;
  }

  /** The editor shows where each stop is, so that line is left out, unless tracing is on. */
  private void write(Session session, Console.Style style, String text) {
    StringBuilder collecting = answers.get(Thread.currentThread());
    if (collecting != null) {
      collecting.append(text);
      failed |= style == Console.Style.ERROR;
    } else if (style != Console.Style.LOCATION || session.settings().isOn(Setting.TRACE)) {
      client.connection.output(OutputEventArgumentsCategory.CONSOLE, text);
    }
  }
}
