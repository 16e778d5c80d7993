package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import nacre.cli.dap.Handles.Place;
import nacre.core.command.Console;
import nacre.core.command.FrontEnd;
import nacre.core.commandline.CommandLine;
import nacre.core.commandline.Completion;
import nacre.core.session.Session;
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
  private final Handles handles;
  private final Map<Thread, StringBuilder> answers = new ConcurrentHashMap<>();
  private @Nullable CommandLine commands;
  private @Nullable Integer editorsFrame;
  private boolean failed;

  DebugConsole(Client client, Handles handles) {
    this.client = client;
    this.handles = handles;
  }

  void open(Session session, FrontEnd host, boolean readStartup) {
    if (commands != null) {
      commands.close();
    }
    commands = new CommandLine(session, (style, text) -> write(session, style, text), host);
    if (readStartup) {
      commands.readStartup();
    }
  }

  boolean isCommand(String line) {
    return commands().isCommand(line);
  }

  String run(String line, @Nullable Integer frameId) {
    frame(frameId);
    StringBuilder text = new StringBuilder();
    answers.put(Thread.currentThread(), text);
    failed = false;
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

  /** The frame that was chosen last, whether in the editor or with {@code up} and {@code down}. */
  Place frame(@Nullable Integer frameId) {
    Place place = handles.frame(frameId);
    Session session = handles.session(place);
    if (!Objects.equals(frameId, editorsFrame) && place.frame() != session.selectedFrame()) {
      session.selectFrame(place.frame());
    }
    editorsFrame = frameId;
    return new Place(place.thread(), session.selectedFrame());
  }

  void warn(String warning) {
    client.connection.output(OutputEventArgumentsCategory.CONSOLE, PerlText.printable(warning));
  }

  CompletionsResponse complete(CompletionsArguments request) {
    frame(request.getFrameId());
    String[] lines = Client.required(request.getText(), "text").split("\n", -1);
    int row = request.getLine() == null ? 1 : client.lineIn(request.getLine());
    String line = lines[Math.max(0, Math.min(row, lines.length) - 1)];
    int cursor = Math.max(0, Math.min(request.getColumn() - client.firstColumn(), line.length()));
    Completion completion = commands().complete(line, cursor);
    List<CompletionItem> items = new ArrayList<>();
    for (String candidate : completion.candidates()) {
      CompletionItem item = new CompletionItem();
      item.setLabel(candidate);
      item.setStart(completion.start() + client.firstColumn());
      item.setLength(cursor - completion.start());
      items.add(item);
    }
    CompletionsResponse response = new CompletionsResponse();
    response.setTargets(items.toArray(CompletionItem[]::new));
    return response;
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
