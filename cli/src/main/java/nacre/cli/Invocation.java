package nacre.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import nacre.core.files.FileProblem;
import nacre.core.files.FilesInUse;
import nacre.core.launch.Launch;
import nacre.core.launch.ProgramFile;
import nacre.core.link.LinkTrace;
import nacre.core.recording.Recording;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What a command line asks for.
 *
 * @param launch none when it names no program
 * @param switches the agent's settings that it turns on or off
 * @param record the file that the run is recorded in
 * @param trace the file that the messages to and from perl are written to
 */
record Invocation(
    @Nullable Launch launch,
    Map<Setting, Boolean> switches,
    @Nullable Path commands,
    @Nullable Path log,
    @Nullable Path record,
    @Nullable Path trace) {

  static Invocation parse(List<String> arguments) {
    return new OptionParser(arguments).parse().prepared();
  }

  /** The same for a command line whose PROGRAM is Perl, which may be on PATH or standard input. */
  static Invocation ofProgram(List<String> arguments) {
    Invocation asked = new OptionParser(arguments).parse();
    if (asked.launch == null) {
      return asked.prepared();
    }
    if (ProgramFile.STANDARD_INPUT.equals(asked.launch.program())) {
      ProgramFile.keepPiped(System.in);
    }
    return new Invocation(
            ProgramFile.located(asked.launch),
            asked.switches,
            asked.commands,
            asked.log,
            asked.record,
            asked.trace)
        .prepared();
  }

  private Invocation prepared() {
    reserveFiles();
    beginTrace();
    return this;
  }

  /** Fails, before anything is written, if a file that is named would replace another file. */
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
    if (trace != null && !FilesInUse.isStandardStream(trace)) {
      FilesInUse.check(trace, FilesInUse.LINK_TRACE, programs);
      FilesInUse.reserve(trace, FilesInUse.LINK_TRACE);
    }
  }

  Settings applyTo(Settings defaults) {
    Settings settings = defaults;
    for (Map.Entry<Setting, Boolean> entry : switches.entrySet()) {
      settings = settings.with(entry.getKey(), entry.getValue());
    }
    return record == null ? settings : settings.with(Setting.RECORD, Recording.STATEMENTS);
  }

  private void beginTrace() {
    try {
      if (trace != null) {
        LinkTrace.writeTo(FilesInUse.openLog(trace, false));
      }
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.INVALID,
          "Cannot write the trace " + trace + ": " + FileProblem.of(e) + ".",
          e);
    }
  }
}
