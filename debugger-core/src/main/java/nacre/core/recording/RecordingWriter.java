package nacre.core.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import nacre.core.files.FileProblem;
import nacre.protocol.data.DebugException;

/** Writes a recording so that each line can be read back as soon as it has been flushed. */
final class RecordingWriter implements AutoCloseable {
  private final OutputStream out;

  RecordingWriter(Path file, String program) throws IOException {
    OutputStream plain = Files.newOutputStream(file);
    try {
      out = new BufferedOutputStream(new GZIPOutputStream(plain, 1 << 14, true), 1 << 16);
      write(
          RecordingFormat.line(
              new RecordingFormat.Header(RecordingFormat.NAME, RecordingFormat.VERSION, program)));
    } catch (IOException e) {
      plain.close();
      throw e;
    }
  }

  /** Fails, and changes nothing, if the file cannot be written or holds something else. */
  static void check(Path file) {
    Path folder = requireNonNullElse(file.toAbsolutePath().getParent(), file);
    String problem = null;
    if (Files.isDirectory(file)) {
      problem = "it is a folder";
    } else if (!Files.isDirectory(folder)) {
      problem = "there is no folder " + folder;
    } else if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      problem = "permission is denied";
    } else if (file.toFile().length() > 0 && !JsonLines.hasFormat(file, RecordingFormat.NAME)) {
      problem = "it holds something else, which would be lost. Choose another name";
    }
    if (problem != null) {
      throw refusal(file, problem);
    }
  }

  static DebugException failure(Path file, IOException cause) {
    return refusal(file, FileProblem.of(cause));
  }

  private static DebugException refusal(Path file, String why) {
    return new DebugException(
        DebugException.Code.INVALID, "Cannot write the recording " + file + ": " + why + ".");
  }

  void write(byte[] line) throws IOException {
    out.write(line);
  }

  void flush() throws IOException {
    out.flush();
  }

  /** Says that nothing is missing. */
  void finish() throws IOException {
    write((RecordingFormat.END + "\n").getBytes(UTF_8));
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
