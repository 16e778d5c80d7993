package nacre.gui.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.OverrunStyle;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import nacre.gui.pane.Controls;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.Line;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Reader;
import nacre.gui.pane.SteadyFlow;
import nacre.protocol.data.Frame;
import nacre.protocol.data.StackPage;
import org.jspecify.annotations.Nullable;

/** The frames of the stopped program. Choosing one makes the other panes follow it. */
public final class CallStackPane extends StackPane {
  private static final int PAGE = 200;

  /** One line of the list: a frame, a run of folded frames, or with none, the way to more. */
  private record Entry(List<Frame> frames, boolean folded) {}

  private final PaneHost host;
  private final Reader reader;
  private final ListView<Entry> list = SteadyFlow.list();
  private final Label placeholder = Controls.label("", "empty-state");
  private StackPage page = new StackPage(List.of(), false);
  private int wanted = PAGE;
  private boolean unfolded;
  private boolean showing;

  public CallStackPane(PaneHost host) {
    this.host = host;
    this.reader = host.newReader();
    list.setId("stack");
    list.setAccessibleText("Call stack");
    list.setCellFactory(view -> new FrameCell());
    list.getSelectionModel()
        .selectedItemProperty()
        .addListener((property, old, now) -> chosen(now));
    list.setOnMouseClicked(click -> activate());
    KeyedMenu menu = new KeyedMenu();
    menu.add(
        "Go to Frame",
        "Enter",
        "Show the frame's statement in the source.",
        host::hasFrames,
        this::activate);
    menu.add(
        "Fold or Unfold Library Frames",
        "Shortcut+L",
        "List each frame of installed modules, or one row for a run of them.",
        host::hasFrames,
        this::switchFolding);
    menu.add("Copy Stack", "Shortcut+C", "Copy the frames as text.", host::hasFrames, this::copy);
    menu.install(list);
    placeholder.setMouseTransparent(true);
    getChildren().addAll(list, placeholder);
    host.onRefresh(this::refresh);
    host.status().addListener((property, before, now) -> wanted = PAGE);
    refresh();
  }

  @Override
  public void requestFocus() {
    list.requestFocus();
  }

  private void refresh() {
    if (host.hasFrames()) {
      int count = Math.max(wanted, host.selectedFrame().get() + 1);
      reader.read(session -> session.state().stack(0, count), this::show);
    } else {
      placeholder.setText(host.whyEmpty("calls"));
      show(new StackPage(List.of(), false));
    }
  }

  private void show(StackPage stack) {
    page = stack;
    int selected = host.selectedFrame().get();
    List<Entry> entries = new ArrayList<>();
    List<Frame> run = new ArrayList<>();
    // While the program is stopped inside a library, those frames are what is being debugged.
    boolean leading =
        selected == 0 || stack.frames().stream().limit(selected + 1L).allMatch(Frame::library);
    for (Frame frame : stack.frames()) {
      leading &= frame.library();
      if (frame.library() && !leading && !unfolded && frame.index() != selected) {
        run.add(frame);
      } else {
        fold(run, entries);
        entries.add(new Entry(List.of(frame), false));
      }
    }
    fold(run, entries);
    if (stack.more()) {
      entries.add(new Entry(List.of(), true));
    }
    showing = true;
    if (!entries.equals(list.getItems())) {
      list.getItems().setAll(entries);
    }
    for (int i = 0; i < entries.size(); i++) {
      if (!entries.get(i).folded()
          && entries.get(i).frames().get(0).index() == selected
          && list.getSelectionModel().getSelectedIndex() != i) {
        list.getSelectionModel().select(i);
        list.scrollTo(Math.max(0, i - 2));
      }
    }
    showing = false;
    placeholder.setVisible(entries.isEmpty());
  }

  private static void fold(List<Frame> run, List<Entry> entries) {
    if (!run.isEmpty()) {
      entries.add(new Entry(List.copyOf(run), run.size() > 1));
      run.clear();
    }
  }

  private void chosen(@Nullable Entry entry) {
    if (!showing && entry != null && !entry.folded()) {
      int index = entry.frames().get(0).index();
      host.act(session -> session.selectFrame(index));
    }
  }

  private void activate() {
    Entry entry = list.getSelectionModel().getSelectedItem();
    if (entry == null) {
      return;
    }
    if (entry.frames().isEmpty()) {
      wanted = page.frames().size() * 2;
      refresh();
    } else if (entry.folded()) {
      switchFolding();
    } else {
      host.sourceRequests().send(FrameText.place(entry.frames().get(0)));
    }
  }

  private void switchFolding() {
    unfolded = !unfolded;
    show(page);
  }

  private void copy() {
    Controls.copy(
        page.frames().stream().map(frame -> describe(frame) + "\n").collect(Collectors.joining()));
  }

  private static String describe(Frame frame) {
    return (FrameText.name(frame) + " " + FrameText.call(frame)).strip()
        + " at "
        + frame.location().file()
        + " line "
        + frame.location().line();
  }

  private static final class FrameCell extends ListCell<Entry> {
    private static final PseudoClass LIBRARY = PseudoClass.getPseudoClass("library");
    private static final PseudoClass CHOSEN = PseudoClass.getPseudoClass("chosen");

    private final Label name = Controls.label("", "frame-name");
    private final Label place = Controls.label("", "row-note");
    private final Label call = Controls.label("", "frame-call");
    private final Line second = new Line(call);
    private final VBox lines = new VBox(new Line(name, place), second);

    FrameCell() {
      setPrefWidth(0);
      setGraphic(lines);
      name.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
      second.managedProperty().bind(call.textProperty().isNotEmpty());
      lines.prefWidthProperty().bind(widthProperty().subtract(16));
      selectedProperty().subscribe(selected -> name.pseudoClassStateChanged(CHOSEN, selected));
      Controls.explainOnHover(this, this::getAccessibleText);
    }

    @Override
    protected void updateItem(Entry entry, boolean empty) {
      super.updateItem(entry, empty);
      lines.setVisible(!empty);
      if (empty) {
        setAccessibleText(null);
      } else if (entry.folded()) {
        int count = entry.frames().size();
        name.setText(count == 0 ? "Show more frames" : "▸ " + count + " library frames");
        place.setText(count == 0 ? "" : entry.frames().get(0).location().packageName());
        call.setText("");
        setAccessibleText(name.getText());
      } else {
        Frame frame = entry.frames().get(0);
        name.setText(FrameText.name(frame));
        place.setText(FrameText.place(frame).brief());
        call.setText(FrameText.call(frame));
        setAccessibleText(describe(frame));
      }
      name.pseudoClassStateChanged(
          LIBRARY, !empty && entry.frames().stream().allMatch(Frame::library));
    }
  }
}
