package nacre.gui.breakpoint;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Breakpoints;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Form;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;

/** Asks when a breakpoint is to take effect, and what it is to do. */
public final class BreakpointDialog {
  private final Workbench bench;
  private final TextField condition =
      Controls.field("breakpoint-condition", "Perl, such as $count > 10");
  private final TextField fromHit = Controls.field("breakpoint-hit", "1");
  private final TextField log =
      Controls.field("breakpoint-log", "Perl, such as \"total is $total\"");
  private final TextField filter = FilterDialog.field();
  private final CheckBox enabled = new CheckBox("Enabled");
  private final CheckBox once = new CheckBox("Delete it after it stops");
  private final Label problem = Controls.label("", "form-problem");

  private BreakpointDialog(Workbench bench) {
    this.bench = bench;
  }

  public static void add(Workbench bench, Site site, boolean logPoint) {
    new BreakpointDialog(bench).show(BreakpointRule.at(site), logPoint, Breakpoints::add);
  }

  public static void edit(Workbench bench, Breakpoint breakpoint, boolean logPoint) {
    new BreakpointDialog(bench)
        .show(breakpoint.rule(), logPoint, (all, rule) -> all.change(breakpoint.id(), rule));
  }

  private void show(
      BreakpointRule rule, boolean logPoint, BiConsumer<Breakpoints, BreakpointRule> apply) {
    condition.setText(Objects.requireNonNullElse(rule.condition(), ""));
    fromHit.setText(rule.fromHit() > 1 ? Integer.toString(rule.fromHit()) : "");
    log.setText(Objects.requireNonNullElse(rule.log(), ""));
    enabled.setSelected(rule.enabled());
    once.setSelected(rule.once());
    Stream.of(condition, fromHit, log).forEach(field -> field.getStyleClass().add("code"));
    Form form = new Form();
    if (hasFilter(rule)) {
      filter.setText(rule.site().name());
      form.row("Only _for", filter);
    }
    form.row("_Condition", condition)
        .row("From _hit number", fromHit)
        .row("_Log, and do not stop", log)
        .under(new HBox(20, enabled, once))
        .under(problem);
    new ThemedDialog(bench.root(), "Breakpoint at " + BreakpointText.place(rule.site()))
        .add(form)
        .dismiss("Cancel")
        .accept("OK", () -> accept(rule, apply))
        .show(logPoint ? log : condition);
  }

  private boolean accept(BreakpointRule rule, BiConsumer<Breakpoints, BreakpointRule> apply) {
    String hit = fromHit.getText().strip();
    if (!hit.matches("\\d{0,9}")) {
      problem.setText("The hit number must be a whole number.");
      return false;
    }
    Site site =
        hasFilter(rule) ? Site.of(rule.site().kind(), filter.getText().strip()) : rule.site();
    if (hasFilter(rule) && !FilterDialog.isSound(site.name(), problem)) {
      return false;
    }
    BreakpointRule changed =
        rule.movedTo(site)
            .when(orNone(condition))
            .logging(orNone(log))
            .startingAtHit(hit.isEmpty() ? 0 : Integer.parseInt(hit))
            .onlyOnce(once.isSelected())
            .switched(enabled.isSelected());
    bench.host().act(selection -> apply.accept(selection.session().breakpoints(), changed));
    return true;
  }

  private static boolean hasFilter(BreakpointRule rule) {
    return FilterDialog.EVENTS.contains(rule.site().kind());
  }

  private static @Nullable String orNone(TextField field) {
    return field.getText().isBlank() ? null : field.getText().strip();
  }
}
