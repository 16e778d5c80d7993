package nacre.gui.pane;

import java.util.List;
import java.util.function.Function;
import javafx.scene.Node;
import nacre.core.presentation.CheckpointChoice;
import nacre.core.presentation.RewindText;
import nacre.core.selection.Selection;
import nacre.core.value.PerlText;
import nacre.protocol.data.LastingEffect;

/** Goes back to a copy of the program. It asks first if more than output would not be undone. */
public final class GoingBack {
  private record Plan(CheckpointChoice choice, List<LastingEffect> effects) {
    boolean isHarmless() {
      return effects.stream()
          .map(LastingEffect::kind)
          .allMatch(
              kind -> kind == LastingEffect.Kind.OUTPUT || kind == LastingEffect.Kind.OPEN_SOCKET);
    }
  }

  private GoingBack() {}

  /** To the recorded step on show, or in the present to the last stop. */
  public static void rewind(PaneHost host, Node owner) {
    go(host, owner, "Rewind", CheckpointChoice::shownOrLast);
  }

  /** To the call of the selected frame. */
  public static void retry(PaneHost host, Node owner) {
    go(host, owner, "Retry", at -> CheckpointChoice.callOf(at.stop(), at.frame()));
  }

  private static void go(
      PaneHost host, Node owner, String verb, Function<Selection, CheckpointChoice> choose) {
    host.act(
        selection -> {
          CheckpointChoice choice = choose.apply(selection);
          Plan plan = new Plan(choice, choice.checkpoints().effectsSince(choice.checkpoint()));
          if (plan.isHarmless()) {
            carryOut(choice, selection);
          }
          return plan;
        },
        plan -> {
          if (!plan.isHarmless()) {
            ThemedDialog dialog = new ThemedDialog(owner, verb);
            dialog.say("The program goes back, but the world around it does not.");
            RewindText.of(plan.effects).forEach(line -> dialog.say(PerlText.printable(line)));
            dialog
                .choice(verb, () -> host.act(selection -> carryOut(plan.choice, selection)))
                .dismiss("Cancel")
                .show(null);
          }
        });
  }

  /** It waits for the stop, so that a quick second press goes back from there. */
  private static void carryOut(CheckpointChoice choice, Selection selection) {
    choice.rewind();
    selection.session().flush();
    selection.awaitRest();
  }
}
