package nacre.gui.breakpoint;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.animation.PauseTransition;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import javafx.util.Duration;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.selection.Selection;
import nacre.core.session.SessionEvent;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Controls;
import nacre.gui.pane.InlineBox;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.PaneHost;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import org.kordamp.ikonli.codicons.Codicons;

/** The breakpoints, and the switches for stopping at exceptions, warnings and failing tests. */
public final class BreakpointsPane extends BorderPane {

  private final Workbench bench;
  private final PaneHost host;
  private final ListView<Breakpoint> list = new ListView<>();
  private final Map<Site.Kind, BooleanProperty> caught = new EnumMap<>(Site.Kind.class);
  private final FlowPane switches = new FlowPane(Controls.label("Stop at", "hint"));
  private final PauseTransition soon = new PauseTransition(Duration.millis(40));

  public BreakpointsPane(Workbench bench) {
    this.bench = bench;
    this.host = bench.host();
    list.setId("breakpoints");
    list.setAccessibleText("Breakpoints");
    list.setCellFactory(view -> new BreakpointCell());
    list.setPlaceholder(
        Controls.label("Click beside a line, or press F9, to set a breakpoint.", "empty-state"));
    list.setOnMouseClicked(
        click -> selected().ifPresent(click.getClickCount() == 2 ? this::edit : this::goTo));
    KeyedMenu menu = new KeyedMenu();
    item(menu, "Go to Source", "Enter", "Open the breakpoint's line.", this::goTo);
    item(menu, "Edit…", "F2", "Set its condition, hit count or log message.", this::edit);
    item(
        menu,
        "Enable or Disable",
        "Space",
        "Switch it off or on, and keep it in the list.",
        this::switchOnOrOff);
    item(
        menu,
        "Delete",
        "Delete",
        "Remove the breakpoint.",
        each -> host.act(selection -> selection.session().breakpoints().remove(each.id())));
    menu.install(list);
    addActions();
    setTop(switches);
    setCenter(list);
    // A log point in a loop changes its count faster than a list can be drawn.
    soon.setOnFinished(event -> refresh());
    host.events()
        .listen(
            event -> {
              if (event instanceof SessionEvent.BreakpointsChanged) {
                soon.play();
              }
            });
    host.session().addListener((property, before, now) -> refresh());
  }

  @Override
  public void requestFocus() {
    list.requestFocus();
  }

  private void addActions() {
    switches.getStyleClass().addAll("pane-tools", "switches");
    bench
        .actions()
        .add(
            Actions.Heading.BREAKPOINTS,
            event(
                Site.Kind.UNCAUGHT,
                "uncaught",
                "Stop at Uncaught Exceptions",
                "Stop at a die that nothing is waiting to catch."),
            event(
                Site.Kind.ESCAPE,
                "escape",
                "Stop at Escaping Exceptions",
                "Stop at a die that none of your own code is waiting to catch, even if a framework is."),
            event(
                Site.Kind.DIE,
                "die",
                "Stop at Every die",
                "Stop at each exception, even inside an eval."),
            event(Site.Kind.WARN, "warn", "Stop at Warnings", "Stop at each warning."),
            event(
                Site.Kind.FAIL,
                "fail",
                "Stop at Failing Tests",
                "Stop at an assertion of Test::More or Test2 that fails."),
            filter(),
            new Action(
                    "delete-breakpoints",
                    "Delete All Breakpoints",
                    "Empty the list of breakpoints.",
                    this::deleteAll)
                .enabledWhen(bench.hasProgram()));
  }

  private void item(
      KeyedMenu menu, String name, String key, String tip, Consumer<Breakpoint> work) {
    menu.add(name, key, tip, () -> selected().isPresent(), () -> selected().ifPresent(work));
  }

  private Optional<Breakpoint> selected() {
    return Optional.ofNullable(list.getSelectionModel().getSelectedItem());
  }

  private Action event(Site.Kind kind, String word, String name, String tip) {
    BooleanProperty on = new SimpleBooleanProperty();
    caught.put(kind, on);
    Action action =
        new Action(
                "catch-" + word,
                name,
                tip,
                () -> host.act(selection -> switchEvent(selection, kind)))
            .checkedWhen(on)
            .enabledWhen(bench.hasProgram());
    CheckBox box = new CheckBox(word);
    box.setId("catch-" + word);
    box.setAccessibleText(name);
    Controls.explainOnHover(box, () -> tip);
    box.setOnAction(event -> action.run());
    on.addListener((property, before, now) -> box.setSelected(now));
    switches.getChildren().add(box);
    return action;
  }

  private Action filter() {
    Action action =
        new Action(
                "catch-filter",
                "Stop at Some Exceptions…",
                "Stop only for a class of exception, or for a message or test name that matches a pattern.",
                () -> FilterDialog.show(bench))
            .enabledWhen(bench.hasProgram());
    Button button = Controls.iconButton(Codicons.FILTER, action.name(), action::run);
    button.setId("catch-filter");
    switches.getChildren().add(button);
    return action;
  }

  private static void switchEvent(Selection selection, Site.Kind kind) {
    List<Breakpoint> set =
        selection.session().breakpoints().all().stream()
            .filter(each -> isSwitch(each) && each.rule().site().kind() == kind)
            .toList();
    set.forEach(each -> selection.session().breakpoints().remove(each.id()));
    if (set.isEmpty()) {
      selection.session().breakpoints().add(BreakpointRule.at(Site.of(kind, "")));
    }
  }

  /** A catch with a filter or a condition is more than its switch can show, so it is listed. */
  private static boolean isSwitch(Breakpoint breakpoint) {
    Site.Kind kind = breakpoint.rule().site().kind();
    return FilterDialog.EVENTS.contains(kind)
        && breakpoint.rule().equals(BreakpointRule.at(Site.of(kind, "")));
  }

  private void refresh() {
    List<Breakpoint> all =
        host.session().get().map(session -> session.breakpoints().all()).orElse(List.of());
    caught.forEach(
        (kind, on) ->
            on.set(
                all.stream()
                    .anyMatch(each -> isSwitch(each) && each.rule().site().kind() == kind)));
    int chosen = list.getSelectionModel().getSelectedIndex();
    list.getItems().setAll(all.stream().filter(each -> !isSwitch(each)).toList());
    list.getSelectionModel().select(Math.min(chosen, list.getItems().size() - 1));
  }

  private void deleteAll() {
    host.act(
        selection ->
            selection.session().breakpoints().all().stream()
                .filter(each -> !isSwitch(each))
                .forEach(each -> selection.session().breakpoints().remove(each.id())));
  }

  private void goTo(Breakpoint breakpoint) {
    Site site = breakpoint.rule().site();
    if (breakpoint.placement().file() != null) {
      host.showSource(breakpoint.placement().file(), breakpoint.placement().line());
    } else if (site.kind() == Site.Kind.LINE) {
      host.showSource(site.name(), site.line());
    }
  }

  private void edit(Breakpoint breakpoint) {
    BreakpointDialog.edit(bench, breakpoint, false);
  }

  private void switchOnOrOff(Breakpoint breakpoint) {
    BreakpointRule rule = breakpoint.rule();
    host.act(
        selection ->
            selection
                .session()
                .breakpoints()
                .change(breakpoint.id(), rule.switched(!rule.enabled())));
  }

  private final class BreakpointCell extends ListCell<Breakpoint> {
    private final CheckBox enabled = new CheckBox();
    private final BreakpointMark mark = new BreakpointMark();
    private final Label place = Controls.label("", "row-name");
    private final Label hits = Controls.label("", "row-note");
    private final Label details = Controls.label("", "frame-call");
    private final VBox lines =
        new VBox(new InlineBox(enabled, mark, place, hits), new InlineBox(details));

    BreakpointCell() {
      setPrefWidth(0);
      enabled.setFocusTraversable(false);
      enabled.setAccessibleText("Enabled");
      enabled.setOnAction(event -> switchOnOrOff(getItem()));
      lines.getChildren().get(1).managedProperty().bind(details.textProperty().isNotEmpty());
      lines.prefWidthProperty().bind(widthProperty().subtract(16));
      Controls.explainOnHover(this, this::getAccessibleText);
    }

    @Override
    protected void updateItem(Breakpoint breakpoint, boolean empty) {
      super.updateItem(breakpoint, empty);
      setGraphic(empty ? null : lines);
      setAccessibleText(empty ? null : BreakpointText.describe(breakpoint));
      if (!empty) {
        enabled.setSelected(breakpoint.rule().enabled());
        mark.show(breakpoint);
        place.setText(BreakpointText.place(breakpoint));
        hits.setText(BreakpointText.hits(breakpoint));
        details.setText(BreakpointText.details(breakpoint));
      }
    }
  }
}
