package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.code.ExprReader;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.core.explain.cause.Words;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;

/**
 * Calls that reach another sub than was meant, and classes that do not behave as their author
 * expects.
 */
final class Methods {
  static final Rules RULES =
      new Rules(
          List.of(Methods::variableNotInherited, Methods::falseObject, Methods::importReplaced),
          List.of(
              Methods::misspeltOverride,
              Methods::misspeltAutoload,
              Methods::calledOnClass,
              Methods::setterIgnoresValue,
              Methods::definedTwice));

  private Methods() {}

  private static Optional<Mistake> variableNotInherited(Site site) {
    if (!site.is(Kind.VARIABLE)
        || !site.name().contains("::")
        || site.mayBeWritten()
        || site.word().matches("VERSION|ISA|AUTOLOAD|EXPORT.*|DEBUG")) {
      return Optional.empty();
    }
    String home = Nodes.packageOf(site.name());
    for (Call call : site.run.callsOf(site.statement)) {
      String asked = call.invocantClass().orElse(home);
      String name = site.node.sigil() + asked + "::" + site.word();
      Site own =
          asked.equals(home)
              ? null
              : site.run
                  .variables
                  .all()
                  .filter(each -> each.name().equals(name))
                  .findFirst()
                  .orElse(null);
      if (own != null
          && own.isAssigned()
          && own.reads().findAny().isEmpty()
          && site.run.ancestry(call.step, asked).contains(home)) {
        return site.mistake(
            "This is always `%s`, even when the sub is called for %s: methods are inherited, but package variables are not, and nothing reads the `%s` of %s. Make it a method that the subclass overrides.",
            site.name(), asked, name, own.placeFrom(site));
      }
    }
    return Optional.empty();
  }

  private static Optional<Mistake> falseObject(Site site) {
    if (!(site.isScalarVariable() || site.is(Kind.ELEMENT))
        || !site.isTested()
        || site.parent().is(Kind.BUILTIN)
        || site.parent().is(Kind.OPERATOR, "//")) {
      return Optional.empty();
    }
    for (Execution run : site.executions()) {
      Value object = run.before(site).filter(Values::isObject).orElse(null);
      if (object == null
          || run.end < 0
          || !overloads(run, object, "(\"\"", "(0+")
          || overloads(run, object, "(bool")) {
        continue;
      }
      Optional<Value> converted =
          site.run.recording.state(run.end).events().stream()
              .filter(event -> event.kind() == StepSnapshot.Event.Kind.RETURNED)
              .flatMap(event -> event.values().stream())
              .findFirst()
              .filter(Values::isFalse);
      if (converted.isPresent()) {
        return site.mistake(
            "`%s` is %s, but counts as false: its class overloads conversion and not `bool`, so Perl tests what it converts to, %s. Add `bool => sub { 1 }` to its `use overload`.",
            site, object, converted.get());
      }
    }
    return Optional.empty();
  }

  private static boolean overloads(Execution run, Value object, String... keys) {
    return run.root.run.ancestry(run.step, Words.classOf(object).orElseThrow()).stream()
        .flatMap(each -> run.state().symbols(each).stream())
        .anyMatch(symbol -> List.of(keys).contains(symbol.name()));
  }

  private static Optional<Mistake> importReplaced(Site site) {
    if (!site.is(Kind.CALL) || site.executions().get(0).calls.isEmpty()) {
      return Optional.empty();
    }
    Execution run = site.executions().get(0);
    String caller = Nodes.packageOf(site.name());
    Call call =
        run.calls.stream().filter(each -> each.name().equals(site.word())).findFirst().orElse(null);
    String winner = call == null ? caller : call.first.statement.packageName();
    if (winner.equals(caller) || !exports(run, winner, site.word())) {
      return Optional.empty();
    }
    return site.run
        .subs()
        .filter(sub -> Nodes.word(String.valueOf(sub.statement.tree().sub())).equals(site.word()))
        .filter(sub -> site.run.callsOf(sub.statement).isEmpty())
        .map(sub -> sub.statement.packageName())
        .filter(loser -> !loser.equals(winner) && exports(run, loser, site.word()))
        .filter(
            loser ->
                run.state().source(site.statement.file()).lines().stream()
                    .anyMatch(
                        line ->
                            line.matches(
                                ".*(use "
                                    + Pattern.quote(loser)
                                    + " *;|"
                                    + Pattern.quote(loser)
                                    + "->import\\b).*")))
        .findFirst()
        .flatMap(
            loser ->
                site.mistake(
                    "Both %s and %s export `%s`, and the later import replaced the earlier, so this calls that of %2$s. Import from each only the names that you want.",
                    loser, winner, site.word()));
  }

  private static boolean exports(Execution run, String packageName, String name) {
    return new ExprReader(run.state(), 0)
        .read(Expr.of(Kind.VARIABLE, "@" + packageName + "::EXPORT"))
        .flatMap(run::slots)
        .filter(slots -> slots.stream().anyMatch(slot -> slot.value().text().equals(name)))
        .isPresent();
  }

  private static Optional<Mistake> misspeltOverride(Call call) {
    String asked = call.invocantClass().orElse(null);
    String owner = call.first.statement.packageName();
    if (asked == null
        || asked.equals(owner)
        || call.site().filter(site -> site.is(Kind.METHOD_CALL, call.name())).isEmpty()) {
      return Optional.empty();
    }
    Run run = call.first.run;
    for (Site sub :
        run.subs().filter(each -> each.statement.packageName().equals(asked)).toList()) {
      String name = Nodes.word(String.valueOf(sub.statement.tree().sub()));
      if (Names.near(call.name(), Stream.of(name)).isPresent()
          && !name.replace("_", "").equals(call.name().replace("_", ""))
          && !name.equals(call.name() + "s")
          && run.callsOf(sub.statement).isEmpty()
          && run.subs()
              .noneMatch(other -> (owner + "::" + name).equals(other.statement.tree().sub()))
          && run.sites().noneMatch(each -> !each.is(Kind.VARIABLE) && each.word().equals(name))) {
        String text =
            "Nothing calls `%s` of %s, and `->%s` on that class found the one in %s. To override it, the name has to be the same.";
        return Optional.of(
            new Mistake(
                sub.statement.file(),
                sub.statement.tree().first(),
                text.formatted(name, asked, call.name(), owner)));
      }
    }
    return Optional.empty();
  }

  private static Optional<Mistake> misspeltAutoload(Call call) {
    Execution caller = call.caller;
    if (!call.name().equals("AUTOLOAD") || caller == null || call.frame().argumentCount() != 1) {
      return Optional.empty();
    }
    Run run = call.first.run;
    List<String> known =
        Stream.concat(
                call.argument(0).flatMap(caller::slots).stream()
                    .flatMap(List::stream)
                    .map(Slot::name),
                run.subs().map(sub -> Nodes.word(String.valueOf(sub.statement.tree().sub()))))
            .toList();
    return Nodes.only(
            caller
                .root
                .nodes()
                .filter(each -> each.is(Kind.METHOD_CALL) && !known.contains(each.name())))
        .filter(site -> run.sites().filter(each -> each.name().equals(site.name())).count() == 1)
        .flatMap(
            site ->
                Names.near(site.name(), known.stream())
                    .flatMap(
                        near ->
                            site.mistake(
                                "There is no method or field `%s`, so the call went to `AUTOLOAD`, which hides the error. Did you mean `%s`?",
                                site.name(), near)));
  }

  /** Without strict, a class's name serves as the name of a package's hash. */
  private static Optional<Mistake> calledOnClass(Call call) {
    Site site = call.site().filter(each -> each.is(Kind.METHOD_CALL)).orElse(null);
    Site self =
        call.parameter(0).filter(each -> each.name().matches("\\$(self|this)")).orElse(null);
    if (site == null || self == null || call.argument(0).filter(Values::isPlain).isEmpty()) {
      return Optional.empty();
    }
    return self.reads()
        .filter(use -> use.parent().is(Kind.DEREFERENCE, "%") && use.isUnconditional())
        .filter(
            use ->
                use.values()
                    .anyMatch(value -> call.argument(0).orElseThrow().text().equals(value.text())))
        .findFirst()
        .flatMap(
            use ->
                site.mistake(
                    "`%s` is called on the class, so its `%s` is only the text %s, and %s finds none of an object's fields in it. Call it on an object%s.",
                    call.name(),
                    self,
                    call.argument(0).orElseThrow(),
                    use.placeFrom(site),
                    call.caller != null
                            && call.caller.within != null
                            && call.caller.within.name().equals(call.name())
                        ? ", as with `$self->SUPER::" + call.name() + "`"
                        : ""));
  }

  private static Optional<Mistake> setterIgnoresValue(Call call) {
    boolean onlyReads =
        call.last != null
            && call.body().size() <= 2
            && call.last
                .root
                .nodes()
                .anyMatch(each -> each.is(Kind.ELEMENT) && each.kid(1).is(Kind.STRING))
            && call.last
                .root
                .nodes()
                .noneMatch(
                    each ->
                        each.isModified()
                            || Nodes.isCall(each.node)
                            || (each.is(Kind.BUILTIN) && !each.name().equals("shift")));
    return call.site()
        .filter(
            site ->
                onlyReads && site.is(Kind.METHOD_CALL) && site.isVoid() && site.kids().size() == 2)
        .filter(site -> !call.parameters().isOpen() && call.parameters().count() == 1)
        .flatMap(
            site ->
                site.mistake(
                    "`%s`, at %s, only returns a field and never looks at its argument, so this call sets nothing. Have it store the value when it is given one.",
                    call.name(), call.first.placeFrom(site)));
  }

  private static Optional<Mistake> definedTwice(Call call) {
    CodeTree tree = call.first.statement.tree();
    if (call.isAnonymous() || !call.siblings().get(0).equals(call)) {
      return Optional.empty();
    }
    String file = call.first.statement.file();
    List<String> lines = call.first.run.recording.state(call.step).source(file).lines();
    if (tree.first() > lines.size()) {
      return Optional.empty();
    }
    Pattern head = Pattern.compile("sub\\s+" + Pattern.quote(call.name()) + "\\s*\\{");
    for (int line = tree.first() - 1;
        line > 0 && !lines.get(line - 1).matches(".*\\b(package|class) .*|=.*");
        line--) {
      if (head.matcher(lines.get(line - 1)).lookingAt()
          && head.matcher(lines.get(tree.first() - 1)).lookingAt()) {
        return Optional.of(
            new Mistake(
                file,
                tree.first(),
                "This `%s` replaces the one of line %d, for every call: a package has one sub of each name, whatever the arguments. Rename one, or join them."
                    .formatted(call.name(), line)));
      }
    }
    return Optional.empty();
  }
}
