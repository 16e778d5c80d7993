package nacre.core.explain.cause;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Where a variable is declared, and what changes it. */
final class Variables {
  private static final Set<String> CHANGE_FIRST =
      Set.of(
          "open", "opendir", "sysopen", "socket", "pipe", "tie", "undef", "chomp", "chop", "push",
          "unshift", "shift", "pop", "splice");

  /**
   * Something that may change a variable.
   *
   * @param by the assignment, loop, signature or other operator
   */
  record Write(Term target, Expr by) {
    Statement statement() {
      return target.statement();
    }

    Term whole() {
      return target.with(by);
    }

    boolean isAssignment() {
      return by.is(Kind.ASSIGNMENT, "=");
    }
  }

  private final ProgramCode code;
  private final History history;
  private final Map<String, List<Term>> declared = new HashMap<>();

  Variables(ProgramCode code, History history) {
    this.code = code;
    this.history = history;
  }

  /** The statements of the same sub or top level. */
  List<Statement> beside(Statement statement) {
    return code.in(statement.file()).stream()
        .filter(each -> Nodes.identical(each.body(), statement.body()))
        .toList();
  }

  /** Each {@code my} in a file. */
  Stream<Term> declarations(String file) {
    return declared
        .computeIfAbsent(
            file,
            name ->
                code.in(name).stream()
                    .flatMap(each -> Term.of(each, each.expr()).neighbours())
                    .filter(each -> each.expr().has(Flag.DECLARED) && each.expr().slot() > 0)
                    .toList())
        .stream();
  }

  /** None for a package variable, and for one of a module whose top level perl has freed. */
  Optional<Term> declaration(Term variable) {
    Statement at = variable.statement();
    Expr node = variable.expr();
    if (node.slot() == 0) {
      return Optional.empty();
    }
    Stream<Term> named =
        declarations(at.file()).filter(each -> each.expr().name().equals(node.name()));
    if (!node.has(Flag.CAPTURED)) {
      return named
          .filter(
              each ->
                  Nodes.identical(each.statement().body(), at.body())
                      && each.expr().slot() == node.slot())
          .findFirst();
    }
    return named
        .filter(each -> isSeenFromSub(each.statement(), at))
        .reduce((outer, inner) -> inner);
  }

  private boolean isSeenFromSub(Statement declaration, Statement use) {
    if (Nodes.identical(declaration.body(), use.body())) {
      return false;
    } else if (Nodes.identical(declaration.tree(), use.tree())) {
      return isBefore(declaration, use) && encloses(declaration, use);
    }
    return !declaration.isInSub()
        && declaration.line() <= use.tree().first()
        && !Nodes.isLoop(declaration.expr().kid(0))
        && declaration.around().stream()
            .noneMatch(outer -> outer.is(Kind.IF) || Nodes.isLoop(outer));
  }

  /** Whether the block that has one statement also has another, at any depth. */
  static boolean encloses(Statement one, Statement other) {
    Expr block = one.around().get(one.around().size() - 1);
    return other.around().stream().anyMatch(outer -> Nodes.identical(outer, block));
  }

  boolean isBefore(Statement one, Statement other) {
    return !Nodes.identical(one, other)
        && code.in(one.file()).stream()
            .filter(each -> Nodes.identical(each, one) || Nodes.identical(each, other))
            .findFirst()
            .filter(first -> Nodes.identical(first, one))
            .isPresent();
  }

  boolean isSame(Term one, Term other) {
    Expr node = one.expr();
    if (!other.expr().is(Kind.VARIABLE, node.name())
        || (node.slot() == 0) != (other.expr().slot() == 0)) {
      return false;
    } else if (node.slot() == 0) {
      return true;
    } else if (Nodes.identical(one.statement().body(), other.statement().body())) {
      return node.slot() == other.expr().slot();
    } else if (!node.has(Flag.CAPTURED) && !other.expr().has(Flag.CAPTURED)) {
      return false;
    }
    Optional<Expr> mine = declaration(one).map(Term::expr);
    Optional<Expr> theirs = declaration(other).map(Term::expr);
    return mine.map(own -> theirs.filter(its -> Nodes.identical(own, its)).isPresent())
        .orElse(theirs.isEmpty());
  }

  /** Every mention of a variable. */
  Stream<Term> uses(Term variable) {
    Stream<Statement> where =
        variable.expr().slot() == 0 ? code.own() : code.in(variable.statement().file()).stream();
    return where
        .flatMap(each -> Term.of(each, each.expr()).neighbours())
        .filter(each -> isSame(variable, each));
  }

  List<Write> writes(Term variable) {
    return uses(variable).flatMap(use -> write(use).stream()).toList();
  }

  private static Optional<Write> write(Term use) {
    Term parent = use.parent().orElse(use);
    Term operand = parent.expr().is(Kind.LIST) ? parent : use;
    Expr by = operand.parent().orElse(use).expr();
    boolean isFirst = Nodes.identical(by.kid(0), operand.expr());
    boolean changes =
        switch (by.kind()) {
          case ASSIGNMENT, FOREACH -> isFirst;
          case SIGNATURE, REFERENCE -> true;
          case OPERATOR -> by.name().equals("++") || by.name().equals("--");
          case MATCH -> isFirst && !by.name().equals("m") && !by.has(Flag.COPIES);
          case BUILTIN ->
              (isFirst && CHANGE_FIRST.contains(by.name()))
                  || (!isFirst && by.name().matches("(sys)?read|recv"));
          case DEREFERENCE -> by.name().equals("*");
          default -> false;
        };
    return changes ? Optional.of(new Write(use, by)) : Optional.empty();
  }

  /**
   * Whether a write cannot have run yet, since it is further on in the same code and in no loop
   * with the use.
   */
  boolean comesLater(Write write, Term use) {
    Statement at = use.statement();
    if (!Nodes.identical(write.statement().body(), at.body())
        || (at.isInSub() && (use.expr().slot() == 0 || use.expr().has(Flag.CAPTURED)))) {
      return false;
    }
    boolean isAfter =
        Nodes.identical(write.statement(), at)
            ? !Nodes.isLoop(at.expr().kid(0)) && Nodes.contains(write.by(), use.expr())
            : isBefore(at, write.statement());
    return isAfter
        && at.around().stream()
            .filter(Nodes::isLoop)
            .filter(
                loop ->
                    declaration(use)
                        .filter(own -> Nodes.contains(loop.lastKid(), own.expr()))
                        .isEmpty())
            .noneMatch(loop -> Nodes.contains(loop, write.by()));
  }

  /** Whether a write has surely run when the use does. */
  boolean dominates(Write write, Term use) {
    Statement at = write.statement();
    boolean isGuarded =
        at.nodes()
            .filter(node -> node.is(Kind.IF) || node.is(Kind.OPERATOR))
            .anyMatch(
                node ->
                    node.kidsFrom(1).stream()
                        .anyMatch(branch -> Nodes.contains(branch, write.by())));
    return !isGuarded
        && Nodes.identical(at.tree(), use.statement().tree())
        && encloses(at, use.statement())
        && !isBefore(use.statement(), at);
  }

  /**
   * The write that gave a variable the value that it has at a use, if there is no doubt of that.
   */
  Optional<Write> reaching(Term use, boolean isUndef) {
    List<Write> writes =
        writes(use).stream()
            .filter(write -> !comesLater(write, use) && !write.by().name().matches("chom?p"))
            .filter(write -> !history.hasNotRun(write.statement(), use.view()))
            .toList();
    if (writes.isEmpty()) {
      return Optional.empty();
    }
    Write last = writes.get(writes.size() - 1);
    boolean isAllHere =
        writes.stream()
            .allMatch(each -> Nodes.identical(each.statement().body(), last.statement().body()));
    if ((isAllHere && dominates(last, use)) || (writes.size() == 1 && !isUndef)) {
      return Optional.of(last);
    }
    return history
        .lastRun(writes.stream().map(Write::statement).toList(), use.view())
        .flatMap(View::frame)
        .flatMap(
            frame ->
                Nodes.only(
                    writes.stream()
                        .filter(each -> History.isAt(each.statement(), frame.location()))))
        .filter(write -> write.statement().nodes().noneMatch(node -> node.is(Kind.IF)))
        .filter(
            write ->
                declaration(use)
                    .filter(
                        own ->
                            own.statement().isInSub()
                                || own.statement().around().stream().anyMatch(Nodes::isLoop))
                    .isEmpty());
  }
}
