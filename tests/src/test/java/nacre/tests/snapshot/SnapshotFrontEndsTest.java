package nacre.tests.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javafx.scene.input.KeyCode;
import nacre.cli.dap.DebugAdapter;
import nacre.core.system.Threads;
import nacre.gui.WindowRequest;
import nacre.tests.Product;
import nacre.tests.window.DebugWindow;
import org.eclipse.lsp4j.debug.ConfigurationDoneArguments;
import org.eclipse.lsp4j.debug.DisconnectArguments;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.NextArguments;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SourceArguments;
import org.eclipse.lsp4j.debug.StackFrame;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StoppedEventArguments;
import org.eclipse.lsp4j.debug.launch.DSPLauncher;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A snapshot in the window and in an editor. */
class SnapshotFrontEndsTest implements IDebugProtocolClient {
  @TempDir Path folder;
  private final CompletableFuture<StoppedEventArguments> stop = new CompletableFuture<>();

  @Override
  public void stopped(StoppedEventArguments event) {
    stop.complete(event);
  }

  @Test
  void theWindowShowsItInTheSamePanes() {
    try (DebugWindow window = new DebugWindow(folder, WindowRequest.of(null))) {
      window.robot().interact(() -> window.bench().browse(DamagedFilesTest.SAMPLE));
      window
          .stoppedAt("orders.pl:15")
          .shows("#status", "No price for pear")
          .shows("#stack", "total");
      window.shows("#lexicals", "$self = Order", "pear").shows("#graph", "items");
      window.command("objects").shows("#console", "Order");
      window.robot().interact(() -> window.bench().dock().focus("memory"));
      window.click("#memory-pane", "Classes").shows("#memory", "Order", "2 objects");
      window.until(
          () ->
              assertThat(Stream.of("continue", "step-over", "save-snapshot"))
                  .noneMatch(id -> window.bench().actions().get(id).isEnabled()));
    }
  }

  @Test
  void theWindowSavesOneOfALiveStop() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $n = 5;\n1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.until(
          () -> assertThat(window.bench().actions().get("save-snapshot").isEnabled()).isTrue());
      window.command("snapshot s.nacre");
      window.robot().interact(() -> window.bench().browse(folder.resolve("s.nacre")));
      window
          .shows("#status", "This is a snapshot")
          .stoppedAt("main.pl:2")
          .shows("#lexicals", "$n = 5");
    }
  }

  @Test
  void anEditorOpensOne() throws Exception {
    ExecutorService reading = Executors.newCachedThreadPool(Threads.named("editor"));
    Pipe requests = Pipe.open();
    Pipe answers = Pipe.open();
    reading.execute(
        () ->
            DebugAdapter.serve(
                Channels.newInputStream(requests.source()),
                Channels.newOutputStream(answers.sink())));
    Launcher<IDebugProtocolServer> launcher =
        DSPLauncher.createClientLauncher(
            this,
            Channels.newInputStream(answers.source()),
            Channels.newOutputStream(requests.sink()),
            reading,
            null);
    launcher.startListening();
    IDebugProtocolServer adapter = launcher.getRemoteProxy();
    InitializeRequestArguments editor = new InitializeRequestArguments();
    editor.setAdapterID("nacre");
    get(adapter.initialize(editor));
    get(adapter.launch(Map.of("snapshot", DamagedFilesTest.SAMPLE.toString())));
    SetExceptionBreakpointsArguments filters = new SetExceptionBreakpointsArguments();
    filters.setFilters(new String[] {"uncaught"});
    get(adapter.setExceptionBreakpoints(filters));
    get(adapter.configurationDone(new ConfigurationDoneArguments()));
    assertThat(get(stop).getText()).isEqualTo("No price for pear");

    StackTraceArguments thread = new StackTraceArguments();
    thread.setThreadId(get(stop).getThreadId());
    StackFrame top = get(adapter.stackTrace(thread)).getStackFrames()[0];
    SourceArguments source = new SourceArguments();
    source.setSource(top.getSource());
    assertThat(get(adapter.source(source)).getContent().lines().toList().get(top.getLine() - 1))
        .contains("No price for");
    EvaluateArguments hover = new EvaluateArguments();
    hover.setExpression("$item");
    hover.setFrameId(top.getId());
    assertThat(get(adapter.evaluate(hover)).getResult()).contains("name: 'pear'");
    NextArguments next = new NextArguments();
    next.setThreadId(thread.getThreadId());
    assertThatThrownBy(() -> get(adapter.next(next))).hasMessageContaining("this is a snapshot");
    assertThat(get(adapter.evaluate(hover)).getResult()).contains("name: 'pear'");
    get(adapter.disconnect(new DisconnectArguments()));
  }

  private static <T> T get(CompletableFuture<T> answer) throws Exception {
    return answer.get(Product.DEADLINE.toSeconds(), TimeUnit.SECONDS);
  }
}
