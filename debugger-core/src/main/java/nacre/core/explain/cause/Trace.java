package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;

/**
 * The way that a value came, as far back as the first mistake on it.
 *
 * @param hops from the suspect backwards
 */
record Trace(List<Hop> hops, Optional<Mistake> mistake) {
  /** A family of mistakes that show at one place on a value's way. */
  interface Rules {
    Optional<Mistake> at(Hop hop, Suspect suspect);
  }

  static Trace of(Scene scene, Suspect suspect) {
    List<Rules> families =
        List.of(
            new OperatorRules(scene),
            new EvalRules(scene),
            new ArgumentRules(scene),
            new BlessRules(scene),
            new ReturnRules(scene),
            new ContextRules(scene),
            new VariableRules(scene),
            new ReferenceRules(scene),
            new KeyRules(scene),
            new AttributeRules(scene),
            new IndexRules(scene));
    List<Hop> hops = scene.flow.of(suspect);
    if (!scene.mayTrace()) {
      return new Trace(hops, Optional.empty());
    }
    for (int at = 0; at < hops.size(); at++) {
      for (Rules family : families) {
        Optional<Mistake> found = family.at(hops.get(at), suspect);
        if (found.isPresent()) {
          return new Trace(hops.subList(0, at + 1), found);
        }
      }
    }
    return new Trace(hops, new BracketRules(scene).wrongBrackets(hops, suspect));
  }
}
