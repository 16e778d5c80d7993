package nacre.gui.graph;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Label;
import javafx.scene.layout.StackPane;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.GraphView;
import nacre.core.graph.HeapFacts;
import nacre.core.graph.IncrementalLayout;
import nacre.core.graph.ObjectGraph;
import nacre.core.graph.Room;
import nacre.core.heap.Heap;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.pane.Signal;
import nacre.protocol.data.Value;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.Inspect;

/** Keeps the diagram in step with the program, the selection and what the user has opened. */
final class GraphExplorer extends StackPane {
  private final PaneHost host;
  private final PaneReader reader;
  private final DiagramView canvas = new DiagramView("Object graph");
  private final Label placeholder = Controls.label("", "empty-state");
  private final ObjectProperty<GraphView> view = new SimpleObjectProperty<>(GraphView.ofFrame(0));
  private final Signal<Diagram> drawings = new Signal<>();
  private Room room = Room.SHEET;
  private RunLayout run = new RunLayout();

  /** The layout of one run, which only the reader's thread touches. */
  private static final class RunLayout {
    private final IncrementalLayout layout = new IncrementalLayout();
    private long stop = -1;
    private boolean past;

    Diagram draw(
        Selection selection,
        ProgramState state,
        Previews previews,
        long atStop,
        GraphView view,
        Room room,
        boolean tidy) {
      layout.fitTo(room);
      if (past != selection.isPast()) {
        past = !past;
        layout.forgetHistory();
      }
      if (atStop != stop) {
        stop = atStop;
        layout.advance();
      }
      if (tidy) {
        layout.forgetPlaces();
      }
      return layout.draw(
          state, resolved(selection, view), HeapFacts.of(selection.stop()), previews);
    }

    /** An address lasts for one stop, so a value in focus is found again by its number. */
    static GraphView resolved(Selection selection, GraphView view) {
      List<GraphView.Focus> focus =
          view.focus().stream()
              .flatMap(
                  each ->
                      selection
                          .stop()
                          .evaluate(0, each.name(), Inspect.Evaluate.Mode.PATH)
                          .values()
                          .stream()
                          .map(Value::target)
                          .filter(Objects::nonNull)
                          .map(referent -> GraphView.Focus.on(each.name(), referent)))
              .toList();
      return selection.isPast() ? view : view.focusedOn(focus);
    }
  }

  GraphExplorer(PaneHost host) {
    this.host = host;
    this.reader = host.newReader();
    canvas.setId("graph");
    placeholder.setMouseTransparent(true);
    setMinSize(0, 0);
    getChildren().addAll(canvas, placeholder);
    canvas.choices().listen(card -> host.selectedReferent().set(card.isValue() ? card.id() : 0));
    canvas.toggles().listen(this::toggle);
    canvas.openings().listen(this::open);
    canvas.rowTargets().listen(host.selectedReferent()::set);
    host.selectedReferent().addListener(change -> followSelection());
    host.graphRequests().listen(this::bringIntoView);
    canvas.layoutBoundsProperty().addListener(change -> refit());
    host.onRefresh(() -> redraw(false, () -> {}));
    redraw(false, () -> {});
  }

  DiagramView canvas() {
    return canvas;
  }

  ReadOnlyObjectProperty<GraphView> view() {
    return view;
  }

  /** Each diagram, once it is on screen. */
  Signal<Diagram> drawings() {
    return drawings;
  }

  Optional<Card> selected() {
    return canvas.selectedBox().map(Diagram.Box::card);
  }

  void showCallers(boolean shown) {
    view.set(view.get().withCallers(shown));
    redraw(false, () -> {});
  }

  void showClasses(boolean shown) {
    view.set(view.get().withClasses(shown));
    redraw(false, () -> {});
  }

  void magnify(double factor) {
    canvas.magnify(factor);
    refit();
  }

  /** Reads what is on show again as data, in which a variable's array or hash is a node. */
  Function<Selection, Diagram> asData() {
    GraphView shown = view.get().inFrame(host.selectedFrame().get());
    Previews previews = host.previews();
    return selection ->
        Diagram.unplaced(
            ObjectGraph.of(
                selection.state(),
                RunLayout.resolved(selection, shown),
                HeapFacts.of(selection.stop()),
                previews));
  }

  private void refit() {
    if (!canvas.room().equals(room) && host.stop().isPresent()) {
      redraw(false, () -> {});
    }
  }

  void tidy() {
    canvas.recentre();
    redraw(true, () -> {});
  }

  void toggle(Card card) {
    if (card.kind() == Card.Kind.FRAME) {
      host.act(selection -> selection.selectFrame((int) card.id()));
    } else if (card.closed() || card.kind() == Card.Kind.CROWD) {
      open(card);
    } else if (card.isValue()) {
      reshape(view.get().closing(card));
    }
  }

  /** Draws only these values and what they lead to. With none, it draws the frames again. */
  void focusOn(List<Long> addresses) {
    reader.read(
        selection ->
            addresses.stream()
                .map(
                    address ->
                        GraphView.Focus.on(
                            selection.isPast()
                                ? "0x" + Long.toHexString(address)
                                : Instance.nameOf(Heap.of(selection.stop()).number(address)),
                            selection.state().slots(address, 0, 0, 0).referent()))
                .toList(),
        focus -> {
          view.set(view.get().focusedOn(focus));
          canvas.recentre();
          redraw(true, () -> {});
        });
  }

  private void open(Card card) {
    if (card.isValue()) {
      reshape(view.get().opening(card));
    }
  }

  private void reshape(GraphView next) {
    view.set(next);
    canvas.keepScrollPosition();
    redraw(false, () -> {});
  }

  private void bringIntoView(long address) {
    cardAt(address).ifPresentOrElse(canvas::reveal, () -> focusOn(List.of(address)));
  }

  private Optional<Card> cardAt(long address) {
    return canvas.diagram().boxes().stream()
        .map(Diagram.Box::card)
        .filter(card -> card.isValue() && card.id() == address)
        .findFirst();
  }

  private void followSelection() {
    long address = host.selectedReferent().get();
    if (address != 0 || selected().filter(Card::isValue).isPresent()) {
      canvas.select(cardAt(address).map(Card::key).orElse(""));
    }
  }

  private void redraw(boolean tidy, Runnable then) {
    if (host.stop().isEmpty()) {
      reader.cancel();
      if (host.status().get() instanceof Status.Running) {
        canvas.setDisable(true);
      } else {
        run = new RunLayout();
        view.set(
            GraphView.ofFrame(0)
                .withCallers(view.get().callers())
                .withClasses(view.get().classes()));
        show(Diagram.EMPTY, "Objects are drawn here while the program is stopped.");
      }
      return;
    }
    RunLayout current = run;
    long stop = host.stopCount();
    ProgramState state = host.state();
    Previews previews = host.previews();
    GraphView wanted = view.get().inFrame(host.selectedFrame().get());
    Room space = canvas.room();
    room = space;
    reader.read(
        selection -> current.draw(selection, state, previews, stop, wanted, space, tidy),
        diagram -> {
          show(diagram, "Nothing here refers to an object.");
          then.run();
        },
        failure -> show(Diagram.EMPTY, failure));
  }

  private void show(Diagram diagram, String messageIfEmpty) {
    canvas.setDisable(false);
    canvas.show(diagram);
    placeholder.setText(messageIfEmpty);
    placeholder.setVisible(diagram.boxes().isEmpty());
    followSelection();
    drawings.send(diagram);
  }
}
