package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.core.explain.cause.Parameters;
import nacre.core.explain.cause.Words;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** Arguments that do not line up with the parameters that take them. */
final class Arguments {
  static final Rules RULES =
      new Rules(
          List.of(Arguments::afterAnArray, Arguments::oneShiftForSeveral),
          List.of(
              Arguments::countForArgument,
              Arguments::invocantTakenTwice,
              Arguments::invocantPassedTwice,
              Arguments::invocantMissing,
              Arguments::invocantNotTaken,
              Arguments::calledBothWays,
              Arguments::arrayFromShift,
              Arguments::flattened,
              Arguments::topicForArgument,
              Arguments::zeroReplaced));

  private Arguments() {}

  private static Optional<Mistake> countForArgument(Call call) {
    Site all =
        Nodes.only(
                call.nodes()
                    .filter(
                        each ->
                            each.is(Kind.VARIABLE, "@_")
                                && !each.parent().is(Kind.BUILTIN, "shift")))
            .orElse(null);
    if (all == null || !all.parent().isScalarAssignment() || all.index() != 1) {
      return Optional.empty();
    }
    Site target = all.parent().kid(0);
    int taken = call.parameters().count();
    boolean isAlwaysOne =
        call.siblings().stream().allMatch(each -> each.frame().argumentCount() == taken + 1);
    boolean isShiftedLater =
        call.nodes().anyMatch(each -> each.is(Kind.BUILTIN, "shift") && each.line() > all.line());
    if (isShiftedLater
        || Names.isCount(call.name())
        || call.frame().argumentCount() <= taken
        || (Names.isCount(target.perl()) && !isAlwaysOne)) {
      return Optional.empty();
    }
    return all.mistake(
        "An array that is assigned to a scalar gives its size, so `%s` got the number of arguments, %d, and not the argument. Write `%s`.",
        target,
        call.frame().argumentCount() - taken,
        target.isDeclared() ? "my (" + target.perl() + ") = @_;" : target.perl() + " = shift;");
  }

  private static Optional<Mistake> afterAnArray(Site site) {
    if (!site.isListAssignment() || site.kid(1).kids().isEmpty()) {
      return Optional.empty();
    }
    List<Site> rest = site.kid(0).kids().stream().dropWhile(each -> !each.isAggregate()).toList();
    return rest.stream()
        .skip(1)
        .filter(each -> each.reads().findAny().isPresent())
        .filter(each -> each.mentions().stream().filter(Site::mayBeWritten).count() == 1)
        .findFirst()
        .flatMap(
            starved ->
                site.mistake(
                    "`%s` takes all the values that are left, so `%s` gets none: arrays and hashes are flattened into one list when they are passed or returned. Hand them over as references, such as `\\%1$s`, and take those into scalars.",
                    rest.get(0), starved));
  }

  private static Optional<Mistake> oneShiftForSeveral(Site site) {
    Site value = site.kid(1).kid(0);
    Site second = site.kid(0).kid(1);
    return site.isListAssignment()
            && site.kid(1).kids().size() == 1
            && (value.is(Kind.BUILTIN, "shift") || value.is(Kind.VARIABLE, "$_"))
            && site.statement.isInSub()
            && second.mentions().stream().filter(Site::mayBeWritten).count() == 1
            && second.reads().findAny().isPresent()
        ? site.mistake(
            "`%s` is one value, so `%s` stays undefined. To take several arguments, assign `@_`.",
            value, second)
        : Optional.empty();
  }

  private static Optional<Mistake> invocantTakenTwice(Call call) {
    Parameters parameters = call.parameters();
    List<Site> takers =
        parameters.all().stream()
            .filter(each -> each.index() == 0)
            .flatMap(each -> call.first.run.site(each.variable()).stream())
            .filter(each -> each.isDeclared() && !each.executions().isEmpty())
            .toList();
    return takers.size() == 2
            && !Names.isInvocant(takers.get(1).name())
            && !parameters.isOpen()
            && call.frame().argumentCount() > parameters.count()
        ? takers
            .get(1)
            .mistake(
                "`%s` gets the first argument again, because %s copies it into `%s` and leaves it in `@_`. Take both at once: `my (%3$s, %1$s) = @_;`.",
                takers.get(1), takers.get(0).placeFrom(takers.get(1)), takers.get(0))
        : Optional.empty();
  }

  private static Optional<Mistake> invocantPassedTwice(Call call) {
    return call.site()
        .filter(site -> site.is(Kind.METHOD_CALL) && site.kid(0).isLike(site.kid(1)))
        .filter(site -> !call.parameters().isOpen() && call.parameters().count() > 1)
        .filter(site -> call.frame().argumentCount() == call.parameters().count() + 1)
        .flatMap(
            site ->
                site.mistake(
                    "The arrow already passes `%s` as the first argument. Passing it again moves the others one place on, and the last is lost. Remove it from the brackets.",
                    site.kid(0)));
  }

  private static Optional<Mistake> invocantMissing(Call call) {
    Site site = call.site().filter(each -> !Nodes.isMethodCall(each.node)).orElse(null);
    Site self = call.parameter(0).orElse(null);
    if (site == null
        || self == null
        || !self.name().matches("\\$(self|class|this)")
        || site.node.has(Flag.SHARES_ARGUMENTS)) {
      return Optional.empty();
    }
    Value first = call.argument(0).orElse(null);
    boolean isInvocant =
        first != null
            && (Values.isReference(first)
                || first.text().contains("::")
                || site.run.defines(first.text()));
    boolean isShort = call.frame().argumentCount() == call.parameters().count() - 1;
    boolean isBlessedInto = self.reads().anyMatch(each -> each.parent().is(Kind.BUILTIN, "bless"));
    boolean isUsed = self.reads().findAny().isPresent() || call.parameters().count() > 1;
    if (isInvocant
        || !isUsed
        || !(isShort || isBlessedInto)
        || self.reads().anyMatch(Arguments::isExamined)) {
      return Optional.empty();
    }
    return site.mistake(
        "`%s` is called with no arrow, so no invocant is passed, and its `%s` gets %s. %s",
        site,
        self,
        first == null ? "nothing" : Words.describe(first),
        site.is(Kind.CODE_CALL)
            ? "A code reference is not a method: pass the object as its first argument."
            : "Call it as a method: `%s->%s(…)`."
                .formatted(
                    self.name().equals("$class") ? Nodes.packageOf(site.name()) : "$object",
                    call.name()));
  }

  /** A sub that looks at its first argument is ready for either kind of call. */
  private static boolean isExamined(Site use) {
    return (use.isTested() && !use.parent().parent().is(Kind.OPERATOR, "||"))
        || use.parent().is(Kind.OPERATOR, "eq", "ne", "isa")
        || (use.parent().is(Kind.CALL) && use.parent().word().matches("blessed|isa|reftype"));
  }

  private static Optional<Mistake> invocantNotTaken(Call call) {
    Site site = call.site().filter(each -> Nodes.isMethodCall(each.node)).orElse(null);
    Site first = call.parameter(0).filter(each -> each.is(Kind.VARIABLE)).orElse(null);
    Value invocant = call.argument(0).orElse(null);
    if (site == null || first == null || invocant == null || Names.isInvocant(first.name())) {
      return Optional.empty();
    }
    Parameters parameters = call.parameters();
    int count = call.frame().argumentCount();
    boolean isOneOver =
        first.isAggregate()
            ? count > 1 && (first.isArray() || count % 2 == 1)
            : !parameters.isOpen() && count == parameters.count() + 1;
    boolean isUsed = first.reads().findAny().isPresent();
    if (!isOneOver || !isUsed || first.reads().anyMatch(use -> suitsInvocant(use, invocant))) {
      return Optional.empty();
    }
    return first.mistake(
        "`%s` is called with an arrow at %s, which passes %s as an extra first argument, and that lands in `%s`. Take the invocant first, with `my $%s = shift;`, or call it as a plain function.",
        call.name(),
        site.placeFrom(first),
        invocant,
        first,
        Values.isObject(invocant) ? "self" : "class");
  }

  private static boolean suitsInvocant(Site use, Value invocant) {
    Site outer = use.user();
    if (outer.is(Kind.DEREFERENCE)) {
      return (Values.isObject(invocant) && !outer.parent().is(Kind.ELEMENT))
          || outer.parent().isModified()
          || outer.parent().values().anyMatch(value -> !Values.isUndef(value))
          || (Values.isObject(invocant) && outer.parent().isTested());
    }
    return isExamined(use)
        || outer.is(Kind.BUILTIN, "bless", "shift", "ref")
        || (Nodes.isCall(outer.node) && !outer.word().matches("sum0?|max|min"))
        || (outer.is(Kind.RETURN) && Values.isObject(invocant))
        || (outer.is(Kind.ELEMENT) && use.isArray());
  }

  private static Optional<Mistake> calledBothWays(Call call) {
    Site site = call.site().filter(each -> each.is(Kind.METHOD_CALL)).orElse(null);
    if (site == null
        || call.parameters().count() > 0
        || call.nodes()
            .noneMatch(
                each ->
                    each.is(Kind.VARIABLE, "@_")
                        && !Nodes.isCall(each.parent().node)
                        && !each.isTested())) {
      return Optional.empty();
    }
    return call.siblings().stream()
        .filter(other -> other.frame().argumentCount() == call.frame().argumentCount() - 1)
        .filter(other -> !other.frame().method())
        .flatMap(other -> other.site().filter(each -> each.is(Kind.CALL)).stream())
        .findFirst()
        .flatMap(
            plain ->
                site.mistake(
                    "The arrow passes the invocant, %s, as an extra first argument. `%s` does not take one, and treats it as data; %s calls it as a function. Call it that way here too, or through `can`, or have it shift its invocant.",
                    call.argument(0).map(Words::describe).orElse("the class"),
                    call.name(),
                    plain.placeFrom(site)));
  }

  private static Optional<Mistake> arrayFromShift(Call call) {
    Parameters parameters = call.parameters();
    for (Site site : call.nodes().filter(Site::isListAssignment).toList()) {
      Site target = site.kid(0).kid(0);
      Site value = site.kid(1).kid(0);
      boolean takesOne =
          site.kid(1).kids().size() == 1
              && Nodes.root(value.is(Kind.BUILTIN, "shift") ? value.kid(0).node : value.node)
                  .is(Kind.VARIABLE, "@_")
              && !value.isAggregate()
              && !value.is(Kind.DEREFERENCE);
      boolean readsRest =
          call.nodes()
              .anyMatch(
                  each ->
                      each.is(Kind.VARIABLE, "@_")
                          && !each.parent().is(Kind.BUILTIN, "shift")
                          && !each.parent().is(Kind.ELEMENT));
      if (target.isAggregate()
          && takesOne
          && !readsRest
          && call.frame().argumentCount() > parameters.count()) {
        return site.mistake(
            "`%s` gives `%s` only one value, but %d arguments were passed: an array or hash arrives flattened in `@_`. Take them all with `= @_`, or pass a reference.",
            value, target, call.frame().argumentCount());
      }
    }
    return Optional.empty();
  }

  private static Optional<Mistake> flattened(Call call) {
    Site site = call.site().orElse(null);
    Parameters parameters = call.parameters();
    if (site == null || parameters.isOpen() || call.frame().argumentCount() <= parameters.count()) {
      return Optional.empty();
    }
    List<Expr> written = Nodes.arguments(site.node);
    for (int index = 0; index < written.size() && written.size() == parameters.count(); index++) {
      Expr argument = written.get(index);
      Site taker = call.parameter(index).orElse(null);
      if (taker == null || !Nodes.isAggregate(argument) || argument.is(Kind.VARIABLE, "@_")) {
        continue;
      }
      boolean isMeantWhole =
          index < written.size() - 1
              || Nodes.word(argument.name()).equals(taker.word())
              || taker.reads().anyMatch(use -> use.parent().is(Kind.DEREFERENCE));
      if (isMeantWhole && call.argument(index).filter(Values::isPlain).isPresent()) {
        return site.mistake(
            "`%s` is flattened into separate arguments, so `%s` got %d where it takes %d, and its `%s` has only the first. Pass a reference, `%s`, and dereference it there.",
            site.statement.text(argument),
            call.name(),
            call.frame().argumentCount(),
            parameters.count(),
            taker,
            site.statement.text(Nodes.referenceTo(argument)));
      }
    }
    return Optional.empty();
  }

  private static Optional<Mistake> topicForArgument(Call call) {
    if (call.frame().argumentCount() < 1
        || call.site().isEmpty()
        || call.parameters().isOpen()
        || call.parameters().count() > 0) {
      return Optional.empty();
    }
    return call.nodes()
        .filter(each -> each.is(Kind.VARIABLE, "$_") && !each.mayBeWritten() && !each.isTested())
        .filter(
            each -> each.values().findAny().isPresent() && each.values().allMatch(Values::isUndef))
        .findFirst()
        .flatMap(
            topic ->
                topic.mistake(
                    "`$_` is undefined here, and is not the argument of `%s`. The arguments are in `@_`: the first is `$_[0]`, or `shift`.",
                    call.name()));
  }

  private static Optional<Mistake> zeroReplaced(Call call) {
    Site site = call.site().orElse(null);
    List<Expr> written = site == null ? List.of() : Nodes.arguments(site.node);
    for (int index = 0; index < written.size() && Nodes.isSingle(written.get(index)); index++) {
      Site taker =
          written.get(index).is(Kind.NUMBER, "0") ? call.parameter(index).orElse(null) : null;
      Site choice =
          taker == null
              ? null
              : Stream.concat(Stream.of(taker), taker.mentions().stream())
                  .map(Site::parent)
                  .filter(each -> each.is(Kind.OPERATOR, "||") || each.is(Kind.ASSIGNMENT, "||="))
                  .filter(each -> each.kid(1).is(Kind.NUMBER) && !each.kid(1).name().equals("0"))
                  .findFirst()
                  .orElse(null);
      if (site != null && choice != null) {
        return choice.mistake(
            "`%s` replaces any false value, so the 0 that %s passes becomes %s. `%s` replaces only one that is undefined.",
            choice.name(),
            site.placeFrom(choice),
            choice.kid(1),
            choice.name().replace("||", "//"));
      }
    }
    return Optional.empty();
  }
}
