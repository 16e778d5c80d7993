package nacre.gui.summary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.Toggle;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.Region;
import nacre.core.presentation.VariableNode;
import nacre.core.summary.ClassRule;
import nacre.core.summary.ClassRule.Drawing;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Form;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.pane.ThemedDialog;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Asks how the objects of a class are to be shown, and tries the answer on one of them. */
final class ClassRuleDialog {
  private final PaneHost host;
  private final PaneReader reader;
  private final Referent object;
  private final String className;
  private final TextField summary =
      Controls.field("rule-summary", "Fields in braces, such as #{id} for {customer.name}");
  private final CheckBox isPerl =
      new CheckBox("This is Perl, with the object in $_. It runs in the program at each stop.");
  private final Label example = Controls.label("", "code");
  private final ToggleGroup drawing = new ToggleGroup();

  ClassRuleDialog(PaneHost host, Referent object) {
    this.host = host;
    this.object = object;
    reader = host.newReader();
    className = requireNonNull(object.className());
  }

  void show(Node owner, Consumer<ClassRule> save) {
    ClassRule rule = host.previews().rules().of(className);
    summary.setText(requireNonNullElse(rule.perl(), requireNonNullElse(rule.template(), "")));
    summary.getStyleClass().add("code");
    summary.setPrefColumnCount(48);
    isPerl.setId("rule-perl");
    isPerl.setMnemonicParsing(false);
    isPerl.setSelected(rule.perl() != null);
    example.setId("rule-example");
    example.setMnemonicParsing(false);
    example.setMaxWidth(Double.MAX_VALUE);
    example.setPrefWidth(0);
    // Half-typed Perl is not run.
    summary
        .textProperty()
        .addListener(
            change -> {
              if (!isPerl.isSelected()) {
                tryIt();
              }
            });
    Button run = new Button("Try");
    run.setId("rule-try");
    run.setMinWidth(Region.USE_PREF_SIZE);
    run.setOnAction(event -> tryIt());
    run.disableProperty().bind(isPerl.selectedProperty().not());
    Form form =
        new Form()
            .row("_Summary", summary, run)
            .under(isPerl)
            .row("This object", example)
            .row(
                "In the _graph",
                choice("As usual", null, rule),
                choice("Open card", Drawing.OPEN, rule),
                choice("Leaf", Drawing.LEAF, rule),
                choice("Hidden", Drawing.HIDDEN, rule));
    new ThemedDialog(owner, PerlText.oneLine(className, 60) + " and its subclasses")
        .add(form)
        .dismiss("Cancel")
        .acceptAndClose("Save", () -> save.accept(rule()))
        .show(summary);
    tryIt();
  }

  private ToggleButton choice(String name, @Nullable Drawing how, ClassRule rule) {
    ToggleButton button = new ToggleButton(name);
    button.setId("rule-" + (how == null ? "usual" : how.name().toLowerCase(Locale.ROOT)));
    button.getStyleClass().add("choice");
    button.setMinWidth(Region.USE_PREF_SIZE);
    button.setUserData(how);
    button.setToggleGroup(drawing);
    button.setSelected(how == rule.graph());
    button.setOnAction(event -> button.setSelected(true));
    return button;
  }

  private ClassRule rule() {
    String text = summary.getText().isBlank() ? null : summary.getText().strip();
    Drawing how =
        (Drawing)
            Optional.ofNullable(drawing.getSelectedToggle()).map(Toggle::getUserData).orElse(null);
    return isPerl.isSelected() ? new ClassRule(null, text, how) : new ClassRule(text, null, how);
  }

  private void tryIt() {
    ClassRule rule = rule();
    ClassRules rules = host.previews().rules().with(className, rule);
    reader.read(
        selection -> {
          Previews trial =
              new Previews(selection.state(), () -> Optional.of(selection.stop()), rules);
          VariableNode node = VariableNode.of("", Value.referenceTo(object), null);
          boolean lacksField = rule.template() != null && trial.summary(node).isEmpty();
          return (lacksField ? "It lacks one of those fields: " : "") + trial.of(node.value());
        },
        example::setText,
        example::setText);
  }
}
