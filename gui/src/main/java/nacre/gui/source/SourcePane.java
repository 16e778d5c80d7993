package nacre.gui.source;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Label;
import javafx.scene.control.TabPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.util.Duration;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.session.ProgramState;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.gui.breakpoint.BreakpointKeeper;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Background;
import nacre.gui.pane.Complaint;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Reader;
import nacre.gui.pane.Signal;
import nacre.gui.pane.SourceLine;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.Location;
import nacre.protocol.data.Stop;
import org.jspecify.annotations.Nullable;

/** The open sources as tabs, with the chosen frame's statement in view. */
final class SourcePane extends BorderPane {
  private static final int MOST_TABS = 12;

  private final Workbench bench;
  private final PaneHost host;
  private final Documents documents;
  private final Reader reader;
  private final TabPane tabs = new TabPane();
  private final ObjectProperty<Optional<SourceTab>> front =
      new SimpleObjectProperty<>(Optional.empty());
  private final Signal<SourceTab> opened = new Signal<>();
  private final Executor lane = Background.lane("source");
  private final Timeline watch =
      new Timeline(new KeyFrame(Duration.seconds(1), tick -> checkDisk()));
  private final StackPane layers;

  /** The tabs, from the one that has been out of sight longest. */
  private final Set<SourceTab> shown = new LinkedHashSet<>();

  private @Nullable Location frame;
  private String followed = "";
  private boolean reading;

  private record View(
      Location location, Document document, Map<Integer, String> values, String thrown) {}

  SourcePane(Workbench bench, BreakpointKeeper keeper) {
    this.bench = bench;
    this.host = bench.host();
    this.documents = new Documents(keeper);
    this.reader = host.newReader();
    tabs.setId("sources");
    tabs.setAccessibleText("Source files");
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
    host.onRefresh(this::follow);
    host.sourceRequests().listen(this::goTo);
    host.complaints().listen(this::complain);
    host.events().listen(this::take);
    host.session().addListener((property, before, now) -> adopt(now));
    bench.runner().preparations().listen(session -> documents.beginRun());
    bench.runner().runs().listen(this::beginRun);
    watch.setCycleCount(Animation.INDEFINITE);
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
    return Optional.ofNullable(frame);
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
        document -> {
          bench.dock().show("source");
          SourceTab tab = bringForward(document);
          if (place.line() > 0) {
            tab.editor().reveal(tab.editor().marks().lines.after(place.line()));
          }
          then.accept(tab);
        },
        host::report);
  }

  private void goTo(SourceLine place) {
    open(place, tab -> {});
  }

  private void adopt(Optional<Session> session) {
    documents.beginRun();
    tabs.getTabs().clear();
    if (session.isPresent()) {
      watch.play();
    } else {
      watch.stop();
    }
  }

  private void beginRun(Session session) {
    tabs.getTabs()
        .removeIf(
            tab -> ((SourceTab) tab).document().disk() == null && !((SourceTab) tab).dirty().get());
    for (SourceTab tab : all()) {
      tab.editor().marks().problems = Map.of();
      tab.editor().redraw();
      reload(tab);
    }
    String program = session.launch().program();
    if (tabs.getTabs().isEmpty() && program != null) {
      load(program, this::showFirst, failure -> {});
    }
  }

  private void showFirst(Document document) {
    if (tabs.getTabs().isEmpty()) {
      bringForward(document);
    }
  }

  private void follow() {
    Stop stop = host.hasFrames() ? host.stop().orElse(null) : null;
    if (stop == null) {
      reader.cancel();
      if (frame != null) {
        frame = null;
        all().forEach(this::unmark);
      }
      return;
    }
    int index = host.selectedFrame().get();
    String moment = host.stopCount() + "/" + index;
    // Under a key that is held down, stops outrun their reads. The arrow then moves at once.
    boolean outrun = reading;
    reading = true;
    front
        .get()
        .filter(tab -> outrun && index == 0 && tab.document().name().equals(stop.location().file()))
        .ifPresent(
            tab ->
                mark(
                    new View(stop.location(), tab.document(), tab.editor().marks().values, ""),
                    moment));
    reader.read(
        session -> view(session, stop, index),
        view -> {
          reading = false;
          mark(view, moment);
          if (index == 0) {
            complain(Complaint.at(stop));
          }
        },
        failure -> {
          all().forEach(this::unmark);
          host.report(failure);
        });
  }

  private View view(Session session, Stop stop, int index) {
    ProgramState state = session.state();
    Location location =
        index == 0 ? stop.location() : state.stack(index, 1).frames().get(0).location();
    Document document = documents.load(session, location.file());
    return new View(
        location,
        document,
        InlineValues.of(document.base(), location.line(), state.lexicals(index)),
        Thrown.describe(state, stop));
  }

  private void mark(View view, String moment) {
    boolean news = !moment.equals(followed);
    followed = moment;
    frame = view.location();
    Optional<SourceTab> found =
        news ? Optional.of(bringForward(view.document())) : tabOf(view.document());
    all().stream().filter(other -> !found.equals(Optional.of(other))).forEach(this::unmark);
    found.ifPresent(
        tab -> {
          tab.show(view.document());
          Marks marks = tab.editor().marks();
          marks.current = view.location().line();
          marks.innermost = host.selectedFrame().get() == 0;
          marks.values = view.values();
          marks.problems =
              view.thrown().isEmpty() ? Map.of() : Map.of(marks.current, view.thrown());
          if (news) {
            tab.editor().reveal(marks.lines.after(marks.current));
          }
          tab.editor().redraw();
        });
  }

  private void unmark(SourceTab tab) {
    Marks marks = tab.editor().marks();
    if (marks.current != 0) {
      marks.current = 0;
      marks.values = Map.of();
      marks.problems = Map.of();
      tab.editor().redraw();
    }
  }

  private void complain(List<Complaint> complaints) {
    if (complaints.isEmpty()) {
      return;
    }
    SourceLine first = complaints.get(0).place();
    Map<Integer, String> problems = new HashMap<>();
    complaints.stream()
        .filter(complaint -> complaint.place().file().equals(first.file()))
        .forEach(
            complaint ->
                problems.putIfAbsent(
                    complaint.place().line(), Controls.oneLine(complaint.message(), 500)));
    open(
        first,
        tab -> {
          tab.editor().marks().problems = problems;
          tab.editor().redraw();
          tab.editor().requestFocus();
        });
  }

  private Optional<SourceTab> tabOf(Document document) {
    return all().stream().filter(tab -> tab.document().key().equals(document.key())).findFirst();
  }

  private SourceTab bringForward(Document document) {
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
                      .filter(each -> Marks.lineOf(each) > 0)
                      .filter(
                          each ->
                              tab.document().isCalled(fileOf(each), session.launch().directory()))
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
    front
        .get()
        .ifPresent(
            tab -> {
              TextFile disk = tab.document().disk();
              Background.run(
                  lane,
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
    Optional<Session> session = host.session().get();
    session.ifPresent(
        from ->
            Background.run(
                lane,
                () -> documents.load(from, file),
                document -> {
                  if (host.session().get().equals(session)) {
                    then.accept(documents.latest(document));
                  }
                },
                failure -> failed.accept(Background.explain(failure))));
  }
}
