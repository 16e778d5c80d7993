package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Variables that nothing assigns, or that are assigned too late. */
final class Unassigned {
  static final Rules RULES =
      new Rules(
          List.of(Unassigned::neverAssigned, Unassigned::neverRead, Unassigned::assignedLater),
          List.of());

  private static final Pattern SET_ELSEWHERE = Pattern.compile("[ab]|opt_.*|[A-Z_\\d]{2,}");

  private Unassigned() {}

  /** One that the user's code names, in one of its own packages, without declaring it. */
  private static boolean isUndeclared(Site site) {
    return site.is(Kind.VARIABLE)
        && site.name().matches("[$@%].*::.*")
        && !SET_ELSEWHERE.matcher(site.word()).matches()
        && site.run.defines(Nodes.packageOf(site.name()))
        && site.mentions().stream().noneMatch(Site::isDeclared);
  }

  private static Optional<Mistake> neverAssigned(Site site) {
    if (!isUndeclared(site)
        || site.isModified()
        || !site.executions().stream().allMatch(run -> isEmpty(run, site))) {
      return Optional.empty();
    }
    List<Call> calls = site.run.callsOf(site.statement);
    boolean isWritten =
        site.mentions().stream()
            .anyMatch(
                use ->
                    use.isAssigned() || (use.mayBeWritten() && !use.parent().is(Kind.DEREFERENCE)));
    if (isWritten
        || site.run
            .sites()
            .anyMatch(each -> each.is(Kind.VARIABLE, "*" + site.name().substring(1)))) {
      return Optional.empty();
    } else if (site.word().matches("self|this") && !calls.isEmpty()) {
      return site.mistake(
          "`%s` never takes `%s` from its arguments, so this is an empty package variable, and not the object. Begin the sub with `my %2$s = shift;`.",
          calls.get(0).name(), site);
    }
    return namesake(site)
        .or(
            () ->
                near(site, Site::mayBeWritten)
                    .flatMap(
                        near ->
                            site.mistake(
                                "Nothing assigns `%s`, but %s assigns `%s`. Is it misspelt? `use strict` would have said so.",
                                site, near.placeFrom(site), near)));
  }

  /** A symbol table lists no array or hash that is empty. */
  private static boolean isEmpty(Execution run, Site variable) {
    return run.before(variable).map(Values::isEmpty).orElse(variable.isAggregate());
  }

  /** A variable of the same name that does get a value, with another sigil, scope or package. */
  private static Optional<Mistake> namesake(Site site) {
    List<Site> others =
        site.run
            .variables
            .all()
            .filter(
                each ->
                    each.word().equals(site.word())
                        && !each.name().equals(site.name())
                        && each.name().matches("[$@%].*"))
            .flatMap(each -> each.mentions().stream().filter(Site::mayBeWritten).limit(1))
            .filter(each -> !each.executions().isEmpty())
            .toList();
    for (Site other : others) {
      boolean isInReach =
          other.isLexical()
              ? site.run.variables.visibleAt(site, other.name()).findAny().isPresent()
              : Nodes.packageOf(other.name()).equals(Nodes.packageOf(site.name()));
      if (isInReach && !other.node.sigil().equals(site.node.sigil())) {
        Site written = site.parent().is(Kind.ELEMENT) && site.index() == 0 ? site.parent() : site;
        String advice =
            other.isAggregate()
                ? "One of its elements is `$%s%s`, with no arrow."
                    .formatted(site.word(), other.isArray() ? "[…]" : "{…}")
                : "To go through the reference in it, write `%s`."
                    .formatted(
                        written.equals(site)
                            ? site.node.sigil() + other.perl()
                            : written.perl().replaceFirst("[\\[{]", "->$0"));
        return site.mistake(
            "`%s` uses `%s`, which nothing assigns. `%s`, of %s, is another variable. %s",
            written, site, other, other.placeFrom(site), advice);
      }
    }
    return others.stream()
        .filter(
            other ->
                other.node.sigil().equals(site.node.sigil())
                    && !site.mentions().stream().allMatch(Site::isTested))
        .findFirst()
        .flatMap(
            other ->
                other.isLexical()
                    ? site.mistake(
                        "This is the package variable `%s`, which nothing assigns. The `my %s` of %s is another variable, which cannot be seen from here. Declare it where both places can see it, or pass its value.",
                        site.name(), other, other.placeFrom(site))
                    : site.mistake(
                        "This is `%s`, which nothing assigns. The variable of %s is in another package: write `%s`.",
                        site.name(), other.placeFrom(site), other.name()));
  }

  private static Optional<Site> near(Site site, Predicate<Site> use) {
    List<Site> candidates =
        site.run
            .variables
            .all()
            .filter(each -> each.node.sigil().equals(site.node.sigil()))
            .filter(
                each ->
                    each.isLexical()
                        ? site.run
                            .variables
                            .visibleAt(site, each.name())
                            .anyMatch(each.mentions()::contains)
                        : Nodes.packageOf(each.name()).equals(Nodes.packageOf(site.name())))
            .flatMap(each -> each.mentions().stream().filter(use).limit(1))
            .toList();
    return Names.near(site.word(), candidates.stream().map(Site::word))
        .flatMap(word -> candidates.stream().filter(each -> each.word().equals(word)).findFirst());
  }

  private static Optional<Mistake> neverRead(Site site) {
    return site.isModified()
            && isUndeclared(site)
            && site.mentions().size() == 1
            && !site.node.has(Flag.LOCAL)
        ? near(site, use -> !use.isModified() && !use.isDeclared())
            .filter(near -> near.mentions().stream().anyMatch(Site::mayBeWritten))
            .flatMap(
                near ->
                    site.mistake(
                        "Nothing reads `%s`, but %s reads `%s`. Is it misspelt? `use strict` would have said so.",
                        site, near.placeFrom(site), near))
        : Optional.empty();
  }

  private static Optional<Mistake> assignedLater(Site site) {
    if (!site.is(Kind.VARIABLE)
        || !site.statement.isInSub()
        || !(site.node.has(Flag.CAPTURED) || site.name().contains("::"))
        || site.isTested()
        || !site.run.isWhole()) {
      return Optional.empty();
    }
    Site start =
        site.mentions().stream()
            .filter(each -> each.isAssigned() && !each.statement.isInSub())
            .findFirst()
            .orElse(null);
    if (start == null
        || !start.isDeclared()
        || !start.user().is(Kind.ASSIGNMENT, "=")
        || start.loop().isPresent()
        || !start.statement.file().equals(site.statement.file())) {
      return Optional.empty();
    }
    Site value = start.user().kid(1);
    boolean isBlank =
        value.is(Kind.LIST)
            ? value.kids().isEmpty()
            : value.is(Kind.BUILTIN, "undef")
                || (Nodes.isConstant(value.node) && value.name().matches("0?"))
                || (Nodes.referenceType(value.node).isPresent() && value.kids().isEmpty());
    Execution use = site.executions().get(0);
    boolean isEarly =
        start.executions().isEmpty()
            ? site.run.hasEnded()
            : start.executions().get(0).step > use.step;
    return !isBlank
            && isEarly
            && !site.isAssigned()
            && use.state().stop().phase().equals("RUN")
            && isEmpty(use, site)
            && site.mentions().stream().noneMatch(Site::isTested)
        ? start.mistake(
            "`%s` is used at %s before this line has run, while it is still empty: a sub can be called from above, but an assignment happens only when it is reached. Move this line above the call.",
            start, site.placeFrom(start))
        : Optional.empty();
  }
}
