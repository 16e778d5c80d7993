package nacre.core.explain.cause;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.heap.NearNames;
import nacre.core.syntax.Keywords;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;

/** A sub that is not found. */
final class SubRules {
  private static final Map<String, String> CORE_FUNCTIONS =
      Map.of(
          "List::Util", "sum sum0 min max first reduce shuffle uniq any all none product",
          "Scalar::Util", "blessed reftype refaddr looks_like_number weaken",
          "POSIX", "floor ceil strftime fmod",
          "Data::Dumper", "Dumper",
          "Carp", "croak carp confess cluck",
          "File::Basename", "basename dirname fileparse",
          "Storable", "dclone",
          "Cwd", "getcwd cwd abs_path");

  private final Scene scene;

  SubRules(Scene scene) {
    this.scene = scene;
  }

  String facts(String name) {
    return "Package " + Nodes.packageOf(name) + " has no sub " + Words.code(Nodes.word(name)) + ".";
  }

  Optional<Mistake> missing(String name, List<Term> nodes) {
    String word = Nodes.word(name);
    String home = Nodes.packageOf(name);
    return nodes.stream()
        .filter(each -> each.expr().is(Kind.CALL, name))
        .findFirst()
        .or(
            () ->
                scene
                    .ownNodes()
                    .filter(each -> each.expr().is(Kind.VARIABLE, "&" + name))
                    .findFirst())
        .flatMap(
            call ->
                Scene.first(
                    () -> inherited(call, home, word),
                    () ->
                        Nodes.only(
                                scene.ownPackages().stream()
                                    .filter(other -> isDefined(other, word)))
                            .flatMap(owner -> inOtherPackage(call, owner, word)),
                    () -> new ForeignCallRules(scene).of(call),
                    () -> codeVariable(call, word),
                    () -> coreFunction(call, home, word),
                    () -> nearName(call, home, word),
                    () -> notLoaded(call, home)));
  }

  private boolean isDefined(String packageName, String word) {
    Referent sub = scene.stashes.subs(packageName).get(word);
    return sub != null && sub.place() != null && (packageName + "::" + word).equals(sub.label());
  }

  private Optional<Mistake> inherited(Term call, String home, String word) {
    if (home.equals("SUPER")) {
      return call.blame(
          "`SUPER::` works only in a method call. Write `$self->SUPER::%s(...)`.", word);
    }
    return scene.methods.order(home).stream()
        .skip(1)
        .filter(parent -> isDefined(parent, word))
        .findFirst()
        .flatMap(
            parent ->
                call.blame(
                    "`%s` is in the parent %s, and only a method call looks in parents. Call it with an arrow: `%s->%s(...)`.",
                    word,
                    parent,
                    call.statement().packageName().equals(home) ? "$self" : home,
                    word));
  }

  private Optional<Mistake> inOtherPackage(Term call, String owner, String word) {
    String full = owner + "::" + word;
    boolean isMethod =
        scene
            .sub(full)
            .filter(first -> scene.calls.parameters(first.statement()).namesInvocant())
            .isPresent();
    boolean isListed = scene.strings(owner, "@EXPORT").contains(word);
    boolean isOptional = scene.strings(owner, "@EXPORT_OK").contains(word);
    boolean canImport =
        scene.methods.order(owner).stream()
            .anyMatch(
                each -> each.equals("Exporter") || scene.stashes.subs(each).containsKey("import"));
    if (isMethod) {
      return call.blame(
          "`%s` is a method of %s, so call it on an object or the class, with an arrow.",
          word, owner);
    } else if ((isListed || isOptional) && !canImport) {
      return call.blame(
          "%s lists `%s` for export, but has no `import` to do that. Add `use Exporter 'import';` to it.",
          owner, word);
    } else if (isOptional) {
      return call.blame(
          "%s exports `%s` only on request. Ask for it in this package: `use %s qw(%s);`.",
          owner, word, owner, word);
    } else if (isListed) {
      return call.blame(
          "%s exports `%s`, but it was not imported into %s. That takes `use %s;` in this package, spelt just so: `require`, or a list that leaves it out, does not import it.",
          owner, word, call.statement().packageName(), owner);
    }
    boolean isModule =
        scene
                .sub(full)
                .filter(first -> !first.statement().file().equals(call.statement().file()))
                .isPresent()
            && !owner.equals("main");
    return call.blame(
        "`%s` is in package %s%s. Call it as `%s(...)`%s.",
        word,
        owner,
        isModule ? ", which does not export it" : "",
        full,
        isModule ? ", or add it to `our @EXPORT_OK` there and import it" : "");
  }

  private static Optional<Mistake> codeVariable(Term call, String word) {
    View view = call.view();
    return view != null
            && view.lexicals().stream()
                .anyMatch(
                    each ->
                        each.name().equals("$" + word) && Suspect.Use.CODE.accepts(each.value()))
        ? call.blame("The sub is in the variable `$%s`. Call it as `$%s->(...)`.", word, word)
        : Optional.empty();
  }

  private static Optional<Mistake> coreFunction(Term call, String home, String word) {
    return CORE_FUNCTIONS.entrySet().stream()
        .filter(
            module ->
                List.of(module.getValue().split(" ")).contains(word)
                    && home.equals(call.statement().packageName()))
        .findFirst()
        .flatMap(
            module ->
                call.blame(
                    "`%s` is not built into Perl, and was not imported into this package. Add `use %s qw(%s);`.",
                    word, module.getKey(), word));
  }

  private Optional<Mistake> nearName(Term call, String home, String word) {
    Stream<String> own =
        scene.stashes.subs(home).entrySet().stream()
            .filter(
                sub ->
                    sub.getValue().place() != null
                        || !String.valueOf(sub.getValue().label()).startsWith(home + "::"))
            .map(Map.Entry::getKey);
    return NearNames.of(
            word,
            Stream.concat(own, Keywords.BUILTINS.stream().filter(builtin -> builtin.length() > 3)))
        .stream()
        .findFirst()
        .flatMap(near -> call.blame("Did you mean `%s`?", near));
  }

  private Optional<Mistake> notLoaded(Term call, String home) {
    boolean isEmpty =
        scene.stashes.subs(home).isEmpty() && !home.equals(call.statement().packageName());
    return isEmpty
        ? NearNames.of(home, scene.ownPackages().stream()).stream()
            .findFirst()
            .flatMap(near -> call.blame("Did you mean package %s?", near))
            .or(
                () ->
                    call.blame(
                        "No module %s is loaded. Check its spelling, or add `use %s;`.",
                        home, home))
        : Optional.empty();
  }

  /** A sub with a name and no body is found first. */
  Optional<Mistake> stub(List<Term> nodes) {
    return nodes.stream()
        .filter(each -> each.expr().is(Kind.METHOD_CALL))
        .flatMap(
            call ->
                scene
                    .values
                    .of(call.kid(0))
                    .flatMap(Words::classOf)
                    .flatMap(className -> stub(call, className))
                    .stream())
        .findFirst();
  }

  private Optional<Mistake> stub(Term call, String className) {
    String word = call.expr().name();
    List<String> owners =
        scene.methods.order(className).stream()
            .filter(each -> scene.stashes.subs(each).containsKey(word))
            .toList();
    if (owners.isEmpty() || !scene.ownPackages().contains(owners.get(0))) {
      return Optional.empty();
    }
    String full = owners.get(0) + "::" + word;
    String hidden = owners.size() > 1 ? ", and it hides the one in " + owners.get(1) : "";
    Optional<Term> mention =
        scene
            .ownNodes()
            .filter(each -> each.expr().kid(0).is(Kind.VARIABLE, "&" + full))
            .findFirst();
    // A recording does not see a sub lose its body.
    boolean hasBody =
        Objects.requireNonNull(scene.stashes.subs(owners.get(0)).get(word)).place() != null;
    if (hasBody && mention.filter(place -> place.expr().is(Kind.BUILTIN, "undef")).isEmpty()) {
      return Optional.empty();
    }
    return mention
        .flatMap(
            place ->
                place.expr().is(Kind.BUILTIN, "undef")
                    ? place.blame(
                        "`undef` takes away the body of `%s` but leaves the sub, so the method is still found there%s. Delete its entry instead: `delete $%s::{%s}`.",
                        full, hidden, owners.get(0), word)
                    : place.blame(
                        "Taking a reference to `%s` made a sub with no body%s.", full, hidden))
        .or(
            () ->
                hidden.isEmpty()
                    ? Optional.empty()
                    : call.blame(
                        "`%s` is declared but has no body%s. Define it, or remove the declaration.",
                        full, hidden));
  }
}
