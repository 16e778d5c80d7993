package nacre.core.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.files.FileProblem;
import nacre.core.system.Windows;
import org.jspecify.annotations.Nullable;

/** Where the text of a program comes from: a file, the {@code PATH}, or standard input. */
public final class ProgramFile {
  /** The name by which perl reads the program from standard input. */
  public static final String STANDARD_INPUT = "-";

  private static final int FIRST_LINE = 1024;
  private static final Pattern SHEBANG =
      Pattern.compile("^(?:\u00ef\u00bb\u00bf)?[ \\t]*#!(?:.*?perl(?= -)|.*?perl\\S*)(.*)");

  private static volatile @Nullable Path piped;

  private ProgramFile() {}

  /**
   * The same launch, with the program's path if it has to be looked for on {@code PATH}: always
   * with {@code -S}, and otherwise when the folder has no such file.
   */
  public static Launch located(Launch launch) {
    String name = launch.program();
    if (name == null
        || name.equals(STANDARD_INPUT)
        || name.contains("/")
        || name.contains(File.separator)) {
      return launch;
    }
    boolean isAsked = PerlSwitches.has(launch.switches(), "S");
    File here = new File(launch.directory().toFile(), name);
    if (here.exists() && !here.isDirectory() && (!isAsked || Windows.IS_HOST)) {
      return launch;
    }
    String path = launch.environment().getOrDefault("PATH", Programs.path());
    Optional<Path> found = Programs.search(name, path, launch.directory());
    if (found.isEmpty() && isAsked) {
      throw PerlCommand.failure("There is no program " + name + " on PATH.");
    }
    // Perl would look on PATH again for a name that has no folder.
    Launch located =
        found
            .map(file -> launch.withProgram((file.getParent() == null ? "./" : "") + file))
            .orElse(launch);
    if (found.isPresent() && !isAsked && !SHEBANG.matcher(firstLine(located)).find()) {
      throw PerlCommand.failure(
          found.get()
              + " is not a Perl program. 'nacre run -- "
              + name
              + "' debugs the perls that it starts.");
    }
    return located;
  }

  /** Keeps the text of the program {@code -}, so that every run can read it. */
  public static void keepPiped(InputStream text) {
    try {
      Path file = Files.createTempFile("nacre-program", null);
      file.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(file)) {
        text.transferTo(out);
      }
      piped = file;
    } catch (IOException e) {
      throw PerlCommand.failure(
          "Cannot read the program from standard input: " + FileProblem.of(e) + ".");
    }
  }

  /** Whether a file is the program, and {@code -x} has perl count its lines from its #! line. */
  public static boolean isEmbeddedIn(Launch launch, Path file) {
    String program = launch.program();
    try {
      return program != null
          && PerlSwitches.has(launch.switches(), "x")
          && Files.isSameFile(launch.directory().resolve(program), file);
    } catch (IOException | InvalidPathException gone) {
      return false;
    }
  }

  /** Whether {@code -x} takes this line for the program's first. */
  public static boolean beginsProgram(String line) {
    return line.startsWith("#!") && line.contains("perl");
  }

  /** The file that has to be perl's standard input, if the program is to be read from there. */
  static Optional<Path> input(Launch launch) {
    return Optional.ofNullable(STANDARD_INPUT.equals(launch.program()) ? piped : null);
  }

  /** The switches on the program's #! line. It fails if there is no such program. */
  static List<String> shebangSwitches(Launch launch) {
    Matcher shebang = SHEBANG.matcher(firstLine(launch));
    String rest = shebang.find() ? shebang.group(1).replace('\t', ' ').strip() : "";
    // Here the folder of -I ends at the next switch, and not with the word.
    return Stream.of(rest.replaceAll("(?<!\\S)-I +(?=[^- ])", "-I").split(" +"))
        .takeWhile(word -> word.startsWith("-") && !word.equals("--"))
        .flatMap(word -> PerlSwitches.split(word).stream())
        .toList();
  }

  /** Whether the program's #! line names perl. One that cannot be read is no script. */
  static boolean namesPerl(Launch launch) {
    return Files.isReadable(launch.directory().resolve(String.valueOf(launch.program())))
        && SHEBANG.matcher(firstLine(launch)).find();
  }

  private static String firstLine(Launch launch) {
    String program = launch.program();
    if (program == null) {
      return "";
    }
    try {
      Path file = input(launch).orElseGet(() -> launch.directory().resolve(program));
      if (!Files.exists(file)) {
        throw PerlCommand.failure("There is no file " + program + ".");
      } else if (Files.isDirectory(file)) {
        throw PerlCommand.failure(program + " is a folder, not a program.");
      } else if (!Files.isRegularFile(file)) {
        // What is read from a pipe would be lost to perl.
        return "";
      } else if (PerlSwitches.has(launch.switches(), "x")) {
        try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
          return lines
              .filter(ProgramFile::beginsProgram)
              .findFirst()
              .orElseThrow(
                  () ->
                      PerlCommand.failure(
                          program + " has no #! line with perl in it, which -x looks for."));
        }
      }
      try (InputStream in = Files.newInputStream(file)) {
        return new String(in.readNBytes(FIRST_LINE), ISO_8859_1);
      }
    } catch (IOException | UncheckedIOException | InvalidPathException e) {
      throw PerlCommand.failure("Cannot read " + program + ".");
    }
  }
}
