package nacre.gui.run;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.control.Label;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.stage.DirectoryChooser;
import javafx.stage.FileChooser;
import nacre.core.launch.ExternalCommand;
import nacre.core.launch.Launch;
import nacre.core.preferences.RunSettings;
import nacre.core.session.Origin;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Form;
import nacre.gui.pane.Modal;
import nacre.gui.pane.SourceLine;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.DebugException;
import org.kordamp.ikonli.codicons.Codicons;

/** Asks how a program or a command is to be run, and runs it so. */
final class RunDialog {
  private final Workbench bench;
  private final Launch launch;
  private final boolean isCommand;
  private final TextField command =
      Controls.field("run-command", "Such as prove -l t, make test or plackup");
  private final TextField arguments =
      Controls.field("run-arguments", "As in a shell: --name 'two words'");
  private final TextField directory = Controls.field("run-directory", "Folder");
  private final TextField includes =
      Controls.field("run-includes", "Folders to put in front of @INC");
  private final TextField perl = Controls.field("run-perl", "perl");
  private final TextField switches = Controls.field("run-switches", "Such as -w -T -MCarp=verbose");
  private final TextArea environment = new TextArea();
  private final Label problem = Controls.label("", "form-problem");

  /**
   * @param isCommand whether the program and its arguments are a command, whose perls are debugged
   */
  RunDialog(Workbench bench, Launch launch, boolean isCommand) {
    this.isCommand = isCommand;
    this.bench = bench;
    this.launch = launch;
  }

  void show() {
    arguments.setText(ShellWords.join(launch.arguments()));
    command.setText(
        ShellWords.join(
            Stream.concat(Stream.ofNullable(launch.program()), launch.arguments().stream())
                .toList()));
    TextField first = isCommand ? command : arguments;
    directory.setText(launch.directory().toString());
    perl.setText(launch.perl());
    includes.setText(
        ShellWords.join(
            launch.switches().stream()
                .filter(RunDialog::isInclude)
                .map(word -> word.substring(2))
                .toList()));
    switches.setText(
        ShellWords.join(launch.switches().stream().filter(word -> !isInclude(word)).toList()));
    environment.setId("run-environment");
    environment.setPromptText("NAME=value, one to a line");
    environment.setPrefRowCount(3);
    environment.setPrefColumnCount(20);
    environment.setText(
        new TreeMap<>(launch.environment())
            .entrySet().stream()
                .map(each -> each.getKey() + "=" + each.getValue())
                .collect(Collectors.joining("\n")));
    environment.addEventFilter(KeyEvent.KEY_PRESSED, this::leaveOnTab);
    Form form =
        new Form()
            .row(isCommand ? "_Command" : "_Arguments", first)
            .row(
                "_Working directory",
                directory,
                Controls.iconButton(
                    Codicons.FOLDER_OPENED, "Choose a folder", this::chooseDirectory))
            .row("_Environment", environment)
            .row("_Include paths", includes)
            .row(
                "_Perl",
                perl,
                Controls.iconButton(Codicons.FOLDER_OPENED, "Choose a perl", this::choosePerl))
            .row("Perl's _switches", switches)
            .under(problem);
    String name = new SourceLine(Objects.requireNonNullElse(launch.program(), "-e"), 0).baseName();
    new ThemedDialog(bench.root(), isCommand ? "Run a Command" : "Run " + name)
        .add(form)
        .dismiss("Cancel")
        .accept("Run", this::run)
        .show(first);
  }

  private static boolean isInclude(String word) {
    return word.startsWith("-I") && word.length() > 2;
  }

  private void leaveOnTab(KeyEvent key) {
    if (key.getCode() == KeyCode.TAB && !key.isShiftDown()) {
      key.consume();
      includes.requestFocus();
    }
  }

  private void chooseDirectory() {
    DirectoryChooser chooser = new DirectoryChooser();
    chooser.setTitle("Working Directory");
    File now = new File(directory.getText());
    chooser.setInitialDirectory(now.isDirectory() ? now.getAbsoluteFile() : null);
    Modal.choose(directory.getScene().getWindow(), chooser::showDialog)
        .map(File::getPath)
        .ifPresent(directory::setText);
  }

  private void choosePerl() {
    FileChooser chooser = new FileChooser();
    chooser.setTitle("Choose a Perl");
    Modal.choose(perl.getScene().getWindow(), chooser::showOpenDialog)
        .map(File::getPath)
        .ifPresent(perl::setText);
  }

  private boolean run() {
    try {
      Launch chosen = chosen();
      if (isCommand) {
        ExternalCommand.check(chosen);
      }
      // Not now: this dialog is to be gone before one about unsaved edits can come.
      Platform.runLater(() -> bench.leave(() -> start(chosen)));
      return true;
    } catch (IllegalArgumentException | DebugException e) {
      problem.setText(e.getMessage());
      return false;
    }
  }

  private void start(Launch chosen) {
    if (isCommand) {
      bench.runner().runCommand(chosen, List.of(), true);
    } else {
      bench
          .preferences()
          .updateProfile(
              new Origin.Launched(chosen), profile -> profile.withRun(RunSettings.of(chosen)));
      bench.runner().reopen(chosen);
    }
  }

  private Launch chosen() {
    Path folder = launch.directory().resolve(directory.getText().strip()).normalize();
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException("There is no folder " + folder + ".");
    }

    List<String> words =
        new ArrayList<>(ShellWords.split((isCommand ? command : arguments).getText()));
    if (isCommand && words.isEmpty()) {
      throw new IllegalArgumentException("Type the command to run.");
    }
    String program = isCommand ? words.remove(0) : launch.programFrom(folder);
    return new Launch(
        perl.getText().isBlank() ? "perl" : perl.getText().strip(),
        Stream.concat(
                ShellWords.split(includes.getText()).stream().map(path -> "-I" + path),
                ShellWords.split(switches.getText()).stream())
            .toList(),
        program,
        words,
        folder,
        variables(),
        launch.streams());
  }

  private Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>();
    for (String line : environment.getText().lines().filter(each -> !each.isBlank()).toList()) {
      int equals = line.indexOf('=');
      if (equals < 0 || !line.substring(0, equals).strip().matches("\\S+")) {
        throw new IllegalArgumentException("Write the environment as NAME=value, not: " + line);
      }
      variables.put(line.substring(0, equals).strip(), line.substring(equals + 1));
    }
    return variables;
  }
}
