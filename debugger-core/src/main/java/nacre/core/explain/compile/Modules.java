package nacre.core.explain.compile;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.heap.NearNames;
import nacre.protocol.data.Source;

/** Modules that are not found, do not end well, or do not export what is asked of them. */
final class Modules {
  private static final List<String> WELL_KNOWN =
      List.of(
          """
          strict warnings feature constant parent base overload utf8 lib autodie Carp Exporter POSIX
          Data::Dumper List::Util Scalar::Util File::Basename File::Spec File::Copy File::Find
          File::Path File::Temp Getopt::Long Storable Test::More Time::HiRes Time::Piece FindBin"""
              .split("\\s", -1));

  private final Code code;
  private final ErrorMessage error;
  private final List<Source> sources;

  /**
   * @param sources with any file that lies near the program and has the missing module's name
   */
  Modules(Code code, ErrorMessage error, List<Source> sources) {
    this.code = code;
    this.error = error;
    this.sources = sources;
  }

  Optional<Mistake> explain() {
    return error
        .match("Can't locate (\\S+)\\.pm in @INC")
        .flatMap(found -> notFound(found.group(1)))
        .or(
            () ->
                error
                    .match("(\\S+) did not return a true value")
                    .flatMap(found -> untrue(found.group(1))))
        .or(
            () ->
                error
                    .match("\"&?(\\w+)\" is not exported by the ([\\w:]+) module")
                    .flatMap(found -> notExported(found.group(1), found.group(2))));
  }

  private Optional<Mistake> notFound(String path) {
    String module = path.replace("/", "::");
    int line = error.line();
    int own = code.definitions("package").filter(i -> code.is(i, module)).findFirst().orElse(-1);
    if (own >= 0) {
      return code.mistake(
          line,
          "`%s` is defined in this file, at line %d, but Perl is looking for a file `%s.pm`. %s",
          module,
          code.line(own),
          path,
          code.on(line).anyMatch(i -> code.is(i, "parent"))
              ? "Write `use parent -norequire, '" + module + "';`."
              : "A package in the same file needs no `use` or `require`.");
    }
    Optional<String> file = source(path + ".pm").map(source -> source.origin().file());
    if (file.isPresent()) {
      String folder = file.get().substring(0, file.get().length() - path.length() - 3);
      return code.mistake(
          line,
          "`%s` is there beside the program, but Perl looks only in the folders of `@INC`. Before this line, add `use FindBin; use lib \"$FindBin::Bin/%s\";`.",
          file.get(),
          folder);
    }
    Stream<String> nearby = sources.stream().flatMap(source -> packagesOf(new Code(source)));
    return NearNames.of(module, Stream.concat(nearby, WELL_KNOWN.stream())).stream()
        .findFirst()
        .flatMap(
            near -> code.mistake(line, "There is no module `%s`. Did you mean `%s`?", module, near))
        .or(
            () ->
                code.mistake(
                    line,
                    "No folder of `@INC` has `%s.pm`. If the module is yours, name its folder with `use lib`. If not, install it: `cpan %s`.",
                    path,
                    module));
  }

  private static Stream<String> packagesOf(Code file) {
    return file.definitions("package").mapToObj(file::text);
  }

  private Optional<Mistake> untrue(String path) {
    String advice =
        "`%s` does not end with a true value, which Perl takes for a failure to load. Add `1;` as its last statement.";
    return source(path)
        .map(Code::new)
        .flatMap(module -> module.mistake(module.line(module.size() - 1), advice, path))
        .or(() -> code.mistake(error.line(), advice, path));
  }

  private Optional<Mistake> notExported(String name, String module) {
    Code other = source(module.replace("::", "/") + ".pm").map(Code::new).orElse(null);
    if (other == null) {
      return Optional.empty();
    }
    List<String> subs = other.definitions("sub").mapToObj(other::text).toList();
    if (!subs.contains(name)) {
      return NearNames.of(name, subs.stream()).stream()
          .findFirst()
          .flatMap(
              near ->
                  code.mistake(
                      error.line(), "%s has no `%s`. Did you mean `%s`?", module, name, near));
    }
    int list = other.all().filter(i -> other.is(i, "@EXPORT_OK")).findFirst().orElse(-1);
    return list >= 0 && other.is(list - 1, "my")
        ? other.mistake(
            other.line(list),
            "Exporter reads the package variable `@EXPORT_OK`, and cannot see one that is declared with `my`. Write `our`.")
        : code.mistake(
            error.line(),
            "%s defines `%s`, but does not offer it. Add it to `our @EXPORT_OK` there.",
            module,
            name);
  }

  private Optional<Source> source(String path) {
    return sources.stream()
        .filter(source -> ("/" + source.origin().file()).endsWith("/" + path))
        .findFirst();
  }
}
