package nacre.core.session;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import nacre.core.files.FilesInUse;
import nacre.core.launch.Launch;
import nacre.core.recording.Recording;

/** Where a session's program comes from. */
public sealed interface Origin {
  /** The folder that the user's paths are taken from. */
  default Path directory() {
    return Path.of("").toAbsolutePath();
  }

  /** The program's file as it was named; none for {@code -e}, or when others start the programs. */
  Optional<String> program();

  /** Whether there is only a file to look at, and nothing that runs. */
  default boolean isFile() {
    return false;
  }

  /** How Nacre starts the program, if it does. */
  default Optional<Launch> launch() {
    return Optional.empty();
  }

  /** The files that are known to be the program's before it runs. */
  default List<FilesInUse.Use> filesInUse() {
    return launch()
        .map(Launch::filesInUse)
        .orElseGet(
            () ->
                FilesInUse.Use.named(directory(), program().orElse(null), "the program").toList());
  }

  /** Nacre starts the program. */
  record Launched(Launch how) implements Origin {
    @Override
    public Path directory() {
      return how.directory();
    }

    @Override
    public Optional<String> program() {
      return Optional.ofNullable(how.program());
    }

    @Override
    public Optional<Launch> launch() {
      return Optional.of(how);
    }
  }

  /**
   * Nacre starts a command, and debugs the perls that it starts.
   *
   * @param how its program and arguments are the command
   */
  record Command(Launch how) implements Origin {
    @Override
    public Path directory() {
      return how.directory();
    }

    @Override
    public Optional<String> program() {
      return Optional.empty();
    }

    @Override
    public Optional<Launch> launch() {
      return Optional.of(how);
    }
  }

  /** Someone else starts perls, which connect to Nacre. */
  record Attached() implements Origin {
    @Override
    public Optional<String> program() {
      return Optional.empty();
    }
  }

  /** The program was running already, and Nacre has come to its process. */
  record Running(long pid) implements Origin {
    @Override
    public Optional<String> program() {
      return Optional.empty();
    }
  }

  /** The program ran earlier, and only its recording is left. */
  record Recorded(Recording recording) implements Origin {
    @Override
    public Optional<String> program() {
      return Optional.of(recording.program());
    }

    @Override
    public boolean isFile() {
      return true;
    }
  }

  /** One stop of the program was saved as a snapshot. */
  record Saved(String name) implements Origin {
    @Override
    public Optional<String> program() {
      return Optional.of(name);
    }

    @Override
    public boolean isFile() {
      return true;
    }
  }
}
