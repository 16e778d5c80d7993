package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** Output that shows something else than was meant, such as an address. */
final class Printing {
  static final Rules RULES =
      new Rules(
          List.of(Printing::commaAfterHandle, Printing::callInString, Printing::singleQuotes),
          List.of());

  /** Words by which a program says that it means to show an address. */
  private static final Pattern MEANT =
      Pattern.compile(
          "(?is).*(\\baddr|\\bref(s|erence[sd]?)?\\b|\\bpoint(s|er)|\\bsame\\b|stringif|\\bbless|looks like|\\bmemory|\\bidentity|\\bdebug|\\bdestroy).*");

  private Printing() {}

  private static Stream<MatchResult> addresses(Execution run) {
    return Values.ADDRESS.matcher(run.output()).results();
  }

  private static Optional<Mistake> commaAfterHandle(Site site) {
    if (!site.isPrint()
        || site.node.has(Flag.HAS_HANDLE)
        || site.kids().size() < 2
        || site.kid(0).is(Kind.INTERPOLATION)) {
      return Optional.empty();
    }
    return site.executions().stream()
            .anyMatch(
                run ->
                    addresses(run)
                        .anyMatch(found -> found.start() == 0 && found.group(1).equals("GLOB")))
        ? site.mistake(
            "With a comma after it, the handle `%s` is just the first thing to print, and everything goes to standard output. Write `%s { %1$s } …`, with no comma.",
            site.kid(0), site.name())
        : Optional.empty();
  }

  private static Optional<Mistake> callInString(Site site) {
    Matcher method =
        Pattern.compile("->(\\w+)").matcher(site.parent().kid(site.index() + 1).name());
    return site.parent().is(Kind.INTERPOLATION)
            && site.parent().kid(site.index() + 1).is(Kind.STRING)
            && method.lookingAt()
            && site.values().anyMatch(Values::isObject)
            && site.executions().stream()
                .anyMatch(
                    run ->
                        site.ancestors()
                                .noneMatch(
                                    each ->
                                        each.is(Kind.BUILTIN, "die", "warn") || each.is(Kind.CALL))
                            && site.isUnconditional())
        ? site.mistake(
            "A method is not called inside a string, so this gives the object's address, followed by the text `->%s`. Call it outside the quotes, and join with `.`.",
            method.group(1))
        : Optional.empty();
  }

  static Optional<Mistake> address(Site site) {
    if (!site.isPrint()
        || site.nodes()
            .anyMatch(
                each ->
                    each.is(Kind.REFERENCE)
                        || (each.is(Kind.STRING)
                            && MEANT.matcher(each.name()).matches()
                            && !each.name().matches("(?is).*address:.*")))) {
      return Optional.empty();
    }
    for (Execution run : site.executions()) {
      for (MatchResult address : addresses(run).toList()) {
        Optional<Mistake> found =
            site.nodes()
                .filter(each -> each.isShown() || each.parent().is(Kind.BUILTIN, "sprintf"))
                .flatMap(each -> shown(run, each, address).stream())
                .findFirst();
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Mistake> shown(Execution run, Site site, MatchResult address) {
    Value value =
        run.calls.stream()
            .filter(call -> call.site().equals(Optional.of(site)))
            .flatMap(call -> call.result().stream())
            .findFirst()
            .or(() -> run.before(site))
            .orElse(null);
    if (value == null) {
      return Optional.empty();
    } else if (site.isAggregate()) {
      return run.slots(value).orElse(List.of()).stream()
              .anyMatch(slot -> isAt(slot.value(), address))
          ? site.mistake(
              "`%s` has references in it, which print as addresses such as `%s(0x…)`. Loop over it, and dereference each.",
              site, address.group(1))
          : Optional.empty();
    } else if (value.text().equals(address.group())) {
      return site.run
          .statementsThatRan()
          .flatMap(Site::nodes)
          .filter(
              key ->
                  key.index() == 1
                      && key.parent().is(Kind.ELEMENT)
                      && key.parent().isModified()
                      && key.values().anyMatch(each -> isAt(each, address)))
          .findFirst()
          .flatMap(
              key ->
                  key.mistake(
                      "`%s` is a reference, and a hash key is always text, so only its address is kept, which %s prints. Use a name or an id as the key, and keep the reference as the value.",
                      key, site.placeFrom(key)));
    }
    String advice =
        switch (Values.isObject(value) ? "object" : address.group(1)) {
          case "ARRAY" -> "For its elements, write `@{ %s }`.";
          case "HASH" -> "Print one of its values, as in `%s->{key}`, or loop over its keys.";
          case "CODE" -> "To call it, write `%s->()`, outside any quotes.";
          case "SCALAR", "REF" -> "For the value behind it, write `${ %s }`.";
          default -> "Print a field of `%s`, or what one of its methods returns.";
        };
    return isAt(value, address) && !address.group(1).equals("GLOB")
        ? site.mistake(
            "`%s` is a reference, so it prints as its address, `%s(0x…)`. %s",
            site, address.group(1), advice.formatted(site.perl()))
        : Optional.empty();
  }

  private static boolean isAt(Value value, MatchResult address) {
    return value.target() != null && value.target().plainName().equals(address.group());
  }

  private static Optional<Mistake> singleQuotes(Site site) {
    if (!site.is(Kind.STRING)
        || !site.parent().is(Kind.BUILTIN, "print", "say")
        || site.name().contains("\n")
        || site.parent().kids().size() > 2) {
      return Optional.empty();
    }
    Optional<String> variable =
        Pattern.compile("\\$\\w+")
            .matcher(site.name())
            .results()
            .map(MatchResult::group)
            .filter(name -> site.run.variables.visibleAt(site, name).findAny().isPresent())
            .filter(
                name ->
                    site.parent().nodes().noneMatch(each -> each.is(Kind.VARIABLE))
                        && !site.name().matches(".*([=;]|->).*"))
            .findFirst();
    boolean isQuotedSingly =
        site.executions().get(0).state().source(site.statement.file()).lines().stream()
            .skip(site.line() - 1L)
            .limit(1)
            .anyMatch(line -> line.contains("'" + site.name() + "'"));
    return isQuotedSingly
        ? variable
            .or(() -> Optional.of("\\n").filter(site.name()::endsWith))
            .flatMap(
                text ->
                    site.mistake(
                        "In single quotes `%s` is printed as it stands. Use double quotes.", text))
        : Optional.empty();
  }
}
