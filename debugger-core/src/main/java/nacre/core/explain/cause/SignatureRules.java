package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.value.ValueText;

/** A call that a signature refuses. */
final class SignatureRules {
  private final Scene scene;

  SignatureRules(Scene scene) {
    this.scene = scene;
  }

  /** Perl names the place of the call, or before 5.30 that of the sub. */
  Optional<Mistake> signature(Symptom symptom, View view) {
    String name = symptom.part(1);
    View callee =
        view.index() > 0
                && view.frame().filter(frame -> name.equals(frame.location().sub())).isEmpty()
            ? new View(view.state(), view.index() - 1, view.step())
            : view;
    boolean isInside =
        callee.frame().filter(frame -> name.equals(frame.location().sub())).isPresent();
    Term first = scene.sub(name).orElse(null);
    if (first == null) {
      return Optional.empty();
    }
    Optional<Invocation> found =
        isInside
            ? scene.calls.invocation(new Term(first.statement(), first.expr(), callee, null))
            : view.frame()
                .flatMap(
                    frame ->
                        Nodes.only(
                            scene
                                .calls
                                .callsOf(first.statement())
                                .filter(call -> History.isAt(call.statement(), frame.location()))))
                .map(
                    call ->
                        new Invocation(
                            new Term(call.statement(), call.expr(), view, null),
                            scene.calls.parameters(first.statement()),
                            null));
    return found.flatMap(call -> wrongCount(call, first));
  }

  private Optional<Mistake> wrongCount(Invocation call, Term signature) {
    Suspect any = new Suspect(signature, Suspect.Use.DEFINED, null);
    List<Parameters.Parameter> all = call.parameters().all();
    if (all.isEmpty()) {
      return call.hasArrow()
          ? signature.blame(
              "The signature is empty, but the arrow passes the invocant as an argument. Add `$self` or `$class` to it.")
          : Optional.empty();
    }
    Parameters.Parameter last = all.get(all.size() - 1);
    return Scene.first(
        () -> new InvocantRules(scene).of(call, last, any),
        () ->
            call.spread(all.size())
                .flatMap(
                    whole ->
                        whole.blame(
                            "%s is flattened into the arguments, and each of its items counts as one. To pass it whole, pass a reference: %s.",
                            whole, Nodes.referenceTo(whole.expr()))),
        () ->
            call.count()
                .flatMap(
                    count ->
                        call.call()
                            .blame(
                                "The call passes %s%s, but the signature at %s is %s.",
                                ValueText.count(count, "argument"),
                                call.hasArrow() ? ", counting the invocant" : "",
                                signature.statement(),
                                signature)));
  }
}
