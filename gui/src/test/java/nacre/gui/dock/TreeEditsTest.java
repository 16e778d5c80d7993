package nacre.gui.dock;

import static nacre.core.preferences.PaneTree.column;
import static nacre.core.preferences.PaneTree.group;
import static nacre.core.preferences.PaneTree.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import javafx.geometry.Side;
import nacre.core.preferences.PaneTree;
import org.junit.jupiter.api.Test;

class TreeEditsTest {
  private static final PaneTree TREE =
      column(100, group(60, "source"), row(40, group(30, "stack"), group(70, "console", "output")));

  @Test
  void aSplitAlongItsRowTakesHalfOfTheNeighboursRoom() {
    assertThat(TreeEdits.move(TREE, "output", new Destination.Beside("console", Side.RIGHT)))
        .isEqualTo(
            column(
                100,
                group(60, "source"),
                row(40, group(30, "stack"), group(35, "console"), group(35, "output"))));
  }

  @Test
  void aGroupThatLosesItsLastPaneGivesUpItsRoom() {
    assertThat(TreeEdits.move(TREE, "stack", new Destination.Among("output", false)))
        .isEqualTo(
            column(
                100,
                group(60, "source"),
                group(40, "console", "stack", "output").withFront("stack")));
  }

  @Test
  void aPaneCannotBeMovedBesideItself() {
    assertThat(TreeEdits.move(TREE, "stack", new Destination.Beside("stack", Side.TOP)))
        .isEqualTo(TREE);
  }

  @Test
  void aPaneThatTheTreeLacksJoinsOneOfItsKind() {
    assertThat(TreeEdits.groupOf(TreeEdits.include(TREE, "breakpoints", Area.FRAMES), "stack"))
        .contains(group(30, "stack", "breakpoints"));
  }

  @Test
  void scalingPassesOverASplitWhoseOtherPanesAreClosed() {
    PaneTree tree =
        row(
            100,
            group(50, "source"),
            column(50, row(50, group(50, "a"), group(50, "closed")), group(50, "b")));
    assertThat(TreeEdits.scale(tree, "a", PaneTree.Kind.ROW, 2, id -> !id.equals("closed")).parts())
        .extracting(PaneTree::share)
        .containsExactly(50.0, 100.0);
  }

  @Test
  void randomMovesKeepEveryPaneOnceAndLeaveNoEmptyPart() {
    Random random = new Random(1);
    PaneTree tree = Preset.OVERVIEW.panes;
    List<String> all = tree.panes();
    for (int i = 0; i < 2000; i++) {
      String neighbour = all.get(random.nextInt(all.size()));
      Side side = Side.values()[random.nextInt(4)];
      List<Destination> choices =
          List.of(
              new Destination.Among(neighbour, random.nextBoolean()),
              new Destination.Beside(neighbour, side),
              new Destination.Edge(side));
      tree =
          TreeEdits.move(tree, all.get(random.nextInt(all.size())), choices.get(random.nextInt(3)));
      assertThat(tree.panes()).containsExactlyInAnyOrderElementsOf(all);
      assertThat(tree.groups()).noneMatch(group -> group.tabs().isEmpty());
    }
  }

  @Test
  void everyPresetHasAPlaceForEveryPane() {
    for (Preset preset : Preset.values()) {
      assertThat(preset.panes.panes())
          .containsExactlyInAnyOrderElementsOf(Preset.OVERVIEW.panes.panes());
    }
  }
}
