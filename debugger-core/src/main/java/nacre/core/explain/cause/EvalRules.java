package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Frame;

/** Perl in a string, which is evaluated where the variables that it names cannot be seen. */
final class EvalRules implements Trace.Rules {
  private static final int FRAMES_SEARCHED = 20;

  private final Scene scene;

  EvalRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Term term = hop.term();
    View view = term.view();
    boolean isParameter = scene.calls.parameters(term.statement()).takenBy(term.expr()).isPresent();
    boolean isGlobal = term.expr().is(Kind.VARIABLE) && term.expr().slot() == 0;
    if (view == null || !suspect.isUndef() || !(isParameter || isGlobal)) {
      return Optional.empty();
    }
    List<Frame> frames =
        view.state().stack(view.index() + (isParameter ? 1 : 0), FRAMES_SEARCHED).frames();
    if (frames.isEmpty() || !isEval(frames.get(0))) {
      return Optional.empty();
    }
    String mentioned =
        Nodes.word(
            isParameter ? String.valueOf(term.statement().tree().sub()) : term.expr().name());
    return frames.stream()
        .filter(frame -> !frame.library() && !isEval(frame))
        .findFirst()
        .flatMap(
            frame -> passed(new View(view.state(), frame.index(), view.step()), frame, mentioned));
  }

  private static boolean isEval(Frame frame) {
    return frame.location().file().startsWith("(eval");
  }

  private Optional<Mistake> passed(View caller, Frame frame, String mentioned) {
    return scene.code.at(frame.location()).stream()
        .flatMap(each -> Term.of(each, each.expr()).neighbours())
        .filter(each -> each.expr().is(Kind.STRING) && each.expr().name().contains(mentioned))
        .filter(string -> string.parent().filter(call -> Nodes.isCall(call.expr())).isPresent())
        .flatMap(
            string ->
                caller.lexicals().stream()
                    .filter(
                        each ->
                            each.home() == null
                                && Pattern.compile(
                                        "[$@%]" + Pattern.quote(Nodes.word(each.name())) + "\\b")
                                    .matcher(string.expr().name())
                                    .find())
                    .flatMap(
                        each ->
                            string
                                .blame(
                                    "%s is a string, which is evaluated elsewhere and cannot see your `my %s`. There the name means a package variable, which is empty. Pass a sub, `sub { ... }`, in place of the string.",
                                    string, each.name())
                                .stream()))
        .findFirst();
  }
}
