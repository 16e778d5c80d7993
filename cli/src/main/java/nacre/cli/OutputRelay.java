package nacre.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import nacre.core.files.FileProblem;
import nacre.core.launch.Launch;
import nacre.core.recording.RecordingSession;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Passes a recorded program's output on to Nacre's own streams, and their failures back to the
 * program.
 */
final class OutputRelay {
  private final Stream output = new Stream(false);
  private final Stream errors = new Stream(true);
  private final RecordingSession session;

  private OutputRelay(Launch launch, Settings settings, Path file) {
    session =
        RecordingSession.of(
            launch.withStarter(command -> start(launch.starter(), command)), settings, file);
  }

  /** A session for the terminal, which is recorded in a file. */
  static Session recorded(Launch launch, Settings settings, Path file) {
    OutputRelay relay = new OutputRelay(launch, settings, file);
    relay.session.subscribe(relay::take);
    return relay.session;
  }

  private Process start(Launch.Starter starter, ProcessBuilder command) throws IOException {
    for (Stream stream : List.of(output, errors)) {
      stream.bypassIfUnwritable(command);
    }
    Process process = starter.start(command);
    output.source = process.getInputStream();
    errors.source = process.getErrorStream();
    return process;
  }

  private void take(SessionEvent event) {
    if (event instanceof SessionEvent.Output text) {
      (text.error() ? errors : output).write(text.text().getBytes(ISO_8859_1));
    }
  }

  /** Standard output, or standard error. */
  private final class Stream {
    private final boolean isError;
    private final Path descriptor;
    private final OutputStream sink;
    private volatile @Nullable Closeable source;

    Stream(boolean isError) {
      this.isError = isError;
      descriptor = Path.of("/dev/fd", isError ? "2" : "1");
      sink = new FileOutputStream(isError ? FileDescriptor.err : FileDescriptor.out);
    }

    /** Where no write can succeed there is nothing to record, and the program gets the error. */
    void bypassIfUnwritable(ProcessBuilder command) {
      if (!isUnwritable()) {
        return;
      } else if (isError) {
        command.redirectError(Redirect.INHERIT);
      } else {
        command.redirectOutput(Redirect.INHERIT);
      }
      session.abandonOutput(isError);
    }

    private boolean isUnwritable() {
      try {
        return !Files.getPosixFilePermissions(descriptor, LinkOption.NOFOLLOW_LINKS)
                .contains(PosixFilePermission.OWNER_WRITE)
            || Files.isSameFile(descriptor, Path.of("/dev/full"));
      } catch (IOException | UnsupportedOperationException noSuchDevices) {
        return false;
      }
    }

    /** After a failure the program's pipe is closed, so that its next write fails too. */
    void write(byte[] bytes) {
      try {
        sink.write(bytes);
      } catch (IOException e) {
        Closeable pipe = source;
        source = null;
        if (pipe != null) {
          breakPipe(pipe, e);
        }
      }
    }

    private void breakPipe(Closeable pipe, IOException cause) {
      session.abandonOutput(isError);
      if (Files.isRegularFile(descriptor)) {
        Main.reportProblem("cannot write the program's output: " + FileProblem.of(cause) + ".");
      }
      try {
        pipe.close();
      } catch (IOException e) {
        Main.reportProblem("cannot close the program's output: " + FileProblem.of(e) + ".");
      }
    }
  }
}
