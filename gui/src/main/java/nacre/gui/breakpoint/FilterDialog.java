package nacre.gui.breakpoint;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.command.stops.CatchFilter;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Form;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Site;

/** Asks for a catch that stops only for some exceptions, warnings or tests. */
final class FilterDialog {
  /** The catches that have a switch, and take a filter. */
  static final List<Site.Kind> EVENTS =
      List.of(Site.Kind.UNCAUGHT, Site.Kind.ESCAPE, Site.Kind.DIE, Site.Kind.WARN, Site.Kind.FAIL);

  private final Workbench bench;
  private final TextField filter = field();
  private final ToggleGroup event = new ToggleGroup();
  private final Label problem = Controls.label("", "form-problem");

  private FilterDialog(Workbench bench) {
    this.bench = bench;
  }

  static void show(Workbench bench) {
    new FilterDialog(bench).show();
  }

  static TextField field() {
    TextField field =
        Controls.field("breakpoint-filter", "A class, or a /pattern/ for the message or test name");
    field.getStyleClass().add("code");
    field.setPrefColumnCount(34);
    return field;
  }

  /** Whether a filter can be used. If not, the label says why. */
  static boolean isSound(String filter, Label problem) {
    try {
      CatchFilter.check(filter);
      return true;
    } catch (DebugException e) {
      problem.setText(e.getMessage());
      return false;
    }
  }

  private void show() {
    List<ToggleButton> choices = EVENTS.stream().map(this::choice).toList();
    Form form =
        new Form()
            .row("_Stop at", choices.get(0), choices.stream().skip(1).toArray(Node[]::new))
            .row("Only _for", filter)
            .under(problem);
    event
        .selectedToggleProperty()
        .addListener(
            (property, before, now) -> {
              if (now == null) {
                before.setSelected(true);
              }
            });
    new ThemedDialog(bench.root(), "Stop at Some Exceptions")
        .add(form)
        .dismiss("Cancel")
        .accept("OK", this::accept)
        .show(filter);
  }

  private ToggleButton choice(Site.Kind kind) {
    ToggleButton button = new ToggleButton(kind.name().toLowerCase(Locale.ROOT));
    button.setId("filter-" + button.getText());
    button.getStyleClass().setAll("choice");
    button.setUserData(kind);
    button.setToggleGroup(event);
    button.setSelected(kind == Site.Kind.DIE);
    return button;
  }

  /** The event's switch is turned off, since that would stop for all the others too. */
  private boolean accept() {
    Site site =
        Site.of((Site.Kind) event.getSelectedToggle().getUserData(), filter.getText().strip());
    if (site.name().isEmpty()) {
      problem.setText("Write a class or a /pattern/.");
      return false;
    }
    if (!isSound(site.name(), problem)) {
      return false;
    }
    BreakpointRule rule = BreakpointRule.at(site);
    Set<BreakpointRule> replaced = Set.of(rule, BreakpointRule.at(Site.of(site.kind(), "")));
    bench
        .host()
        .act(
            selection -> {
              Breakpoints all = selection.session().breakpoints();
              all.all().stream()
                  .filter(each -> replaced.contains(each.rule()))
                  .forEach(each -> all.remove(each.id()));
              all.add(rule);
            });
    return true;
  }
}
