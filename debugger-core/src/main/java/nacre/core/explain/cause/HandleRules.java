package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.heap.NearNames;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;

/** A file handle that is not open, or not open that way. */
final class HandleRules {
  private final Scene scene;

  HandleRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> of(Symptom symptom, List<Term> nodes) {
    boolean isClosed = symptom.type() == Symptom.Type.CLOSED_HANDLE;
    String name = symptom.part(isClosed ? 1 : 0);
    return nodes.stream()
        .filter(each -> each.expr().is(Kind.VARIABLE) && isHandle(each.expr(), name))
        .findFirst()
        .flatMap(
            use -> {
              List<Term> before =
                  scene.code.in(use.statement().file()).stream()
                      .filter(
                          each ->
                              !Nodes.identical(each.body(), use.statement().body())
                                  || !scene.variables.isBefore(use.statement(), each))
                      .flatMap(each -> Term.of(each, each.expr()).neighbours())
                      .filter(
                          each ->
                              each.expr().is(Kind.BUILTIN)
                                  && each.expr().name().matches("open|close")
                                  && isSame(use, each.with(Nodes.root(each.expr().kid(0)))))
                      .toList();
              if (before.isEmpty()) {
                return isClosed ? neverOpened(use, name) : Optional.empty();
              }
              return isClosed
                  ? closed(before.get(before.size() - 1), use)
                  : direction(before, symptom.part(1));
            });
  }

  private static boolean isHandle(Expr node, String name) {
    return node.sigil().matches("[$*]") && Nodes.word(node.name()).equals(Nodes.word(name));
  }

  private boolean isSame(Term use, Term other) {
    return other.expr().is(Kind.VARIABLE) && scene.variables.isSame(use, other);
  }

  private Optional<Mistake> neverOpened(Term use, String name) {
    Stream<String> opened =
        scene
            .ownNodes()
            .filter(each -> each.expr().is(Kind.BUILTIN, "open"))
            .map(each -> Nodes.word(Nodes.root(each.expr().kid(0)).name()));
    return use.expr().sigil().equals("*")
        ? use.blame(
            "Nothing has opened %s.%s",
            name,
            NearNames.of(name, Stream.concat(opened, Stream.of("STDIN", "STDOUT", "STDERR")))
                .stream()
                .findFirst()
                .map(near -> " Did you mean " + near + "?")
                .orElse(""))
        : Optional.empty();
  }

  private static Optional<Mistake> closed(Term last, Term use) {
    if (last.expr().name().equals("close")) {
      return last.blame(
          "This closes the handle, which %s still uses. Close it after that.", use.statement());
    } else if (last.expr().lastKid().is(Kind.OPERATOR, "||")) {
      return last.blame(
          "The `open` failed, and `||` binds to its last argument, so the `die` can never run. Write `or die`, and `$!` will say why it failed.");
    }
    return last.expr().context() == Context.VOID
        ? last.blame(
            "The `open` failed, and nothing checks that. Add `or die \"...: $!\"` to learn why, and check the file's name.")
        : Optional.empty();
  }

  private static Optional<Mistake> direction(List<Term> before, String opened) {
    return before.stream()
        .filter(each -> each.expr().name().equals("open"))
        .reduce((earlier, later) -> later)
        .flatMap(
            open ->
                open.blame(
                    opened.equals("input")
                        ? "This opens the file for reading. To write to it, use the mode `>`, or `>>` to append."
                        : "This opens the file for writing. To read it, use the mode `<`."));
  }
}
