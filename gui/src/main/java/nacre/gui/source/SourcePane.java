package nacre.gui.source;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Label;
import javafx.scene.control.TabPane;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.system.FaultLog;
import nacre.gui.action.Action;
import nacre.gui.breakpoint.BreakpointPersistence;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Background;
import nacre.gui.pane.Controls;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Signal;
import nacre.gui.pane.SourceLine;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.Location;
import nacre.protocol.data.SourceFile;
import org.jspecify.annotations.Nullable;

/** The open sources as tabs, with the chosen frame's statement in view. */
final class SourcePane extends BorderPane {
  private static final int MOST_TABS = 12;
  private static final long WATCH_MILLIS = 1000;

  private final Workbench bench;
  private final PaneHost host;
  private final Documents documents;
  private final CurrentLineTracker tracker;
  private final TabPane tabs = new TabPane();
  private final ObjectProperty<Optional<SourceTab>> front =
      new SimpleObjectProperty<>(Optional.empty());
  private final Signal<SourceTab> opened = new Signal<>();
  private final Executor executor = Background.executor("source");
  private final DelayedTask watch = new DelayedTask(this::checkDisk);
  private final StackPane layers;
  private final PlaceHistory history = new PlaceHistory(this);

  /** The tabs, from the one that has been out of sight longest. */
  private final Set<SourceTab> shown = new LinkedHashSet<>();

  SourcePane(Workbench bench, BreakpointPersistence persistence) {
    this.bench = bench;
    this.host = bench.host();
    this.documents = new Documents(persistence);
    this.tracker = new CurrentLineTracker(host, this, documents);
    tabs.setId("sources");
    tabs.setAccessibleText("Source files");
    tabs.addEventFilter(MouseEvent.MOUSE_MOVED, moved -> all().forEach(SourceTab::explain));
    tabs.getTabs().subscribe(this::distinguishTitles);
    tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.ALL_TABS);
    tabs.getSelectionModel()
        .selectedItemProperty()
        .addListener((property, old, now) -> turnTo((SourceTab) now));
    Label placeholder =
        Controls.label("No source is open. Go > Quick Open finds a file or sub.", "empty-state");
    placeholder.visibleProperty().bind(Bindings.isEmpty(tabs.getTabs()));
    layers = new StackPane(tabs, placeholder);
    layers.setMinSize(0, 0);
    setCenter(layers);
    host.sourceRequests().listen(this::goTo);
    bench.runner().edits().listen(place -> open(place, tab -> bench.dock().focus("source")));
    host.events().listen(this::take);
    host.session().addListener((property, before, now) -> adopt(now));
    bench.runner().preparations().listen(session -> documents.beginRun());
    bench.runner().runs().listen(this::beginRun);
    bench.runner().reloads().listen(report -> all().forEach(this::reload));
    host.onRefresh(() -> all().forEach(SourceTab::noteStatus));
  }

  @Override
  public void requestFocus() {
    front.get().ifPresent(tab -> tab.editor().requestFocus());
  }

  ReadOnlyObjectProperty<Optional<SourceTab>> front() {
    return front;
  }

  List<SourceTab> all() {
    return tabs.getTabs().stream().map(SourceTab.class::cast).toList();
  }

  Signal<SourceTab> opened() {
    return opened;
  }

  /** Where something can float over the text. */
  StackPane layers() {
    return layers;
  }

  /** The chosen frame's statement, while there is one. */
  Optional<Location> frame() {
    return tracker.frame();
  }

  /** An action on the tab in front, which is enabled while there is one. */
  Action action(String id, String name, String tip, Consumer<SourceTab> work) {
    return new Action(id, name, tip, () -> front.get().ifPresent(work))
        .enabledWhen(front.map(Optional::isPresent));
  }

  void turn(int step) {
    int count = Math.max(1, tabs.getTabs().size());
    tabs.getSelectionModel()
        .select(Math.floorMod(tabs.getSelectionModel().getSelectedIndex() + step, count));
    requestFocus();
  }

  /** Opens a file at one of perl's lines, or as it was with line 0, and then does something. */
  void open(SourceLine place, Consumer<SourceTab> then) {
    load(
        place.file(),
        document ->
            history.jump(
                () -> {
                  bench.dock().show("source");
                  SourceTab tab = bringForward(document);
                  if (place.line() > 0) {
                    tab.editor().reveal(tab.editor().marks().lines.after(place.line()));
                  }
                  then.accept(tab);
                }),
        host::report);
  }

  /** Opens a file for Back or Forward, and hands on its tab, or none if it cannot be had. */
  void revisit(String file, Consumer<Optional<SourceTab>> then) {
    load(
        file,
        document -> {
          SourceTab tab = bringForward(document);
          bench.dock().focus("source");
          then.accept(Optional.of(tab));
        },
        failure -> {
          host.report(failure);
          then.accept(Optional.empty());
        });
  }

  PlaceHistory history() {
    return history;
  }

  Documents documents() {
    return documents;
  }

  private void goTo(SourceLine place) {
    open(place, tab -> {});
  }

  private void adopt(Optional<Session> session) {
    documents.beginRun();
    tabs.getTabs().clear();
    history.clear();
    if (session.isPresent()) {
      watch.start(WATCH_MILLIS);
    } else {
      watch.stop();
    }
  }

  private void beginRun(Session session) {
    history.forgetEvals();
    tabs.getTabs()
        .removeIf(
            tab -> ((SourceTab) tab).document().disk() == null && !((SourceTab) tab).dirty().get());
    for (SourceTab tab : all()) {
      tab.editor().marks().problems = Map.of();
      tab.editor().redraw();
      reload(tab);
    }
    String program = session.origin().program().orElse(null);
    if (tabs.getTabs().isEmpty() && program != null) {
      load(program, this::showFirst, failure -> {});
    }
  }

  private void showFirst(Document document) {
    if (tabs.getTabs().isEmpty()) {
      bringForward(document);
    }
  }

  /** The tabs that show what a file was before a reload. */
  List<SourceTab> superseded() {
    return all().stream().filter(tab -> SourceFile.isSuperseded(tab.document().name())).toList();
  }

  void close(SourceTab tab) {
    tabs.getTabs().remove(tab);
  }

  Optional<SourceTab> tabOf(Document document) {
    return all().stream().filter(tab -> tab.document().key().equals(document.key())).findFirst();
  }

  SourceTab bringForward(Document document) {
    SourceTab tab = tabOf(document).orElseGet(() -> add(document));
    tab.show(document);
    markBreakpoints(tab);
    if (!tab.isSelected()) {
      boolean focused = Controls.holdsFocus(tabs);
      tabs.getSelectionModel().select(tab);
      if (focused) {
        tab.editor().requestFocus();
      }
    }
    return tab;
  }

  private SourceTab add(Document document) {
    SourceTab tab = new SourceTab(bench, document, this::reload);
    boolean first = tabs.getTabs().isEmpty();
    tabs.getTabs().add(tab);
    opened.send(tab);
    shown.retainAll(all());
    if (tabs.getTabs().size() > MOST_TABS) {
      shown.stream()
          .filter(old -> !old.dirty().get())
          .findFirst()
          .ifPresent(tabs.getTabs()::remove);
    }
    if (first) {
      tabs.applyCss();
      tab.editor().requestFocus();
    }
    return tab;
  }

  private void distinguishTitles() {
    List<String> paths = all().stream().map(tab -> tab.document().key()).toList();
    all().forEach(tab -> tab.distinguishFrom(paths));
  }

  private void turnTo(@Nullable SourceTab tab) {
    front.set(Optional.ofNullable(tab));
    if (tab != null) {
      shown.remove(tab);
      shown.add(tab);
      markBreakpoints(tab);
      reload(tab);
    }
  }

  private void take(SessionEvent event) {
    if (event instanceof SessionEvent.BreakpointsChanged) {
      front.get().ifPresent(this::markBreakpoints);
    }
  }

  private void markBreakpoints(SourceTab tab) {
    host.session()
        .get()
        .ifPresent(
            session -> {
              List<Breakpoint> here =
                  session.breakpoints().all().stream()
                      .filter(each -> EditorMarks.lineOf(each) > 0)
                      .filter(
                          each ->
                              tab.document().isCalled(fileOf(each), session.origin().directory()))
                      .toList();
              if (!here.equals(tab.editor().marks().breakpoints)) {
                tab.editor().marks().breakpoints = here;
                tab.editor().redraw();
              }
            });
  }

  private static String fileOf(Breakpoint breakpoint) {
    return Objects.requireNonNullElse(
        breakpoint.placement().file(), breakpoint.rule().site().name());
  }

  private void checkDisk() {
    watch.start(WATCH_MILLIS);
    front
        .get()
        .ifPresent(
            tab -> {
              TextFile disk = tab.document().disk();
              Background.run(
                  executor,
                  () -> disk != null && !disk.isCurrent(),
                  changed -> {
                    if (changed) {
                      reload(tab);
                    }
                  },
                  failure -> {});
            });
  }

  private void reload(SourceTab tab) {
    load(
        tab.document().key(),
        document -> {
          tab.show(document);
          markBreakpoints(tab);
        },
        failure -> {});
  }

  /** Unlike a pane's read, this counts even if the program has moved on meanwhile. */
  private void load(String file, Consumer<Document> then, Consumer<String> failed) {
    Optional<Selection> selection = host.selection();
    selection.ifPresent(
        from ->
            Background.run(
                executor,
                () -> documents.load(from, file),
                document -> {
                  if (host.selection().equals(selection)) {
                    then.accept(documents.latest(document));
                  }
                },
                failure -> failed.accept(FaultLog.explain(failure))));
  }
}
