package nacre.gui.watch;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import nacre.core.breakpoint.Watch;
import nacre.core.heap.ObjectStops;
import nacre.core.preferences.ProgramProfile;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.value.ResultRows;
import nacre.gui.value.TreeRow;
import nacre.gui.value.ValueTree;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.message.Inspect;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.codicons.Codicons;

/** Expressions whose values are shown at each stop. Any of them can also stop the program. */
public final class WatchesPane extends BorderPane {
  private final Workbench bench;
  private final PaneHost host;
  private final ValueTree tree;
  private final TextField input = Controls.field("watch-input", "Add a Perl expression");

  /** Each expression, and whether a change in it is to stop the program. */
  private final Map<String, Boolean> watches = new LinkedHashMap<>();

  private Set<String> armed = Set.of();
  private long triedAt;

  public WatchesPane(Workbench bench) {
    this.bench = bench;
    this.host = bench.host();
    tree = new ValueTree(host, "Watches");
    tree.setId("watches");
    input.getStyleClass().addAll("small", "code");
    input.setOnAction(event -> add(input.getText()));
    setTop(
        Controls.tools(
            input,
            tree.menu()
                .add(
                    "Stop on Change, or Not",
                    "Space",
                    "Stop the program when the selected watch changes.",
                    button("watch-stop", Codicons.DEBUG_PAUSE, this::switchStopping)),
            tree.menu()
                .add(
                    "Remove Watch",
                    "Delete",
                    "Take the selected watch off the list.",
                    button("watch-remove", Codicons.TRASH, this::remove))));
    setCenter(tree);
    host.watchRequests().listen(this::request);
    host.session().addListener((property, before, now) -> now.ifPresent(this::recall));
    host.events().listen(this::take);
    host.onRefresh(this::refresh);
    refresh();
  }

  @Override
  public void requestFocus() {
    input.requestFocus();
  }

  private Button button(String id, Ikon icon, Consumer<String> work) {
    Button button = Controls.iconButton(icon, () -> withSelected(work));
    button.setId(id);
    return button;
  }

  private void withSelected(Consumer<String> work) {
    tree.selectedRoot()
        .map(TreeRow::name)
        .ifPresentOrElse(work, () -> host.report("Select a watch first."));
  }

  private void request(String perl) {
    bench.dock().show("watches");
    add(perl);
  }

  private void add(String perl) {
    input.clear();
    if (!perl.isBlank()) {
      watches.putIfAbsent(perl.strip(), false);
      changed();
    }
  }

  private void remove(String perl) {
    watches.remove(perl);
    disarm(perl);
    changed();
  }

  private void switchStopping(String perl) {
    if (armed.contains(perl)) {
      watches.put(perl, false);
      disarm(perl);
      changed();
    } else {
      host.act(session -> session.watches().add(perl));
    }
  }

  private void disarm(String perl) {
    host.act(
        session ->
            session.watches().all().stream()
                .filter(watch -> watch.perl().equals(perl))
                .forEach(watch -> session.watches().remove(watch.id())));
  }

  private void recall(Session session) {
    watches.clear();
    armed = Set.of();
    bench
        .preferences()
        .profile(session.launch())
        .watches()
        .forEach(kept -> watches.put(kept.perl(), kept.stops()));
  }

  /** Follows the session's own watches, which the console can change too. */
  private void take(SessionEvent event) {
    if (event instanceof SessionEvent.WatchesChanged) {
      List<String> now =
          host.session().get().stream()
              .flatMap(session -> session.watches().all().stream())
              .map(Watch::perl)
              .toList();
      armed.forEach(perl -> watches.replace(perl, false));
      now.forEach(perl -> watches.put(perl, true));
      armed = Set.copyOf(now);
      changed();
    }
  }

  private void changed() {
    List<ProgramProfile.SavedWatch> kept =
        watches.entrySet().stream()
            .filter(each -> !ObjectStops.isAboutOneObject(each.getKey()))
            .map(each -> new ProgramProfile.SavedWatch(each.getKey(), each.getValue()))
            .toList();
    host.session()
        .get()
        .ifPresent(
            session ->
                bench
                    .preferences()
                    .updateProfile(session.launch(), profile -> profile.withWatches(kept)));
    refresh();
  }

  private void refresh() {
    boolean stopped = host.hasFrames();
    if (stopped && triedAt != host.stopCount()) {
      triedAt = host.stopCount();
      watches.forEach(
          (perl, stops) -> {
            if (stops && !armed.contains(perl)) {
              host.act(session -> rearm(session, perl));
            }
          });
    }
    String hint = "Type an expression above to see its value at each stop.";
    if (watches.isEmpty()) {
      tree.clear(hint);
      return;
    }
    List<String> shown = List.copyOf(watches.keySet());
    Set<String> stopping = armed;
    int frame = host.selectedFrame().get();
    tree.show(
        session ->
            shown.stream()
                .map(
                    perl ->
                        stopped
                            ? row(session, frame, perl, stopping.contains(perl))
                            : TreeRow.text(perl))
                .toList(),
        hint);
  }

  /** A watch from an earlier Nacre may have to wait for a stop where its variables are in scope. */
  private static void rearm(Session session, String perl) {
    try {
      if (session.watches().all().stream().noneMatch(watch -> watch.perl().equals(perl))) {
        session.watches().add(perl);
      }
    } catch (DebugException notYet) {
      // The next stop tries again.
    }
  }

  /** A plain path is read without running code or creating keys. Anything else has to be run. */
  private static TreeRow row(Session session, int frame, String perl, boolean stops) {
    Evaluation result = session.evaluate(frame, perl, Inspect.Evaluate.Mode.PATH);
    if (result.error() != null) {
      result = session.evaluate(frame, perl, Inspect.Evaluate.Mode.WATCH);
    }
    TreeRow row = ResultRows.row(perl, result).identifiedBy(perl);
    return stops
        ? row.noted((row.note().isEmpty() ? "" : row.note() + ", ") + "stops on change")
        : row;
  }
}
