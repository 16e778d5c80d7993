package nacre.core.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.files.SourceText;
import nacre.protocol.data.Location;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.message.Notice;

/** What is kept of a program that did not compile, for which the agent has no stop. */
final class CompileFailures {
  private static final Pattern NOT_FOUND = Pattern.compile("^Can't locate ([\\w/]+\\.pm) in @INC");
  private static final Pattern PLACE = Pattern.compile("(?m)^.* at (.+?) line (\\d{1,9})\\b");

  private CompileFailures() {}

  /** Adds from the disk what perl did not read, or did not keep. */
  static Notice.CompileFailed completed(Notice.CompileFailed failure) {
    List<Source> sources = new ArrayList<>();
    failure.sources().forEach(source -> sources.add(read(source.origin()).orElse(source)));
    Matcher missing = NOT_FOUND.matcher(failure.message());
    if (missing.find() && !sources.isEmpty()) {
      Optional.ofNullable(sources.get(0).origin().path())
          .flatMap(user -> moduleNear(user, missing.group(1)))
          .ifPresent(sources::add);
    }
    return new Notice.CompileFailed(failure.message(), sources);
  }

  /** A step at the line of the first error, with the message as its exception. */
  static Optional<StepSnapshot> asStep(Notice.CompileFailed failure) {
    List<String> files = failure.sources().stream().map(each -> each.origin().file()).toList();
    return PLACE
        .matcher(failure.message())
        .results()
        .filter(at -> files.contains(at.group(1)))
        .findFirst()
        .map(at -> new Location(at.group(1), Integer.parseInt(at.group(2)), "main", null, 0))
        .map(at -> StepSnapshot.ofCompileError(at, failure.message(), failure.sources()));
  }

  /** A file with a module's name in any case, beside the file that wants it or in its lib. */
  private static Optional<Source> moduleNear(String user, String module) {
    for (String under : List.of("", "lib/", "../lib/")) {
      try {
        Path wanted = Path.of(user).resolveSibling(under + module);
        String folder = (under + module).replaceFirst("[^/]*$", "");
        try (Stream<Path> files = Files.list(wanted.resolveSibling("."))) {
          Optional<Source> found =
              files
                  .filter(file -> name(file).equalsIgnoreCase(name(wanted)))
                  .findFirst()
                  .flatMap(
                      file ->
                          read(
                              new SourceFile(
                                  folder + name(file), file.normalize().toString(), false)));
          if (found.isPresent()) {
            return found;
          }
        }
      } catch (IOException | InvalidPathException noSuchFolder) {
        // The next one may be there.
      }
    }
    return Optional.empty();
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  private static Optional<Source> read(SourceFile file) {
    return Optional.ofNullable(file.path())
        .flatMap(path -> SourceText.read(Path.of(path)))
        .filter(lines -> !SourceText.renumbers(lines))
        .map(lines -> new Source(file, lines, List.of()));
  }
}
