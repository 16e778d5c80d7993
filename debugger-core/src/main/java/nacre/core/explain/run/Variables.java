package nacre.core.explain.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Groups the mentions of variables by the variable that each means. */
final class Variables {
  /** A lexical is known by its declaration, and a package variable by its full name. */
  private final Map<Site, Object> identities = new HashMap<>();

  private final Map<Object, List<Site>> mentions = new LinkedHashMap<>();
  private final Map<String, List<Site>> declarations = new HashMap<>();

  Variables(List<Site> sites) {
    List<Site> all =
        sites.stream()
            .filter(site -> site.is(Kind.VARIABLE))
            .sorted(Comparator.comparing(site -> site.statement.line()))
            .toList();
    all.stream()
        .filter(site -> site.isLexical() && site.isDeclared())
        .forEach(
            site -> declarations.computeIfAbsent(site.name(), name -> new ArrayList<>()).add(site));
    for (Site site : all) {
      Object identity = site.isLexical() ? declarationOf(site).orElse(site) : site.name();
      identities.put(site, identity);
      mentions.computeIfAbsent(identity, absent -> new ArrayList<>()).add(site);
    }
  }

  List<Site> mentionsOf(Site variable) {
    return mentions.getOrDefault(identities.get(variable), List.of());
  }

  /** The first mention of each variable. */
  Stream<Site> all() {
    return mentions.values().stream().map(each -> each.get(0));
  }

  /** The lexicals of a name that are in scope at a place, from the outermost. */
  Stream<Site> visibleAt(Site place, String name) {
    return declarations.getOrDefault(name, List.of()).stream()
        .filter(each -> each.statement.file().equals(place.statement.file()))
        .filter(each -> each.statement.line() <= place.statement.line() && !each.equals(place))
        .filter(each -> isInScope(each, place));
  }

  Optional<Site> declarationOf(Site use) {
    if (use.node.has(Flag.CAPTURED)) {
      return visibleAt(use, use.name())
          .filter(each -> !each.sharesSubWith(use))
          .reduce((outer, inner) -> inner);
    }
    return declarations.getOrDefault(use.name(), List.of()).stream()
        .filter(each -> each.node.slot() == use.node.slot() && each.sharesSubWith(use))
        .findFirst();
  }

  /** A named sub has a tree of its own, which does not say what block the sub stands in. */
  private static boolean isInScope(Site declaration, Site place) {
    if (!Nodes.identical(declaration.statement.tree(), place.statement.tree())) {
      return !declaration.statement.isInSub() && declaration.loop().isEmpty();
    }
    List<Expr> around = declaration.statement.around();
    boolean isInHeader =
        declaration.ancestors().anyMatch(each -> each.is(Kind.IF) || Nodes.isLoop(each.node));
    Expr scope = isInHeader ? declaration.statement.expr() : around.get(around.size() - 1);
    return place.statement.around().stream().anyMatch(each -> Nodes.identical(each, scope));
  }
}
