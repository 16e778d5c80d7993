package nacre.gui.breakpoint;

import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import nacre.core.breakpoint.Breakpoint;
import nacre.gui.pane.Controls;
import nacre.protocol.data.BreakpointRule;
import org.jspecify.annotations.Nullable;

/** A breakpoint's sign. Each kind has a shape or a letter of its own, as well as a colour. */
public final class BreakpointMark extends Label {
  private static final PseudoClass SET = PseudoClass.getPseudoClass("set");
  private static final PseudoClass POSSIBLE = PseudoClass.getPseudoClass("possible");
  private static final PseudoClass PENDING = PseudoClass.getPseudoClass("pending");
  private static final PseudoClass OFF = PseudoClass.getPseudoClass("off");
  private static final PseudoClass LOG = PseudoClass.getPseudoClass("log");

  public BreakpointMark() {
    getStyleClass().add("breakpoint-mark");
    Controls.explainOnHover(this, this::getAccessibleText);
  }

  /** Shows a breakpoint, or with none, whether one could be here. */
  public void show(@Nullable Breakpoint breakpoint, boolean possible) {
    pseudoClassStateChanged(SET, breakpoint != null);
    pseudoClassStateChanged(POSSIBLE, breakpoint == null && possible);
    pseudoClassStateChanged(PENDING, breakpoint != null && breakpoint.isPending());
    pseudoClassStateChanged(OFF, breakpoint != null && !breakpoint.rule().enabled());
    pseudoClassStateChanged(LOG, breakpoint != null && !BreakpointText.stops(breakpoint.rule()));
    if (breakpoint == null) {
      setText("");
      setAccessibleText(possible ? "Click to set a breakpoint" : null);
    } else {
      BreakpointRule rule = breakpoint.rule();
      setText(!rule.enabled() ? "×" : rule.condition() != null || rule.fromHit() > 1 ? "?" : "");
      setAccessibleText(BreakpointText.describe(breakpoint));
    }
  }
}
