package nacre.gui.start;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import nacre.core.value.PerlText;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Controls;
import nacre.gui.workbench.Workbench;
import org.kordamp.ikonli.codicons.Codicons;
import org.kordamp.ikonli.javafx.FontIcon;

/** What the window shows while no program is open. */
public final class StartScreen extends ScrollPane {
  private final Workbench bench;
  private final Button open =
      new Button("Open a Perl Program…", new FontIcon(Codicons.FOLDER_OPENED));

  StartScreen(Workbench bench) {
    this.bench = bench;
    open.setId("start-open");
    open.getStyleClass().add("accent");
    open.setOnAction(event -> bench.actions().get("open").run());
    Label drop = Controls.label("or drop a file on this window.", "hint");
    Button listen = new Button("Listen for Programs…", new FontIcon(Codicons.RADIO_TOWER));
    listen.setId("start-listen");
    listen.setOnAction(event -> bench.actions().get("listen").run());
    Button attach = new Button("Attach to Process…", new FontIcon(Codicons.PLUG));
    attach.setId("start-attach");
    attach.setOnAction(event -> bench.actions().get("attach").run());
    Button browse = new Button("Open a Snapshot or Recording…", new FontIcon(Codicons.HISTORY));
    browse.setId("start-browse");
    browse.setOnAction(event -> bench.actions().get("open-recording").run());
    HBox opening = new HBox(open, listen, attach, browse, drop);
    opening.getStyleClass().add("start-opening");
    HBox lists =
        new HBox(
            section(
                "Recent",
                recent(bench),
                StartScreen::folderOf,
                "Programs that you debug will be listed here."),
            section(
                "Samples", samples("samples"), StartScreen::summaryOf, "No samples are installed."),
            section(
                "Lessons",
                samples("samples/lessons"),
                StartScreen::summaryOf,
                "No lessons are installed."));
    lists.getStyleClass().add("start-lists");
    VBox page =
        new VBox(
            Controls.label("Nacre", "start-title"),
            Controls.label("Step through a Perl program, and see its objects.", "start-subtitle"),
            opening,
            lists,
            Controls.label(
                "F10 steps over, F11 steps in, F5 continues, and F9 sets a breakpoint.", "hint"));
    page.getStyleClass().add("start-page");
    page.setMaxHeight(USE_PREF_SIZE);
    setId("start-screen");
    setContent(new StackPane(page));
    setFitToWidth(true);
    setFitToHeight(true);
  }

  @Override
  public void requestFocus() {
    open.requestFocus();
  }

  static List<Path> recent(Workbench bench) {
    return bench.preferences().user().recent().stream()
        .flatMap(name -> TextFile.locate(Path.of(""), name).stream())
        .toList();
  }

  private VBox section(
      String title, List<Path> programs, Function<Path, String> detail, String whenEmpty) {
    VBox section = new VBox(Controls.label(title, "start-heading"));
    section.getStyleClass().add("start-section");
    if (programs.isEmpty()) {
      section.getChildren().add(Controls.label(whenEmpty, "hint"));
    }
    for (Path program : programs) {
      String name = PerlText.printable(program.getFileName().toString());
      Label more = Controls.label(PerlText.printable(detail.apply(program)), "hint");
      Button button = new Button(null, new VBox(Controls.label(name, "start-name"), more));
      button.getStyleClass().addAll("flat", "start-item");
      button.setMaxWidth(Double.MAX_VALUE);
      button.setAccessibleText(name + ", " + more.getText());
      button.setTooltip(Controls.tooltip(program.toString()));
      button.setOnAction(event -> bench.open(program));
      section.getChildren().add(button);
    }
    return section;
  }

  /** The programs in a folder of the installation. */
  private static List<Path> samples(String folder) {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("nacre.home", ""), folder))) {
      return files.filter(file -> file.toString().endsWith(".pl")).sorted().toList();
    } catch (IOException none) {
      return List.of();
    }
  }

  private static String folderOf(Path program) {
    return String.valueOf(program.getParent());
  }

  /** A sample's first sentence says what it is. */
  private static String summaryOf(Path sample) {
    return TextFile.find(sample).stream()
        .flatMap(file -> file.lines().stream())
        .filter(line -> line.startsWith("# "))
        .map(line -> line.substring(2).replaceFirst("\\. .*", "."))
        .findFirst()
        .orElse("");
  }
}
