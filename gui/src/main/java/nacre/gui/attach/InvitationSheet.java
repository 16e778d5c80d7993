package nacre.gui.attach;

import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import nacre.core.launch.Invitation;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Sheet;
import org.kordamp.ikonli.codicons.Codicons;

/** Shows the settings for each way of starting perl, to be copied. */
final class InvitationSheet {
  private InvitationSheet() {}

  static Sheet show(Node owner, Invitation invitation) {
    VBox recipes = new VBox(8);
    recipes.setId("invitation");
    invitation.recipes().forEach(recipe -> recipes.getChildren().add(section(recipe)));
    Label advice = Controls.label(invitation.advice(), "recipe-advice");
    advice.setMinHeight(Region.USE_PREF_SIZE);
    Sheet sheet =
        new Sheet(owner, "Listening on " + invitation.host() + ":" + invitation.port())
            .add(recipes, advice)
            .acceptAndClose("Close", () -> {});
    sheet.show(null);
    return sheet;
  }

  private static Node section(Invitation.Recipe recipe) {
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
