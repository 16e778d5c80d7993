package nacre.gui.console;

import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.value.PerlText;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.CompileError;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.workbench.Workbench;
import org.kordamp.ikonli.codicons.Codicons;

/** What the program writes, and a line in which to type what it reads. */
public final class OutputPane extends BorderPane {
  private static final int MOST_COMPLAINT = 8000;

  private final Workbench bench;
  private final Transcript transcript;
  private final InputLine input =
      Controls.field(new InputLine(), "program-input", "Input for the program");
  private final BooleanProperty open = new SimpleBooleanProperty();

  /** The start of this run's standard error, which says why it did not compile. */
  private final StringBuilder compileError = new StringBuilder();

  public OutputPane(Workbench bench) {
    this.bench = bench;
    PaneHost host = bench.host();
    transcript =
        new Transcript(
            host, "output", "Output of the program", "What the program prints appears here.");
    transcript.updates().listen(shown -> bench.dock().drawAttention("output"));
    Action end =
        new Action(
                "end-input",
                "End Input",
                "Give the program end-of-file on its standard input (Ctrl+D in the input line).",
                this::endInput)
            .icon(Codicons.NO_NEWLINE)
            .enabledWhen(open);
    Action clear =
        new Action("clear-output", "Clear Output", "Empty the Output pane.", transcript::clear)
            .icon(Codicons.CLEAR_ALL)
            .enabledWhen(bench.hasProgram());
    bench.actions().add(Actions.Heading.RUN, end, clear);
    input.editableProperty().bind(open);
    input
        .promptTextProperty()
        .bind(Bindings.when(open).then("Input for the program").otherwise("Input is closed"));
    input.setOnAction(event -> send("\n"));
    input.addEventFilter(
        KeyEvent.KEY_PRESSED,
        key -> {
          if (key.getCode() == KeyCode.D && key.isControlDown()) {
            key.consume();
            end.run();
          }
        });
    setCenter(transcript);
    setBottom(Controls.tools(input, end.button(), clear.button()));
    PastOutput.install(host, this);
    host.streams().listen(this::take);
    host.session().addListener((property, before, now) -> open.set(now.isPresent()));
    host.status().addListener((property, before, now) -> ended(now));
    bench.runner().preparations().listen(session -> forget());
    bench.runner().runs().listen(session -> open.set(true));
  }

  @Override
  public void requestFocus() {
    input.requestFocus();
  }

  private void take(SessionEvent event) {
    if (event instanceof SessionEvent.Output output) {
      transcript.write(output.error() ? Transcript.ERROR : "plain", output.text());
      synchronized (compileError) {
        if (output.error() && compileError.length() < MOST_COMPLAINT) {
          compileError.append(output.text());
        }
      }
    }
  }

  private void forget() {
    transcript.clear();
    takeCompileError();
  }

  private String takeCompileError() {
    synchronized (compileError) {
      String said = compileError.toString();
      compileError.setLength(0);
      return said;
    }
  }

  private void ended(Status status) {
    if (status instanceof Status.Exited exited) {
      open.set(false);
      String said = takeCompileError();
      if (!exited.ran() && exited.code() != 0) {
        System.err.print(PerlText.printable(said));
        bench.host().compileErrors().send(CompileError.in(said));
      }
    }
  }

  private void send(String end) {
    String text = input.lines() + end;
    if (open.get() && !text.isEmpty()) {
      transcript.follow();
      transcript.write("typed", text);
      bench.host().session().get().ifPresent(session -> session.sendInput(text));
      input.clear();
    }
  }

  private void endInput() {
    send("");
    bench.host().session().get().ifPresent(Session::closeInput);
    open.set(false);
  }
}
