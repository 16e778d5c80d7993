package nacre.gui.console;

import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import javafx.application.Platform;
import javafx.css.PseudoClass;
import javafx.event.Event;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import nacre.core.command.TypedResult;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.value.ResultRows;
import nacre.gui.value.TreeRow;
import nacre.gui.value.ValueTree;
import nacre.protocol.data.Referent;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/**
 * The console's transcript, whose results open as a tree next to it. A result opens only at the
 * stop that it was given at.
 */
final class ConsoleResults extends BorderPane implements Margin {
  private static final PseudoClass OPEN = PseudoClass.getPseudoClass("open");
  private static final double LEAST_WIDTH_FOR_TWO = 700;
  private static final int MOST_RESULTS = 1000;
  private static final long NONE_OPEN = -1;

  private final PaneHost host;
  private final Transcript transcript;
  private final Runnable leave;
  private final NavigableMap<Long, TypedResult> byLine = new ConcurrentSkipListMap<>();
  private @Nullable ValueTree tree;
  private @Nullable Region panel;
  private long open = NONE_OPEN;

  /** Perl whose result is to open as soon as it comes. */
  private String expected = "";

  /**
   * @param leave takes the keyboard when the tree closes
   */
  ConsoleResults(PaneHost host, Transcript transcript, Runnable leave) {
    this.host = host;
    this.transcript = transcript;
    this.leave = leave;
    setCenter(transcript);
    setMinSize(0, 0);
    transcript.setMargin(this);
    host.status().addListener((property, before, now) -> dropStale());
    host.onRefresh(this::fill);
    layoutBoundsProperty().addListener((property, before, now) -> place());
  }

  /** Takes the result that is about to be written, on the thread that will write it. */
  void add(TypedResult result) {
    Referent target = ResultRows.row(result.perl(), result.evaluation()).target();
    if (target == null || result.evaluation().values().isEmpty()) {
      return;
    }
    long line = transcript.nextLine();
    byLine.put(line, result);
    if (byLine.size() > MOST_RESULTS) {
      byLine.pollFirstEntry();
    }
    Platform.runLater(
        () -> {
          if (open != NONE_OPEN || result.perl().equals(expected)) {
            expected = "";
            show(line);
          } else {
            transcript.setMargin(this);
          }
        });
  }

  /** Opens the result of some Perl when it comes. An empty text expects nothing. */
  void expect(String perl) {
    expected = perl;
  }

  boolean canOpen() {
    return byLine.keySet().stream().anyMatch(line -> at(line).isPresent());
  }

  /** Gives the keyboard to the open result, or the last; from there, to the one before it. */
  void openEarlier() {
    boolean inTree = tree != null && Controls.holdsFocus(tree);
    NavigableMap<Long, TypedResult> earlier =
        open == NONE_OPEN ? byLine : byLine.headMap(open, !inTree);
    earlier.descendingKeySet().stream()
        .filter(line -> at(line).isPresent())
        .findFirst()
        .ifPresent(this::enter);
  }

  @Override
  public Optional<Node> beside(long line) {
    return at(line).map(result -> arrow(line, result));
  }

  @Override
  public void clicked(long line) {
    if (line == open) {
      show(NONE_OPEN);
    } else if (at(line).isPresent()) {
      enter(line);
    }
  }

  @Override
  public void cleared() {
    byLine.clear();
    show(NONE_OPEN);
  }

  private Optional<TypedResult> at(long line) {
    return Optional.ofNullable(byLine.get(line))
        .filter(result -> host.status().get().equals(new Status.Stopped(result.stop())));
  }

  /** It takes no room, so that the lines of a dump stay in their columns. */
  private Node arrow(long line, TypedResult result) {
    Region shape = new Region();
    shape.getStyleClass().add("result-shape");
    shape.pseudoClassStateChanged(OPEN, line == open);
    StackPane arrow = new StackPane(shape);
    arrow.getStyleClass().add("result-arrow");

    arrow.setPickOnBounds(true);
    arrow.setAccessibleHelp("Open the value of " + PerlText.printable(result.perl()));
    arrow.setOnMousePressed(Event::consume);
    arrow.setOnMouseClicked(
        click -> {
          click.consume();
          clicked(line);
        });
    Pane holder = new Pane(arrow);
    holder.setPrefWidth(0);
    return holder;
  }

  /** A live stop may be shown again after a look at the past, or at another process. */
  private void dropStale() {
    if (!byLine.isEmpty()) {
      byLine
          .entrySet()
          .removeIf(
              each ->
                  at(each.getKey()).isEmpty()
                      && !each.getValue().stop().can(Stop.Capability.QUERY));
      show(open);
    }
  }

  private void enter(long line) {
    show(line);
    transcript.reveal(line);
    applyCss();
    tree().requestFocus();
  }

  private void show(long line) {
    long next = at(line).isPresent() ? line : NONE_OPEN;
    if (tree != null && next != open) {
      if (next == NONE_OPEN && Controls.holdsFocus(tree)) {
        leave.run();
      }
      tree.clear("");
    }
    open = next;
    fill();
    place();
    transcript.setMargin(this);
  }

  private void fill() {
    int frame = host.selectedFrame().get();
    at(open)
        .ifPresent(
            result -> tree().show(selection -> List.of(row(result, frame).opened(true)), ""));
  }

  /**
   * The row has a path, by which it can be edited or watched, only while reading that leads to the
   * same value. Any other Perl would have to be run again.
   */
  private static TreeRow row(TypedResult result, int frame) {
    String perl = result.perl();
    TreeRow given = ResultRows.row(perl, result.evaluation());
    TreeRow now =
        ResultRows.row(perl, result.stop().evaluate(frame, perl, Inspect.Evaluate.Mode.PATH));
    Referent target = now.target();
    return target != null && target.id() == Objects.requireNonNull(given.target()).id()
        ? now
        : TreeRow.of(PerlText.oneLine(perl, 60), Objects.requireNonNull(given.value()), null);
  }

  /** The tree is at the right of a wide pane, and at the bottom of any other. */
  private void place() {
    Region shown = open == NONE_OPEN ? null : panel;
    boolean wide = getWidth() >= LEAST_WIDTH_FOR_TWO && getWidth() > getHeight();
    Node right = wide ? shown : null;
    Node bottom = wide ? null : shown;
    if (!Objects.equals(getRight(), right) || !Objects.equals(getBottom(), bottom)) {
      setRight(null);
      setBottom(bottom);
      setRight(right);
    }
    if (shown != null) {
      shown.setPrefSize(getWidth() / 2, getHeight() * 2 / 3);
    }
  }

  private ValueTree tree() {
    if (tree == null) {
      tree = new ValueTree(host, "Result in the console");
      tree.setId("console-result");
      tree.addEventFilter(
          KeyEvent.KEY_PRESSED,
          key -> {
            if (key.getCode() == KeyCode.ESCAPE && !(key.getTarget() instanceof TextField)) {
              key.consume();
              show(NONE_OPEN);
            }
          });
      Button close =
          Controls.iconButton(Codicons.CLOSE, "Close the result (Escape)", () -> show(NONE_OPEN));
      close.setFocusTraversable(false);
      BorderPane made = new BorderPane(tree);
      made.setRight(close);
      made.getStyleClass().add("result-panel");
      made.setMinSize(0, 0);
      panel = made;
    }
    return tree;
  }
}
