package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.classes.MethodResolution;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** Pairs calls with the user's subs, in both directions. */
final class Calls {
  private final ProgramCode code;
  private final MethodResolution methods;
  private final History history;

  Calls(ProgramCode code, MethodResolution methods, History history) {
    this.code = code;
    this.methods = methods;
    this.history = history;
  }

  Parameters parameters(Statement inside) {
    return Parameters.of(body(inside));
  }

  private List<Statement> body(Statement inside) {
    return code.in(inside.file()).stream()
        .filter(each -> Nodes.identical(each.body(), inside.body()))
        .toList();
  }

  /**
   * The call of the sub that a term is in. Once that is over, it is the only one that is written.
   */
  Optional<Invocation> invocation(Term inside) {
    if (!inside.statement().isInSub()) {
      return Optional.empty();
    }
    Optional<View> own = Optional.ofNullable(inside.view()).map(View::activation);
    return Optional.ofNullable(inside.call())
        .or(
            () ->
                own.isPresent()
                    ? running(own.get().outer(), inside.statement())
                    : onlyCall(inside.statement()))
        .map(
            call ->
                new Invocation(
                    call, parameters(inside.statement()), own.flatMap(View::frame).orElse(null)));
  }

  private Optional<Term> running(View caller, Statement callee) {
    List<Term> calls =
        caller.frame().stream()
            .flatMap(frame -> code.at(frame.location()).stream())
            .flatMap(each -> new Term(each, each.expr(), caller, null).neighbours())
            .filter(each -> Nodes.isCall(each.expr()))
            .toList();
    List<Term> named = calls.stream().filter(each -> names(each.expr(), callee)).toList();
    return Nodes.only(
        named.isEmpty()
            ? calls.stream()
                .filter(
                    each ->
                        each.expr().is(Kind.CODE_CALL) || each.expr().is(Kind.DYNAMIC_METHOD_CALL))
            : named.stream());
  }

  private Optional<Term> onlyCall(Statement callee) {
    return Nodes.only(
        callsOf(callee)
            .filter(call -> callee(call).stream().anyMatch(each -> Nodes.identical(each, callee))));
  }

  /** Those that have a sub's name. */
  Stream<Term> callsOf(Statement callee) {
    return code.own()
        .flatMap(each -> Term.of(each, each.expr()).neighbours())
        .filter(each -> names(each.expr(), callee));
  }

  private static boolean names(Expr call, Statement callee) {
    String sub = callee.tree().sub();
    return sub != null
        && !callee.isInAnonymousSub()
        && (call.is(Kind.CALL) || call.is(Kind.METHOD_CALL))
        && Nodes.word(call.name()).equals(Nodes.word(sub));
  }

  /** The statements of the user's sub that a call runs; empty if that is not known. */
  List<Statement> callee(Term call) {
    return calleeName(call).map(code::ofSub).orElse(List.of()).stream()
        .filter(each -> !each.isInAnonymousSub())
        .toList();
  }

  private Optional<String> calleeName(Term call) {
    Expr node = call.expr();
    String word = Nodes.word(node.name());
    if (node.is(Kind.CALL)) {
      return Optional.ofNullable(methods.stashes().subs(Nodes.packageOf(node.name())).get(word))
          .map(Referent::label);
    } else if (node.is(Kind.CODE_CALL)) {
      return Values.direct(call.kid(0)).map(Value::target).map(Referent::label);
    } else if (!node.is(Kind.METHOD_CALL)) {
      return Optional.empty();
    }
    boolean isSuper = node.name().startsWith("SUPER::");
    Optional<String> className =
        isSuper
            ? Optional.of(call.statement().packageName())
            : Values.direct(call.kid(0)).flatMap(Words::classOf);
    if (className.isPresent()) {
      return methods
          .find(className.get(), word, isSuper)
          .map(MethodResolution.Search::sub)
          .map(Referent::label);
    }
    boolean isOwnObject =
        call.expr().kid(0).name().equals("$self")
            || (Nodes.isCall(node.kid(0)) && !callee(call.kid(0)).isEmpty());
    return Nodes.only(
        code.own()
            .flatMap(each -> Stream.ofNullable(each.tree().sub()))
            .distinct()
            .filter(sub -> isOwnObject && Nodes.word(sub).equals(word)));
  }

  /**
   * What a call may have returned: each {@code return}, and each expression that can be the last to
   * run. That is an {@code if} or a loop itself when the sub can end with nothing else. A recording
   * narrows them to those of the line on which the call ended.
   */
  List<Term> results(Term call) {
    List<Statement> body = callee(call);
    if (body.isEmpty()) {
      return List.of();
    }
    View last = history.lastIn(body, call).orElse(null);
    List<Expr> tails = tails(body.get(0).body()).toList();
    List<Term> all =
        body.stream()
            .flatMap(each -> new Term(each, each.expr(), last, call).neighbours())
            .filter(
                each ->
                    each.expr().is(Kind.RETURN)
                        || tails.stream().anyMatch(tail -> Nodes.identical(tail, each.expr())))
            .toList();
    int line = last == null ? 0 : last.frame().map(frame -> frame.location().line()).orElse(0);
    List<Term> there =
        all.stream()
            .filter(
                each ->
                    each.statement().line() == line
                        || (fallsThrough(each.expr()) && endsInside(each.expr(), line, all)))
            .toList();
    return there.isEmpty() ? all : there;
  }

  private static boolean endsInside(Expr compound, int line, List<Term> results) {
    return compound.all().anyMatch(node -> node.line() == line)
        && results.stream()
            .noneMatch(
                each ->
                    each.statement().line() == line
                        && Nodes.identical(each.statement().expr().kid(0), each.expr()));
  }

  static boolean fallsThrough(Expr result) {
    return result.is(Kind.IF) || Nodes.isLoop(result);
  }

  private static Stream<Expr> tails(Expr node) {
    return switch (node.kind()) {
      case BLOCK, STATEMENT -> node.kids().isEmpty() ? Stream.empty() : tails(node.lastKid());
      case IF ->
          Stream.concat(
              node.kids().size() < 3 ? Stream.of(node) : Stream.empty(),
              node.kidsFrom(1).stream().flatMap(Calls::tails));
      case RETURN -> Stream.empty();
      default ->
          node.is(Kind.BUILTIN, "die") || Nodes.word(node.name()).matches("croak|confess")
              ? Stream.empty()
              : Stream.of(node);
    };
  }
}
