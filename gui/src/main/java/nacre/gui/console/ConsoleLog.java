package nacre.gui.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import javafx.application.Platform;
import nacre.core.command.CommandContext;
import nacre.core.files.FileProblem;
import nacre.core.files.FilesInUse;
import nacre.gui.program.Runner;
import nacre.gui.workbench.Workbench;
import org.jspecify.annotations.Nullable;

/** Copies what the console shows to the file that {@code --log} names. */
public final class ConsoleLog {
  private final Workbench bench;
  private final Path file;
  private @Nullable OutputStream out;

  private ConsoleLog(Workbench bench, Path file) throws IOException {
    this.bench = bench;
    this.file = file;
    this.out = FilesInUse.openLog(file, false);
  }

  /** Fails if the log cannot be written. */
  public static void install(Workbench bench, Path file) {
    try {
      bench.runner().said().listen(new ConsoleLog(bench, file)::write);
    } catch (IOException e) {
      throw CommandContext.mistake(cannotWrite(file, e));
    }
  }

  private synchronized void write(Runner.Said said) {
    try {
      if (out != null) {
        out.write(said.text().getBytes(UTF_8));
      }
    } catch (IOException e) {
      out = null;
      Platform.runLater(() -> bench.announce(cannotWrite(file, e)));
    }
  }

  private static String cannotWrite(Path file, IOException why) {
    return "Cannot write the log " + file + ": " + FileProblem.of(why) + ".";
  }
}
