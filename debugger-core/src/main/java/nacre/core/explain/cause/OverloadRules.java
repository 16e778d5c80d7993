package nacre.core.explain.cause;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.ExprReader;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** An overloaded operator that is missing, or gives nothing. */
final class OverloadRules {
  private final Scene scene;

  OverloadRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> missing(String operator, String className) {
    Map<String, Referent> operators = new HashMap<>();
    scene.methods.order(className).forEach(each -> operators.putAll(scene.stashes.subs(each)));
    boolean converts = operators.containsKey("(\"\"") || operators.containsKey("(0+");
    String text =
        className
            + " overloads some operators but not `"
            + operator
            + "`. "
            + (converts
                ? "Add `fallback => 1` to have Perl work it out from the object's string or number, or overload it too."
                : "Overload it too, or apply it to one of the object's values.");
    return scene
        .code
        .own()
        .filter(each -> each.packageName().equals(className))
        .findFirst()
        .map(
            inside -> {
              // The pragma has run and gone, and has left no statement.
              List<String> lines = scene.state.source(inside.file()).lines();
              int start = scene.packageLine(inside);
              return new Mistake(
                  inside.file(),
                  IntStream.range(start - 1, lines.size())
                          .filter(at -> lines.get(at).contains("use overload"))
                          .findFirst()
                          .orElse(start - 1)
                      + 1,
                  text);
            });
  }

  /** The call that Perl made to turn an object into text, when it then warned of undef. */
  Optional<Suspect> conversion(List<Term> nodes) {
    return Nodes.only(
        nodes.stream()
            .filter(
                each ->
                    Nodes.isScalarVariable(each.expr())
                        && each.parent()
                            .filter(
                                by ->
                                    by.expr().is(Kind.INTERPOLATION)
                                        || by.expr().name().matches("\\.|print|say|eq|ne"))
                            .isPresent())
            .flatMap(
                object ->
                    scene
                        .values
                        .of(object)
                        .map(Value::target)
                        .map(Referent::overloadedBy)
                        .map(owner -> scene.stashes.subs(owner).get("(\"\""))
                        .map(Referent::label)
                        .filter(sub -> !sub.contains("__ANON__"))
                        .map(
                            sub ->
                                new Suspect(
                                    object.with(Expr.of(Kind.CALL, sub, object.expr())),
                                    Suspect.Use.DEFINED,
                                    ExprReader.UNDEF))
                        .stream()));
  }
}
