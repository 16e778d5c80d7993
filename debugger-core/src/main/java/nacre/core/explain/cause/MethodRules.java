package nacre.core.explain.cause;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.classes.MethodResolution;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.core.heap.NearNames;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** A method that is not found. */
final class MethodRules {
  private final Scene scene;
  private final @Nullable Suspect suspect;
  private final Term at;
  private final String method;
  private final String className;
  private final boolean isUnknown;
  private final boolean isSuper;

  MethodRules(Scene scene, Symptom symptom, @Nullable Suspect suspect) {
    this.scene = scene;
    this.suspect = suspect;
    method = Nodes.word(symptom.part(0));
    className = symptom.part(1).replaceFirst("::SUPER$", "");
    isUnknown = !symptom.part(2).isEmpty();
    at =
        scene.code.in(symptom.file()).stream()
            .filter(each -> each.line() == symptom.line())
            .flatMap(each -> Term.of(each, each.expr()).neighbours())
            .filter(
                each ->
                    each.expr().is(Kind.METHOD_CALL)
                        && Nodes.word(each.expr().name()).equals(method))
            .findFirst()
            .orElseGet(() -> Term.placeOf(symptom));
    isSuper = at.expr().name().startsWith("SUPER::");
  }

  private List<String> searched() {
    return scene
        .methods
        .find(className, method, isSuper)
        .filter(search -> search.owner() == null)
        .map(MethodResolution.Search::passed)
        .orElse(List.of());
  }

  String facts() {
    if (isUnknown && !isSuper) {
      return "No package " + className + " is loaded.";
    } else if (searched().isEmpty()) {
      return "Perl found no `" + method + "` in " + className + " or any parent of it.";
    }
    Value value =
        suspect == null || Nodes.isConstant(suspect.term().expr()) ? null : suspect.value();
    return (suspect == null || value == null
            ? "There"
            : at.words("%s is %s, and there", suspect.term(), value))
        + " is no `"
        + method
        + "` in "
        + Words.classes(searched(), "or")
        + ".";
  }

  /** Perl has searched every class, even if a recording knows only some of them. */
  private Optional<String> near() {
    List<String> classes = scene.methods.order(className);
    List<String> homes = Stream.concat(classes.stream(), scene.ownPackages().stream()).toList();
    Stream<String> names =
        classes.stream()
            .skip(isSuper ? 1 : 0)
            .flatMap(each -> scene.stashes.subs(each).entrySet().stream())
            .filter(sub -> !isImported(sub.getValue(), homes))
            .map(Map.Entry::getKey);
    return NearNames.of(method, names).stream().findFirst();
  }

  /** A library's function, such as {@code has}, is in the class but is not meant as a method. */
  private static boolean isImported(Referent sub, List<String> homes) {
    String name = sub.label();
    return name != null && !name.contains("__ANON__") && !homes.contains(Nodes.packageOf(name));
  }

  Optional<Mistake> nearName() {
    return near()
        .filter(near -> owners().isEmpty())
        .flatMap(
            near -> at.blame("The name of the method is misspelt: it is defined as `%s`.", near));
  }

  /** What else has the name, or nearly. */
  String hint() {
    if (isUnknown && !isSuper) {
      return className.matches("[A-Za-z_]\\w*(::\\w+)*")
          ? " Check its spelling, or add `use " + className + ";`."
          : "";
    } else if (near().isPresent()) {
      return " Did you mean `" + near().get() + "`?";
    }
    return Nodes.only(
            owners().stream().filter(owner -> !owner.equals(className) && !searched().isEmpty()))
        .map(
            owner ->
                scene.methods.certainOrder(owner).contains(className)
                    ? " Its subclass %s has one: was the object blessed into the wrong class?"
                        .formatted(owner)
                    : " %s has one, but %s does not inherit from it.".formatted(owner, className))
        .orElse("");
  }

  Optional<Mistake> mistake() {
    if (isUnknown && !isSuper) {
      return noPackage().or(this::foreignWord).or(() -> ForeignCallRules.plainData(at));
    }
    return Scene.first(
        this::foreignWord,
        this::lateParents,
        this::lexicalParents,
        this::absentParent,
        this::noParent,
        this::field,
        this::blessedElsewhere,
        this::elsewhere);
  }

  private Optional<Mistake> foreignWord() {
    return isSuper ? Optional.empty() : new ForeignCallRules(scene).of(at);
  }

  private List<String> owners() {
    return scene.ownPackages().stream()
        .filter(each -> scene.stashes.subs(each).containsKey(method))
        .toList();
  }

  private Optional<Mistake> noPackage() {
    String file = className.replace("::", "/") + ".pm";
    Optional<Term> misnamed =
        scene
            .code
            .own()
            .filter(each -> each.file().endsWith("/" + file) || each.file().equals(file))
            .filter(each -> each.tree().sub() != null)
            .findFirst()
            .map(each -> Term.of(each, each.expr()));
    if (misnamed.isPresent()) {
      Statement inside = misnamed.get().statement();
      return Optional.of(
          new Mistake(
              inside.file(),
              scene.packageLine(inside),
              "The file was loaded, but its subs are in package "
                  + inside.packageName()
                  + ". It has to say `package "
                  + className
                  + ";`."));
    }
    List<String> loaded = scene.state.packages().stream().map(PackageSummary::name).toList();
    return Stream.concat(
            NearNames.of(className, loaded.stream()).stream(),
            owners().stream().filter(owner -> owner.endsWith("::" + className)))
        .filter(
            near ->
                scene
                    .methods
                    .find(near, method, false)
                    .filter(search -> search.owner() == null)
                    .isEmpty())
        .findFirst()
        .flatMap(near -> at.blame("Did you mean %s?", near))
        .or(
            () ->
                isVariable()
                    ? at.blame(
                        "A bare word before the arrow is taken for a class. Did you mean `$%s`?",
                        className)
                    : Optional.empty());
  }

  private boolean isVariable() {
    View view = suspect == null ? null : suspect.term().view();
    return view != null
        && Nodes.isConstant(at.expr().kid(0))
        && view.lexicals().stream().anyMatch(each -> each.name().equals("$" + className));
  }

  private Stream<Term> parentLists(String name) {
    List<String> line = scene.methods.order(className);
    return scene
        .ownNodes()
        .filter(
            each ->
                each.expr().is(Kind.VARIABLE)
                    && Nodes.word(each.expr().name()).equals(name)
                    && line.contains(each.statement().packageName()));
  }

  private Optional<Mistake> lateParents() {
    return parentLists("ISA")
        .filter(
            isa ->
                isa.expr().slot() == 0
                    && isa.expr().sigil().equals("@")
                    && !isa.statement().isInSub()
                    && scene.strings(Nodes.packageOf(isa.expr().name()), "@ISA").isEmpty())
        .filter(isa -> isa.neighbours().anyMatch(each -> each.expr().is(Kind.STRING)))
        .findFirst()
        .flatMap(
            isa ->
                isa.blame(
                    "`@ISA` is set only when this line runs, which it has not yet, so %s has no parent. Use `use parent -norequire, ...`, or move the class above the code that uses it.",
                    isa.statement().packageName()));
  }

  private Optional<Mistake> lexicalParents() {
    return Stream.concat(
            parentLists("ISA")
                .filter(isa -> isa.expr().slot() > 0 || isa.expr().sigil().equals("$")),
            parentLists("isa"))
        .findFirst()
        .flatMap(
            isa ->
                isa.blame(
                    "Perl looks for parents only in the package's own `@ISA`, which `%s` is not. Write `our @ISA`, or use `use parent`.",
                    isa.statement().text(isa.expr())));
  }

  private Optional<Mistake> absentParent() {
    for (String child : scene.methods.order(className)) {
      for (String parent : scene.strings(child, "@ISA")) {
        if (scene.state.symbols(parent).stream()
                .allMatch(
                    symbol ->
                        symbol.variables().stream()
                            .noneMatch(each -> each.name().matches("&.*|@ISA")))
            && (owners().size() == 1 || !searched().isEmpty())) {
          Term place =
              scene
                  .ownNodes()
                  .filter(
                      each ->
                          each.expr().is(Kind.STRING, parent)
                              && each.statement().packageName().equals(child))
                  .findFirst()
                  .orElse(at);
          return place.blame(
              "%s inherits from %s, but no such package is loaded. %s",
              child,
              parent,
              NearNames.of(parent, scene.ownPackages().stream()).stream()
                  .findFirst()
                  .map(near -> "Did you mean " + near + "?")
                  .orElse("Setting `@ISA` loads nothing: use `use parent '" + parent + "';`."));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Mistake> noParent() {
    return isSuper && scene.strings(className, "@ISA").isEmpty()
        ? at.blame(
            "`SUPER::` looks in the parents of the package that the line is in, whatever the object's class, and %s has none. Give it one with `use parent`, or move the code into the subclass.",
            className)
        : Optional.empty();
  }

  private Optional<Mistake> field() {
    if (suspect == null || isSuper || !owners().isEmpty()) {
      return Optional.empty();
    }
    Term object = suspect.term();
    Term element =
        object.with(
            Expr.of(
                Kind.ELEMENT,
                "",
                Expr.of(Kind.DEREFERENCE, "%", object.expr()),
                Expr.of(Kind.STRING, method)));
    return scene
        .values
        .of(element)
        .filter(value -> !scene.values.isMissing(element))
        .flatMap(
            value ->
                Suspect.Use.CODE.accepts(value)
                    ? at.blame(
                        "%s is a code reference in the object, and not a method. Call it as `%s->(...)`.",
                        element, element.perl())
                    : at.blame(
                        "`%s` is a key of the object, and Perl makes no method for a key. Write an accessor, or use %s.",
                        method, element));
  }

  private Optional<Mistake> blessedElsewhere() {
    return suspect != null && className.equals("main")
        ? new BlessRules(scene).ofClass(suspect, method)
        : Optional.empty();
  }

  private Optional<Mistake> elsewhere() {
    String owner = Nodes.only(owners().stream()).orElse(null);
    if (owner == null || searched().isEmpty()) {
      return Optional.empty();
    } else if (isSuper && owner.equals(className)) {
      return at.blame(
          "`SUPER::` skips %s itself, which is the only class that has `%s`.", className, method);
    } else if (owner.equals("main")) {
      return scene
          .sub("main::" + method)
          .orElse(at)
          .blame(
              "`%s` is defined in package main, so it is no method of %s. Move it under `package %s`, or call it as a function.",
              method, className, className);
    }
    return Optional.empty();
  }
}
