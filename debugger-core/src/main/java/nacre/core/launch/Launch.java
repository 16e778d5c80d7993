package nacre.core.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.core.files.FilesInUse;
import org.jspecify.annotations.Nullable;

/**
 * How to start a program.
 *
 * @param perl the interpreter: a path, or a name to look for on {@code PATH}
 * @param switches perl's own, one word each: {@code -Ilib}, {@code -MFoo}, {@code -T}, or {@code
 *     -e} followed by its code
 * @param program the file to run; none when the switches have {@code -e}, and {@code -} for
 *     standard input
 * @param environment variables to add to Nacre's own
 */
public record Launch(
    String perl,
    List<String> switches,
    @Nullable String program,
    List<String> arguments,
    Path directory,
    Map<String, String> environment,
    Streams streams,
    Starter starter) {
  /**
   * Makes a process of perl's finished command line. An editor does so in a terminal of its own.
   */
  @FunctionalInterface
  public interface Starter {
    /** As a child of Nacre. */
    Starter CHILD = command -> Programs.quoted(InheritedSignals.passTo(command)).start();

    Process start(ProcessBuilder command) throws IOException;
  }

  /** Where the program's standard input, output and error lead. */
  public enum Streams {
    /** To Nacre's own. */
    INHERITED,
    /** Output and error to Nacre's own. Input is empty, because Nacre reads commands from it. */
    INHERITED_OUTPUT,
    /** As {@link #INHERITED}, but output comes as events, a byte to a char, to be passed on. */
    RELAYED,
    /** Output as for {@link #RELAYED}, and input as for {@link #INHERITED_OUTPUT}. */
    RELAYED_OUTPUT,
    /** To the session, which reports output as events and takes input. */
    CAPTURED
  }

  public Launch {
    switches = List.copyOf(switches);
    arguments = List.copyOf(arguments);
    environment = Map.copyOf(environment);
  }

  /** A program that runs as a child of Nacre. */
  public Launch(
      String perl,
      List<String> switches,
      @Nullable String program,
      List<String> arguments,
      Path directory,
      Map<String, String> environment,
      Streams streams) {
    this(perl, switches, program, arguments, directory, environment, streams, Starter.CHILD);
  }

  /** Runs a file with the perl on {@code PATH}, in the current directory, with captured streams. */
  public static Launch of(String program) {
    return new Launch(
        "perl",
        List.of(),
        program,
        List.of(),
        Path.of("").toAbsolutePath(),
        Map.of(),
        Streams.CAPTURED);
  }

  /** The files that the command line names. */
  public List<FilesInUse.Use> filesInUse() {
    Stream<FilesInUse.Use> named =
        arguments.stream()
            .flatMap(argument -> Stream.of(argument, argument.replaceFirst("^[^=]*=", "")))
            .flatMap(name -> FilesInUse.Use.named(directory, name, "an argument of the program"));
    return Stream.of(
            FilesInUse.Use.named(directory, program, "the program"),
            FilesInUse.Use.named(directory, perl, "perl"),
            named)
        .flatMap(uses -> uses)
        .toList();
  }

  /** The program's name for a run in another folder. */
  public @Nullable String programFrom(Path folder) {
    return program == null || program.equals(ProgramFile.STANDARD_INPUT) || folder.equals(directory)
        ? program
        : directory.resolve(program).toString();
  }

  public Launch withProgram(String other) {
    return new Launch(perl, switches, other, arguments, directory, environment, streams, starter);
  }

  public Launch withStarter(Starter other) {
    return new Launch(perl, switches, program, arguments, directory, environment, streams, other);
  }

  public Launch withStreams(Streams other) {
    return new Launch(perl, switches, program, arguments, directory, environment, other, starter);
  }
}
