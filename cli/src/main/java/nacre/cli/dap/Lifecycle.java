package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.function.BiFunction;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.command.FrontEnd;
import nacre.core.reload.ReloadReport;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.debug.OutputEventArgumentsCategory;
import org.eclipse.lsp4j.debug.Source;
import org.jspecify.annotations.Nullable;

/**
 * Starts and ends the program. It starts once the editor has both said what to debug and sent its
 * breakpoints, in whichever order those come.
 */
final class Lifecycle implements FrontEnd {
  private final Client client;
  private final Debuggee debuggee;
  private final BreakpointSets breakpoints;
  private final Sources sources;
  private final EventReporter reports;
  private final DebugConsole console;
  private @Nullable Configuration configuration;
  private Runnable unsubscribe = () -> {};
  private BiFunction<Configuration, Client, Session> maker = LaunchRequest::session;
  private boolean configured;

  Lifecycle(
      Client client,
      Debuggee debuggee,
      BreakpointSets breakpoints,
      Sources sources,
      EventReporter reports,
      DebugConsole console) {
    this.client = client;
    this.debuggee = debuggee;
    this.breakpoints = breakpoints;
    this.sources = sources;
    this.reports = reports;
    this.console = console;
  }

  void begin(JsonObject arguments, BiFunction<Configuration, Client, Session> way) {
    if (configuration != null) {
      throw mistake("A program is being debugged already.");
    }
    maker = way;
    open(new Configuration(arguments));
    startIfReady();
  }

  void configurationDone() {
    if (!configured) {
      configured = true;
      startIfReady();
    }
  }

  /** What was set in the console outlasts a restart, unless the configuration has changed. */
  void restart(JsonObject arguments) {
    Selection before = debuggee.selection();
    if (arguments.get("arguments") instanceof JsonObject latest
        && !new Configuration(latest).equals(configuration)) {
      open(new Configuration(latest));
      before.close();
    }
    startIfReady();
  }

  void terminate() {
    debuggee.current().ifPresent(Selection::terminate);
    client.later(reports::ended);
  }

  @Override
  public boolean showsReturned() {
    return console.isEditorDriving();
  }

  /** An editor moves its own breakpoints, and most send them again when the file is saved. */
  @Override
  public boolean countsOnDisk(Breakpoint breakpoint, Path file) {
    return breakpoints.wasSentSince(breakpoint.id(), file.toFile().lastModified());
  }

  @Override
  public void reloaded(ReloadReport report) {
    if (!report.files().isEmpty()) {
      client.later(reports::reloaded);
    }
  }

  @Override
  public void quit() {
    client.later(reports::ended);
  }

  /** The protocol cannot open a file, but editors make a link of output that has a source. */
  @Override
  public boolean edit(Path file, int line, int lineOnDisk) {
    Source source = new Source();
    source.setName(String.valueOf(file.getFileName()));
    source.setPath(client.pathOut(file));
    OutputEventArguments output = new OutputEventArguments();
    output.setCategory(OutputEventArgumentsCategory.CONSOLE);
    output.setOutput(PerlText.printable(file + ":" + lineOnDisk) + "\n");
    output.setSource(source);
    output.setLine(client.lineOut(lineOnDisk));
    client.connection.event("output", output);
    return true;
  }

  @Override
  public void restarting() {
    client.later(reports::restarting);
  }

  /** Interrupts an expression that is being evaluated. Any thread may call this. */
  void interrupt() {
    debuggee.targets().stream()
        .filter(target -> target.status() instanceof Status.Stopped)
        .forEach(Target::pause);
  }

  /** Any thread may call this. */
  void disconnect() {
    debuggee.current().ifPresent(Selection::close);
  }

  private void open(Configuration given) {
    boolean debugging = !given.flag("noDebug", false);
    Session session = maker.apply(given, client);
    configuration = given;
    unsubscribe.run();
    debuggee.become(session);
    sources.spellAs(session.origin().directory());
    given
        .text("program")
        .map(client::pathIn)
        .map(session.origin().directory()::resolve)
        .ifPresent(sources::spellAs);
    client.offerStepBack(session.recording().isPresent());
    reports.begin(debugging);
    console.open(debuggee.selection(), this, debugging);
    unsubscribe =
        debuggee
            .selection()
            .subscribe(
                event -> {
                  if (event instanceof SessionEvent.SettingsChanged) {
                    client.offerStepBack(session.recording().isPresent());
                  }
                  reports.onEvent(event);
                });
    breakpoints.moveTo(debugging);
  }

  private void startIfReady() {
    if (configured && configuration != null) {
      reports.restarting();
      try {
        console.followEdits();
        debuggee.selection().start();
        debuggee
            .session()
            .attachInstructions()
            .ifPresent(
                how -> client.connection.output(OutputEventArgumentsCategory.CONSOLE, how.text()));
      } catch (DebugException e) {
        client.connection.output(OutputEventArgumentsCategory.STDERR, e.getMessage() + "\n");
        client.later(reports::ended);
        throw e;
      }
    }
  }
}
