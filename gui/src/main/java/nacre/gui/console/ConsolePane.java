package nacre.gui.console;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import javafx.application.Platform;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import nacre.core.command.LineInput;
import nacre.core.commandline.CommandLine;
import nacre.core.commandline.Completion;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.system.FaultLog;
import nacre.gui.pane.Background;
import nacre.gui.pane.Controls;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.workbench.Workbench;

/** Takes the commands of the terminal, and any Perl, with history and completion. */
public final class ConsolePane extends BorderPane {
  private static final int MOST_HISTORY = 200;
  private static final int MOST_CANDIDATES = 100;
  private static final String HINT = "Perl or a command; h for help";
  private static final String HINT_TO_GO_ON = "The rest of the command; Esc gives it up";

  private final Workbench bench;
  private final Transcript transcript;
  private final ConsoleResults results;
  private final InputLine input = Controls.field(new InputLine(), "console-input", HINT);
  private final Executor reads = Background.executor("complete");
  private final List<String> history = new ArrayList<>();
  private final AtomicBoolean logging = new AtomicBoolean();
  private int recalled;
  private String draft = "";

  public ConsolePane(Workbench bench) {
    this.bench = bench;
    transcript =
        new Transcript(
            bench.host(),
            "console",
            "Console",
            "Type Perl below to see its value in the chosen frame.");
    input.getStyleClass().add("code");
    input.setOnAction(event -> enter());
    input.addEventFilter(KeyEvent.KEY_PRESSED, this::pressed);
    results = new ConsoleResults(bench.host(), transcript, input::requestFocus);
    setCenter(results);
    addEventFilter(
        KeyEvent.KEY_PRESSED,
        key -> {
          if (key.getCode() == KeyCode.UP && key.isAltDown()) {
            key.consume();
            results.openEarlier();
          }
        });
    KeyedMenu menu = new KeyedMenu();
    menu.add(
        "Open Result",
        "Alt+Up",
        "Open the last result as a tree, and then those before it.",
        results::canOpen,
        results::openEarlier);
    HBox tools = Controls.tools(input);
    menu.install(tools);
    bench.host().evaluationRequests().listen(this::evaluate);
    bench.host().commandRequests().listen(this::run);
    setBottom(tools);
    bench
        .runner()
        .consoleText()
        .listen(
            said -> transcript.write(said.style().name().toLowerCase(Locale.ROOT), said.text()));
    bench.host().streams().listen(this::logged);
    bench.runner().commands().addListener((property, before, now) -> showHint());
    bench.host().session().addListener((property, before, now) -> now.ifPresent(this::adopt));
  }

  @Override
  public void requestFocus() {
    input.requestFocus();
  }

  private void logged(SessionEvent event) {
    if (event instanceof SessionEvent.Reported && !logging.getAndSet(true)) {
      Platform.runLater(
          () -> {
            logging.set(false);
            bench.dock().drawAttention("console");
          });
    }
  }

  private void adopt(Session session) {
    bench.runner().commandLine().ifPresent(prompt -> prompt.onResult(results::add));
    transcript.clear();
    showHint();
    history.clear();
    history.addAll(bench.preferences().profile(session.origin()).history());
    recalled = history.size();
  }

  private boolean isContinuing() {
    return bench.runner().commandLine().filter(CommandLine::isContinuing).isPresent();
  }

  private void showHint() {
    input.setPromptText(isContinuing() ? HINT_TO_GO_ON : HINT);
  }

  private void enter() {
    String line = input.lines();
    input.clear();
    if (bench.host().status().get() instanceof Status.Running) {
      bench.host().report("Input for the program is typed in the Output pane.");
    }
    transcript.follow();
    results.expect("");
    bench.runner().execute(line);
    if (line.strip().length() > 1) {
      history.remove(line);
      history.add(line);
      history.subList(0, Math.max(0, history.size() - MOST_HISTORY)).clear();
      List<String> kept = List.copyOf(history);
      bench
          .host()
          .session()
          .get()
          .ifPresent(
              session ->
                  bench
                      .preferences()
                      .updateProfile(session.origin(), profile -> profile.withHistory(kept)));
    }
    recalled = history.size();
  }

  /** After a link to a step, the answer that has the link stays in view. */
  private void run(String command) {
    bench.dock().show("console");
    if (!command.startsWith("back ")) {
      transcript.follow();
    }
    bench.runner().execute(command);
  }

  private void evaluate(String selected) {
    bench.dock().show("console");
    bench
        .runner()
        .commandLine()
        .ifPresent(
            prompt ->
                Background.run(
                    reads,
                    () -> asPerl(prompt, selected),
                    line -> {
                      transcript.follow();
                      results.expect(line);
                      bench.runner().execute(line);
                    },
                    failure -> bench.host().report(FaultLog.explain(failure))));
  }

  /** Text from the source is always Perl, even where a typed line would be a command. */
  private static String asPerl(CommandLine prompt, String selected) {
    String perl = selected.replaceFirst("[;,\\s]+\\z", "");
    boolean misread =
        perl.isEmpty()
            || perl.startsWith("#")
            || perl.startsWith("!")
            || perl.endsWith("\\")
            || prompt.isCommand(perl);
    return misread ? "do { " + perl + (perl.contains("#") ? "\n}" : " }") : perl;
  }

  private void pressed(KeyEvent key) {
    if (key.getCode() == KeyCode.UP || key.getCode() == KeyCode.DOWN) {
      recall(key.getCode() == KeyCode.UP ? -1 : 1);
    } else if (key.getCode() == KeyCode.TAB && !key.isShiftDown() && !input.getText().isEmpty()) {
      complete();
    } else if (key.getCode() == KeyCode.ESCAPE && isContinuing()) {
      input.clear();
      bench.runner().execute(LineInput.CANCEL);
    } else if (key.getCode() == KeyCode.L && key.isShortcutDown()) {
      transcript.clear();
    } else {
      return;
    }
    key.consume();
  }

  private void recall(int step) {
    if (recalled == history.size()) {
      draft = input.lines();
    }
    recalled = Math.max(0, Math.min(history.size(), recalled + step));
    input.setLines(recalled == history.size() ? draft : history.get(recalled));
    input.end();
  }

  private void complete() {
    String line = input.getText();
    int cursor = input.getCaretPosition();
    bench
        .runner()
        .commandLine()
        .ifPresent(
            prompt ->
                Background.run(
                    reads,
                    () -> prompt.complete(line, cursor),
                    found -> {
                      if (input.getText().equals(line)) {
                        offer(found, cursor);
                      }
                    },
                    failure -> bench.host().report(FaultLog.explain(failure))));
  }

  /** As a shell does: fills in what all the candidates share, or else lists them. */
  private void offer(Completion found, int cursor) {
    List<String> candidates = found.candidates();
    String shared = candidates.stream().reduce(ConsolePane::sharedStart).orElse("");
    if (shared.length() > cursor - found.start()) {
      input.replaceText(found.start(), cursor, shared);
    } else if (candidates.size() > 1) {
      String listed = candidates.stream().limit(MOST_CANDIDATES).collect(Collectors.joining("  "));
      transcript.follow();
      transcript.write("note", listed + (candidates.size() > MOST_CANDIDATES ? "  …\n" : "\n"));
    }
  }

  private static String sharedStart(String one, String other) {
    int mismatch = Arrays.mismatch(one.toCharArray(), other.toCharArray());
    return mismatch < 0 ? one : one.substring(0, mismatch);
  }
}
