package nacre.gui;

import java.nio.file.Path;
import nacre.core.launch.Launch;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What the window is to open with.
 *
 * @param launch the program, whose streams the window captures; none for the start screen
 * @param commands a file of commands to run at the first stop
 * @param log a file that receives what the console shows
 */
public record WindowRequest(
    @Nullable Launch launch, Settings settings, @Nullable Path commands, @Nullable Path log) {

  /** The agent's switches in the window, unless the command line says otherwise. */
  public static final Settings DEFAULT_SETTINGS =
      Settings.DEFAULT
          .with(Setting.UNBUFFERED, true)
          .with(Setting.JUST_MY_CODE, true)
          .with(Setting.TRACK_OBJECTS, true);

  /** A program, or the start screen, with the default settings. */
  public static WindowRequest of(@Nullable Launch launch) {
    return new WindowRequest(launch, DEFAULT_SETTINGS, null, null);
  }
}
