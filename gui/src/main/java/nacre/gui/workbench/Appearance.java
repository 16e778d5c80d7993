package nacre.gui.workbench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import javafx.application.Application;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.scene.Scene;
import nacre.core.preferences.UserPreferences;
import nacre.gui.program.PreferenceStore;

/** The window's theme and zoom. */
public final class Appearance {
  private static final double TEXT_PIXELS = 13;
  private static final double ICON_PIXELS = 16;

  private final BooleanProperty dark = new SimpleBooleanProperty();
  private final IntegerProperty zoom = new SimpleIntegerProperty();
  private final BooleanProperty presenting = new SimpleBooleanProperty();
  private final Scene scene;
  private final PreferenceStore preferences;

  Appearance(Scene scene, PreferenceStore preferences, UserPreferences user) {
    this.scene = scene;
    this.preferences = preferences;
    dark.set(user.dark());
    zoom.set(user.zoom());
    dark.addListener((property, before, now) -> apply());
    zoom.addListener((property, before, now) -> apply());
    apply();
  }

  /** Call it before any control is made, or JavaFX first loads its own theme for nothing. */
  public static void styleControls() {
    String controls = sheet("controls.css");
    if (!controls.equals(Application.getUserAgentStylesheet())) {
      Application.setUserAgentStylesheet(controls);
    }
  }

  public ReadOnlyBooleanProperty dark() {
    return dark;
  }

  /** The size of text in percent. Setting it here lasts only as long as the window. */
  public IntegerProperty zoom() {
    return zoom;
  }

  /** Whether the window is in Presentation Mode. */
  public BooleanProperty presenting() {
    return presenting;
  }

  /** Changes the look, and keeps it for next time. */
  public void choose(boolean darkTheme, int percent) {
    int allowed = UserPreferences.DEFAULT.withLook(darkTheme, percent).zoom();
    dark.set(darkTheme);
    zoom.set(allowed);
    preferences.updateUser(user -> user.withLook(darkTheme, allowed));
  }

  private void apply() {
    // An icon's size cannot be given in em, so the sizes are a style sheet of their own.
    String sizes =
        String.format(
            Locale.ROOT,
            ".root { -fx-font-size: %dpx; } .ikonli-font-icon { -fx-icon-size: %dpx; }",
            Math.round(TEXT_PIXELS * zoom.get() / 100),
            Math.round(ICON_PIXELS * zoom.get() / 100));
    scene
        .getStylesheets()
        .setAll(
            sheet(dark.get() ? "dark.css" : "light.css"),
            sheet("window.css"),
            sheet("source.css"),
            sheet("graph.css"),
            sheet("memory.css"),
            "data:text/css;base64," + Base64.getEncoder().encodeToString(sizes.getBytes(UTF_8)));
  }

  private static String sheet(String name) {
    return Objects.requireNonNull(Appearance.class.getResource("/nacre/gui/" + name))
        .toExternalForm();
  }
}
