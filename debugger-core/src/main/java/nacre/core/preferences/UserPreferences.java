package nacre.core.preferences;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is kept for a user, whatever the program.
 *
 * @param zoom the size of text, in percent
 * @param recent the paths of programs, latest first
 */
public record UserPreferences(boolean dark, int zoom, Layout layout, List<String> recent) {
  public static final UserPreferences DEFAULT =
      new UserPreferences(false, 100, Layout.DEFAULT, List.of());

  private static final int MOST_RECENT = 10;

  /**
   * The window's size and how it is divided.
   *
   * @param width 0 to let the screen decide
   * @param panes where the panes are; none for their usual places
   * @param hidden the ids of the panes that are closed
   */
  public record Layout(
      int width, int height, boolean maximized, @Nullable PaneTree panes, List<String> hidden) {
    public static final Layout DEFAULT = new Layout(0, 0, false, null, List.of());

    public Layout {

      hidden = hidden == null ? List.of() : List.copyOf(hidden);
    }
  }

  /** What a file leaves out takes its default. */
  public UserPreferences {
    zoom = zoom == 0 ? 100 : Math.max(70, Math.min(250, zoom));
    layout = Objects.requireNonNullElse(layout, Layout.DEFAULT);
    recent = recent == null ? List.of() : List.copyOf(recent);
  }

  public UserPreferences withLook(boolean darkTheme, int percent) {
    return new UserPreferences(darkTheme, percent, layout, recent);
  }

  public UserPreferences withLayout(Layout other) {
    return new UserPreferences(dark, zoom, other, recent);
  }

  public UserPreferences afterOpening(Path program) {
    Stream<String> all = Stream.concat(Stream.of(program.toString()), recent.stream());
    return new UserPreferences(dark, zoom, layout, all.distinct().limit(MOST_RECENT).toList());
  }
}
