package nacre.gui.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.layout.StackPane;
import nacre.core.presentation.FrameName;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;
import nacre.gui.pane.Controls;
import nacre.gui.pane.GoingBack;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.pane.StableVirtualFlow;
import nacre.protocol.data.AsyncStack;
import nacre.protocol.data.Frame;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** The frames of the stopped program. Choosing one makes the other panes follow it. */
public final class CallStackPane extends StackPane {
  private static final int PAGE = 200;

  private final PaneHost host;
  private final PaneReader reader;
  private final ListView<StackEntry> list = StableVirtualFlow.list();
  private final Label placeholder = Controls.label("", "empty-state");
  private StackPage page = new StackPage(List.of(), false);
  private Map<Value, String> previews = Map.of();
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
        "Retry This Call",
        "Shortcut+Shift+F8",
        "Make the program as it was when the frame's sub was called.",
        host::hasFrames,
        () -> GoingBack.retry(host, this));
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
      ProgramState state = host.state();
      Previews values = host.previews();
      reader.read(
          selection -> {
            StackPage stack = state.stack(0, count);
            return Map.entry(stack, FrameText.argumentPreviews(stack.frames(), values));
          },
          read -> {
            previews = read.getValue();
            show(read.getKey());
          });
    } else {
      placeholder.setText(host.whyEmpty("calls"));
      show(new StackPage(List.of(), false));
    }
  }

  private void show(StackPage stack) {
    page = stack;
    int selected = host.selectedFrame().get();
    List<StackEntry> entries = new ArrayList<>();
    // While the program is stopped inside a library, those frames are what is being debugged.
    int leading = (int) stack.frames().stream().takeWhile(Frame::library).count();
    int shown = selected == 0 || selected < leading ? leading : 0;
    addFrames(stack.frames(), frame -> frame.index() < shown || frame.index() == selected, entries);
    if (stack.more()) {
      entries.add(new StackEntry.More());
    }
    for (AsyncStack earlier : stack.asyncStacks()) {
      entries.add(new StackEntry.Heading(FrameName.heading(earlier)));
      addFrames(earlier.callers(), frame -> false, entries);
    }
    showing = true;
    if (!entries.equals(list.getItems())) {
      list.getItems().setAll(entries);
    }
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i) instanceof StackEntry.Call call
          && call.frame().index() == selected
          && list.getSelectionModel().getSelectedIndex() != i) {
        list.getSelectionModel().select(i);
        list.scrollTo(Math.max(0, i - 2));
      }
    }
    showing = false;
    placeholder.setVisible(entries.isEmpty());
  }

  private void addFrames(List<Frame> frames, Predicate<Frame> staysOpen, List<StackEntry> entries) {
    List<Frame> run = new ArrayList<>();
    for (Frame frame : frames) {
      if (frame.library() && !unfolded && !staysOpen.test(frame)) {
        run.add(frame);
      } else {
        fold(run, entries);
        entries.add(new StackEntry.Call(frame, previews));
      }
    }
    fold(run, entries);
  }

  private static void fold(List<Frame> run, List<StackEntry> entries) {
    if (!run.isEmpty()) {
      entries.add(
          run.size() > 1
              ? new StackEntry.Folded(List.copyOf(run))
              : new StackEntry.Call(run.get(0), Map.of()));
      run.clear();
    }
  }

  private void chosen(@Nullable StackEntry entry) {
    if (!showing && entry instanceof StackEntry.Call call) {
      if (call.isLive()) {
        host.act(selection -> selection.selectFrame(call.frame().index()));
      } else {
        host.sourceRequests().send(FrameText.place(call.frame()));
      }
    }
  }

  private void activate() {
    StackEntry entry = list.getSelectionModel().getSelectedItem();
    if (entry instanceof StackEntry.More) {
      wanted = page.frames().size() * 2;
      refresh();
    } else if (entry instanceof StackEntry.Folded) {
      switchFolding();
    } else if (entry instanceof StackEntry.Call call) {
      host.sourceRequests().send(FrameText.place(call.frame()));
    }
  }

  private void switchFolding() {
    unfolded = !unfolded;
    show(page);
  }

  private void copy() {
    StringBuilder text = new StringBuilder(describe(page.frames()));
    for (AsyncStack earlier : page.asyncStacks()) {
      text.append("--- ")
          .append(FrameName.heading(earlier))
          .append(" ---\n")
          .append(describe(earlier.callers()));
    }
    Controls.copy(text.toString());
  }

  private String describe(List<Frame> frames) {
    return frames.stream()
        .map(frame -> FrameText.describe(frame, previews) + "\n")
        .collect(Collectors.joining());
  }
}
