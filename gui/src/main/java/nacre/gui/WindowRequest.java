package nacre.gui;

import java.nio.file.Path;
import nacre.core.launch.Launch;
import nacre.core.launch.ListenConfig;
import nacre.core.selection.SavedRun;
import nacre.core.session.Checkpoints;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What the window is to open with.
 *
 * @param launch the program, whose streams the window captures; none for the start screen
 * @param commands a file of commands to run at the first stop
 * @param log a file that receives what the console shows
 * @param listening how to wait for programs that someone else starts, in place of a launch
 * @param record a file to record the program in
 * @param saved a recording or a snapshot to browse, in place of a program
 * @param process a running perl to attach to, in place of a program
 * @param command a command whose perls are to be debugged, in place of a program
 */
public record WindowRequest(
    @Nullable Launch launch,
    Settings settings,
    @Nullable Path commands,
    @Nullable Path log,
    @Nullable ListenConfig listening,
    @Nullable Path record,
    @Nullable SavedRun saved,
    @Nullable Long process,
    @Nullable Launch command) {

  /** The agent's switches in the window, unless the command line says otherwise. */
  public static final Settings DEFAULT_SETTINGS =
      Settings.DEFAULT
          .with(Setting.UNBUFFERED, true)
          .with(Setting.JUST_MY_CODE, true)
          .with(Setting.ASYNC_STACKS, true)
          .with(Setting.CHECKPOINTS, Checkpoints.USUAL_COUNT)
          .with(Setting.TRACK_OBJECTS, true);

  public WindowRequest(
      @Nullable Launch launch, Settings settings, @Nullable Path commands, @Nullable Path log) {
    this(launch, settings, commands, log, null);
  }

  public WindowRequest(
      @Nullable Launch launch,
      Settings settings,
      @Nullable Path commands,
      @Nullable Path log,
      @Nullable ListenConfig listening) {
    this(launch, settings, commands, log, listening, null, null);
  }

  public WindowRequest(
      @Nullable Launch launch,
      Settings settings,
      @Nullable Path commands,
      @Nullable Path log,
      @Nullable ListenConfig listening,
      @Nullable Path record,
      @Nullable SavedRun saved) {
    this(launch, settings, commands, log, listening, record, saved, null, null);
  }

  /** A perl that is running already. */
  public static WindowRequest attaching(long pid, @Nullable Path commands, @Nullable Path log) {
    return new WindowRequest(null, DEFAULT_SETTINGS, commands, log, null, null, null, pid, null);
  }

  public static WindowRequest ofCommand(
      Launch command, Settings settings, @Nullable Path commands, @Nullable Path log) {
    return new WindowRequest(null, settings, commands, log, null, null, null, null, command);
  }

  /** A program, or the start screen, with the default settings. */
  public static WindowRequest of(@Nullable Launch launch) {
    return new WindowRequest(launch, DEFAULT_SETTINGS, null, null);
  }
}
