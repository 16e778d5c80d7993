package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.ExprReader;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Slot;

/** Keys that are spelt in two ways. */
final class Keys {
  static final Rules RULES =
      new Rules(List.of(Keys::missing, Keys::strayStore, Keys::variableAsText), List.of());

  private Keys() {}

  private static boolean hasConstantKey(Site site) {
    return site.is(Kind.ELEMENT)
        && !site.kid(0).isArray()
        && site.kid(1).is(Kind.STRING)
        && !site.kid(0).is(Kind.VARIABLE, "%ENV", "%SIG", "%INC");
  }

  private static List<String> keys(Execution run, Site element) {
    return run.slots(element.kid(0)).orElse(List.of()).stream().map(Slot::name).toList();
  }

  /** Where the program has a key's text, whether in a subscript or in a list. */
  private static Stream<Site> spellings(Site site, String key) {
    return site.run.sites().filter(each -> each.is(Kind.STRING, key));
  }

  private static boolean isLookup(Site key) {
    return key.parent().is(Kind.ELEMENT) && key.index() == 1 && !key.parent().isModified();
  }

  /** A value that only goes into a variable which nothing reads cannot affect the run. */
  private static boolean isNeverUsed(Site value) {
    Site keeper = value.parent().kid(0);
    return value.parent().isScalarAssignment()
        && keeper.isLexical()
        && keeper.reads().findAny().isEmpty();
  }

  private static Optional<Mistake> missing(Site site) {
    if (!hasConstantKey(site)
        || site.isModified()
        || isNeverUsed(site)
        || !site.executions().stream()
            .allMatch(run -> run.before(site).filter(Values::isUndef).isPresent())) {
      return Optional.empty();
    }
    String key = site.kid(1).name();
    List<String> present =
        site.executions().stream().flatMap(run -> keys(run, site).stream()).toList();
    String near = Names.near(key, present.stream()).orElse(null);
    if (near == null || present.contains(key)) {
      return Optional.empty();
    }
    // A sub that looks under both spellings accepts either.
    boolean triesBoth =
        spellings(site, near)
            .anyMatch(
                each ->
                    isLookup(each)
                        && each.sharesSubWith(site)
                        && each.parent().kid(0).isLike(site.kid(0))
                        && site.isTested());
    boolean isNearRead = spellings(site, near).anyMatch(Keys::isLookup);
    boolean isOptional =
        site.isTested()
            && isNearRead
            && (spellings(site, key).count() > 1
                || key.replaceAll("^_|s$", "").equals(near.replaceAll("^_|s$", "")));
    if (triesBoth || isOptional || (isNearRead && !spellings(site, key).allMatch(Keys::isLookup))) {
      return Optional.empty();
    }
    return Nodes.only(spellings(site, near))
        .filter(store -> !isNearRead)
        .flatMap(
            store ->
                store.mistake(
                    "The key is spelt '%s' here, but %s looks for '%s', which is not in the hash. Spell both alike.",
                    near, site.placeFrom(store), key))
        .or(
            () ->
                site.mistake(
                    "`%s` has no key '%s', but it has '%s'. Is it misspelt?",
                    site.kid(0), key, near));
  }

  private static Optional<Mistake> strayStore(Site site) {
    if (!hasConstantKey(site) || !site.isModified() || site.parent().is(Kind.BUILTIN, "delete")) {
      return Optional.empty();
    }
    String key = site.kid(1).name();
    List<String> present = keys(site.executions().get(0), site);
    return Names.near(key, present.stream())
        .filter(near -> !present.contains(key) && spellings(site, key).count() == 1)
        .filter(near -> !key.replaceAll("^_|s$", "").equals(near.replaceAll("^_|s$", "")))
        .filter(
            near ->
                spellings(site, near)
                    .anyMatch(
                        each ->
                            isLookup(each)
                                && each.executions().stream()
                                    .anyMatch(run -> run.step > site.executions().get(0).step)))
        .filter(
            near ->
                spellings(site, near)
                    .noneMatch(
                        each ->
                            each.parent().isModified()
                                && each.sharesSubWith(site)
                                && Math.abs(each.line() - site.line()) < 3))
        .flatMap(
            near ->
                site.mistake(
                    "This makes a new key '%s', which nothing reads, and leaves '%s' as it was. Is it misspelt?",
                    key, near));
  }

  private static Optional<Mistake> variableAsText(Site site) {
    if (!hasConstantKey(site) || site.isModified()) {
      return Optional.empty();
    }
    String name = "$" + site.kid(1).name().replaceFirst("^\\$", "");
    return site.run
        .variables
        .visibleAt(site, name)
        .reduce((outer, inner) -> inner)
        .filter(variable -> spellings(site, site.kid(1).name()).allMatch(Keys::isLookup))
        .filter(
            variable ->
                site.executions().stream()
                    .allMatch(run -> !keys(run, site).contains(site.kid(1).name())))
        .filter(
            variable ->
                site.executions().stream()
                    .anyMatch(
                        run ->
                            new ExprReader(run.state(), 0)
                                .key(Nodes.plain(variable.node))
                                .filter(keys(run, site)::contains)
                                .isPresent()))
        .flatMap(
            variable ->
                site.mistake(
                    "The key here is the very text '%s', which the hash does not have. For the value of the variable, write `{%s}`.",
                    site.kid(1).name(), name));
  }
}
