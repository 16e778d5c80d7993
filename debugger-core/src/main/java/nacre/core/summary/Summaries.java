package nacre.core.summary;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import nacre.core.heap.Heap;
import nacre.core.presentation.VariableNode;
import nacre.core.session.Stop;
import nacre.core.value.ValueText;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.Inspect;

/**
 * Finds the summary of an object: the user's own or Nacre's, for the nearest class that has one.
 */
final class Summaries {
  private final Loader loader;
  private final ClassRules rules;
  private final Supplier<Optional<Stop>> stop;
  private final Map<Long, Summary> evaluated = new HashMap<>();

  /**
   * @param stop where the user's Perl can run, if anywhere
   */
  Summaries(Loader loader, ClassRules rules, Supplier<Optional<Stop>> stop) {
    this.loader = loader;
    this.rules = rules;
    this.stop = stop;
  }

  /** None for what is no object, has no summary, or is not laid out as that expects. */
  Optional<Summary> of(VariableNode node, InnerText inner) {
    Referent object = node.value().target();
    if (object == null || object.className() == null || node.value().kind() == Value.Kind.TIED) {
      return Optional.empty();
    }
    try {
      return summariserFor(loader.classOf(object))
          .map(summariser -> summariser.of(new Field(loader, node), inner));
    } catch (Field.UnknownLayout unknown) {
      return Optional.empty();
    }
  }

  /** The same, but none where that would run the user's Perl. */
  Optional<Summary> ofFields(Referent object) {
    boolean runsPerl =
        loader.classOf(object).ancestry().stream().anyMatch(name -> rules.of(name).perl() != null);
    return runsPerl
        ? Optional.empty()
        : of(
            VariableNode.of("", Value.referenceTo(object), null),
            new InnerText(0, true, ValueText::summary));
  }

  Optional<ClassRule.Drawing> drawingOf(Referent object) {
    return loader.classOf(object).ancestry().stream()
        .flatMap(name -> Stream.ofNullable(rules.of(name).graph()))
        .findFirst();
  }

  private Optional<Summariser> summariserFor(ClassOutline outline) {
    for (String className : outline.ancestry()) {
      Optional<Summariser> found =
          usersFor(rules.of(className)).or(() -> KnownClasses.named(className));
      if (found.isPresent()) {
        return found;
      }
    }
    return outline.ancestry().size() == 1 && stop.get().isEmpty()
        ? KnownClasses.enclosing(outline.ancestry().get(0))
        : Optional.empty();
  }

  private Optional<Summariser> usersFor(ClassRule rule) {
    String perl = rule.perl();
    if (perl == null) {
      return Optional.ofNullable(rule.template()).map(text -> new Template(text, this::knownParts));
    }
    return stop.get()
        .map(
            live ->
                (object, inner) ->
                    evaluated.computeIfAbsent(
                        object.referent().id(), id -> evaluate(live, perl, id)));
  }

  private List<VariableNode> knownParts(Field object) {
    try {
      return object.referent().className() == null
          ? List.of()
          : loader.classOf(object.referent()).ancestry().stream()
              .flatMap(name -> KnownClasses.named(name).stream())
              .findFirst()
              .map(known -> known.of(object, InnerText.NONE).parts())
              .orElse(List.of());
    } catch (Field.UnknownLayout unknown) {
      return List.of();
    }
  }

  private static Summary evaluate(Stop stop, String perl, long id) {
    try {
      String object = Instance.nameOf(Heap.of(stop).number(id));
      Evaluation result =
          stop.evaluate(
              0,
              "local $_ = " + object + "; scalar do { " + perl + "\n}",
              Inspect.Evaluate.Mode.PRINT);
      return Summary.record(
          result.error() == null
              ? requireNonNullElse(result.text(), "")
              : "(its summary died: " + result.error().strip() + ")");
    } catch (DebugException e) {
      if (e.code() != DebugException.Code.NOT_FOUND) {
        throw e;
      }
      throw new Field.UnknownLayout();
    }
  }
}
