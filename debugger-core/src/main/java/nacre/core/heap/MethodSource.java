package nacre.core.heap;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.files.FileNames;
import nacre.core.session.Stop;
import nacre.core.syntax.AccessorDeclarations;
import nacre.protocol.data.SourceFile;
import nacre.protocol.heap.ClassFacts;
import nacre.protocol.heap.MethodPart;
import nacre.protocol.message.HeapQuery;

/**
 * Where a method was written, behind any wrappers and generated code. Finding that runs none of the
 * program's code.
 */
public final class MethodSource {
  /** What DBIx::Class puts around the name of a relationship, for its other methods. */
  private static final Pattern RELATIONSHIP_AFFIX =
      Pattern.compile("^(?:add_to|remove_from|set)_|_rs$");

  private final Stop stop;
  private final String owner;
  private final String method;
  private final List<MethodPart> parts;

  /**
   * The line of one part of a method.
   *
   * @param kind before, around, original or after
   */
  public record Place(String kind, String file, int line) {}

  /** The sub that a class has in its own symbol table. It needs {@link Stop.Capability#QUERY}. */
  public MethodSource(Stop stop, String owner, String method) {
    this.stop = stop;
    this.owner = owner;
    this.method = method;
    this.parts = stop.ask(new HeapQuery.MethodParts(owner, method));
  }

  /** Whether it only gives the attribute of its own name, with no modifier in between. */
  public boolean isPlainAccessor() {
    return parts.size() == 1 && method.equals(parts.get(0).attribute());
  }

  /**
   * The parts that have a line, the most telling first: the user's own before a library's, and the
   * method itself before its modifiers.
   */
  public List<Place> places() {
    List<SourceFile> files = stop.state().files();
    Set<String> own =
        files.stream()
            .filter(file -> !file.library() && !file.file().startsWith("(eval "))
            .map(SourceFile::file)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    return parts.stream()
        .flatMap(part -> placeOf(part, files, own).stream())
        .sorted(
            Comparator.comparing((Place place) -> !own.contains(place.file()))
                .thenComparing(place -> !place.kind().equals("original")))
        .toList();
  }

  private Optional<Place> placeOf(MethodPart part, List<SourceFile> files, Set<String> own) {
    ClassFacts.Code code = part.code();
    Optional<Place> noted =
        Optional.ofNullable(code.file()).map(file -> new Place(part.kind(), file, code.line()));
    if (!part.isOriginal() || (part.attribute() == null && own.contains(code.file()))) {
      return noted;
    }
    // Moose notes the line of a long "has" as perl does, which may be its last.
    String name = Objects.requireNonNullElse(part.attribute(), method);
    Set<String> packages = new LinkedHashSet<>(List.of(code.home(), owner));
    if (part.attribute() != null) {
      packages.addAll(Heap.of(stop).hierarchy(owner, 0).subject().roles());
    }
    for (String packageName : packages) {
      for (String file : filesOf(packageName, files, own)) {
        OptionalInt line = declaration(file, packageName, name);
        if (line.isPresent()) {
          return Optional.of(new Place(part.kind(), file, line.getAsInt()));
        }
      }
    }
    return noted;
  }

  /** A package with no module of its own may be in any of the user's files. */
  private static List<String> filesOf(String packageName, List<SourceFile> files, Set<String> own) {
    String module = packageName.replace("::", "/") + ".pm";
    List<String> named =
        files.stream()
            .map(SourceFile::file)
            .filter(file -> FileNames.matches(module, file))
            .toList();
    return Stream.concat(
            named.stream(), named.stream().anyMatch(own::contains) ? Stream.empty() : own.stream())
        .toList();
  }

  private OptionalInt declaration(String file, String packageName, String name) {
    String text = String.join("\n", stop.state().source(file).lines());
    String stem = RELATIONSHIP_AFFIX.matcher(name).replaceFirst("");
    if (!text.contains(stem) || !(packageName.equals("main") || text.contains(packageName))) {
      return OptionalInt.empty();
    }
    AccessorDeclarations declarations = new AccessorDeclarations(text);
    OptionalInt line = declarations.lineOf(packageName, name);
    return line.isPresent() || stem.equals(name) ? line : declarations.lineOf(packageName, stem);
  }
}
