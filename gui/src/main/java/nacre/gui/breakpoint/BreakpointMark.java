package nacre.gui.breakpoint;

import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import nacre.core.breakpoint.Breakpoint;
import nacre.gui.pane.Controls;
import nacre.protocol.data.BreakpointRule;

/** A breakpoint's sign. Each kind has a shape or a letter of its own, as well as a colour. */
public final class BreakpointMark extends Label {
  private static final PseudoClass PENDING = PseudoClass.getPseudoClass("pending");
  private static final PseudoClass OFF = PseudoClass.getPseudoClass("off");
  private static final PseudoClass LOG = PseudoClass.getPseudoClass("log");

  public BreakpointMark() {
    getStyleClass().add("breakpoint-mark");
    Controls.explainOnHover(this, this::getAccessibleText);
  }

  public void show(Breakpoint breakpoint) {
    BreakpointRule rule = breakpoint.rule();
    pseudoClassStateChanged(PENDING, breakpoint.isPending());
    pseudoClassStateChanged(OFF, !rule.enabled());
    pseudoClassStateChanged(LOG, !BreakpointText.stops(rule));
    setText(!rule.enabled() ? "×" : rule.condition() != null || rule.fromHit() > 1 ? "?" : "");
    setAccessibleText(BreakpointText.describe(breakpoint));
  }
}
