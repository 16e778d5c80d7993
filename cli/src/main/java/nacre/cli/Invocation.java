package nacre.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import nacre.core.files.FilesInUse;
import nacre.core.launch.Launch;
import nacre.core.recording.Recording;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What a command line asks for.
 *
 * @param launch none when it names no program
 * @param switches the agent's settings that it turns on or off
 * @param record the file that the run is recorded in
 */
record Invocation(
    @Nullable Launch launch,
    Map<Setting, Boolean> switches,
    @Nullable Path commands,
    @Nullable Path log,
    @Nullable Path record) {

  static Invocation parse(List<String> arguments) {
    Invocation invocation = new OptionParser(arguments).parse();
    invocation.reserveFiles();
    return invocation;
  }

  /** Fails, before anything is written, if the log or the recording would replace another file. */
  void reserveFiles() {
    List<FilesInUse.Use> programs = launch == null ? List.of() : launch.filesInUse();
    FilesInUse.reserve(commands, FilesInUse.COMMANDS);
    if (record != null) {
      FilesInUse.check(record, FilesInUse.RECORDING, programs);
      FilesInUse.reserve(record, FilesInUse.RECORDING);
    }
    if (log != null && !FilesInUse.isStandardStream(log)) {
      FilesInUse.check(log, FilesInUse.LOG, programs);
      FilesInUse.reserve(log, FilesInUse.LOG);
    }
  }

  Settings applyTo(Settings defaults) {
    Settings settings = defaults;
    for (Map.Entry<Setting, Boolean> entry : switches.entrySet()) {
      settings = settings.with(entry.getKey(), entry.getValue());
    }
    return record == null ? settings : settings.with(Setting.RECORD, Recording.STATEMENTS);
  }
}
