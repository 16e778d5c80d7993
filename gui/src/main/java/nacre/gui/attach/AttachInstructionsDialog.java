package nacre.gui.attach;

import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import nacre.core.launch.AttachInstructions;
import nacre.gui.pane.Controls;
import nacre.gui.pane.ThemedDialog;
import org.kordamp.ikonli.codicons.Codicons;

/** Shows the settings for each way of starting perl, to be copied. */
final class AttachInstructionsDialog {
  private AttachInstructionsDialog() {}

  static ThemedDialog show(Node owner, AttachInstructions attachInstructions) {
    VBox recipes = new VBox(8);
    recipes.setId("invitation");
    attachInstructions.recipes().forEach(recipe -> recipes.getChildren().add(section(recipe)));
    Label advice = Controls.label(attachInstructions.advice(), "recipe-advice");
    advice.setMinHeight(Region.USE_PREF_SIZE);
    ThemedDialog dialog =
        new ThemedDialog(
                owner,
                "Listening on " + attachInstructions.host() + ":" + attachInstructions.port())
            .add(recipes, advice)
            .acceptAndClose("Close", () -> {});
    dialog.show(null);
    return dialog;
  }

  private static Node section(AttachInstructions.Recipe recipe) {
    String text = String.join("\n", recipe.lines());
    Label lines = Controls.label(text, "recipe-text");
    lines.setMinHeight(Region.USE_PREF_SIZE);
    lines.setMaxWidth(Double.MAX_VALUE);
    HBox heading =
        new HBox(
            new Label(recipe.purpose() + ":"),
            Controls.iconButton(
                Codicons.CLIPPY,
                "Copy the settings",
                () -> Controls.copy(String.join("\n", recipe.settings()) + "\n")));
    heading.getStyleClass().add("recipe-heading");
    VBox section = new VBox(heading, lines);
    section.getStyleClass().add("recipe");
    return section;
  }
}
