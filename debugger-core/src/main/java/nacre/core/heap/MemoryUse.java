package nacre.core.heap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.session.Stop;
import nacre.protocol.data.Location;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;

/**
 * Where the memory is at one stop. Its rows can be opened for as long as none of the program's code
 * runs.
 */
public final class MemoryUse {
  /** How the top of a listing is grouped. */
  public enum Grouping {
    VARIABLE,
    CLASS,
    SITE
  }

  /** Less than this is the noise of shared keys and strings changing hands. */
  private static final int LEAST_GROWTH = 100;

  private static final int VARIABLES_SEARCHED = 200;

  final HeapSnapshot snapshot;
  private final Stop stop;
  private final RetainedSizes sizes;
  private final RowNamer namer;
  private final Map<Grouping, List<MemoryGroup>> groups;
  private final MemoryProfile profile;

  MemoryUse(Stop stop, Reachability reachability) {
    this.stop = stop;
    snapshot = reachability.snapshot;
    sizes = new RetainedSizes(new SizeGraph(reachability));
    Owners owners = new Owners(sizes.graph);
    namer = new RowNamer(stop, reachability, sizes, owners);
    MemoryGroups sorter = new MemoryGroups(reachability, sizes, owners);
    groups =
        Map.of(
            Grouping.VARIABLE,
            sorter.byVariable(),
            Grouping.CLASS,
            sorter.byClass(),
            Grouping.SITE,
            sorter.bySite());
    Location at = stop.info().location();
    profile =
        new MemoryProfile(
            at == null ? "the end" : at.file() + ":" + at.line(),
            sizes,
            groups.values().stream().flatMap(List::stream));
  }

  public MemoryProfile profile() {
    return profile;
  }

  /** Whether each {@code bless} was seen, without which there are no sites. */
  public boolean isTracking() {
    return snapshot.tracking;
  }

  /** Whether the walk gave up before it had seen everything. */
  public boolean isCut() {
    return snapshot.cut;
  }

  /** The groups that retain the most. */
  public List<MemoryRow> largest(Grouping grouping, int most) {
    return namer.ofGroups(
        groupsBy(grouping).stream().limit(most).toList(), sizes::retained, group -> 0, group -> 0);
  }

  /** The objects of just this class, if there are any. */
  public Optional<MemoryRow> classNamed(String name) {
    List<MemoryGroup> found =
        groupsBy(Grouping.CLASS).stream()
            .filter(group -> name.equals(snapshot.kind(group.members()[0]).className()))
            .toList();
    return namer.ofGroups(found, sizes::retained, group -> 0, group -> 0).stream().findFirst();
  }

  /** The groups that have grown the most. */
  public List<MemoryRow> grown(Grouping grouping, int most, MemoryProfile since) {
    ToLongFunction<MemoryGroup> growth = growthSince(grouping, since);
    return namer.ofGroups(
        mostGrown(grouping, most, growth).toList(),
        node -> since.growthSince(sizes, node),
        growth,
        group -> profile.countGrowthOf(group.key(), since));
  }

  /** Both of those, by size. */
  public List<MemoryRow> largestAndGrown(Grouping grouping, int most, MemoryProfile since) {
    ToLongFunction<MemoryGroup> growth = growthSince(grouping, since);
    List<MemoryGroup> chosen =
        Stream.concat(groupsBy(grouping).stream().limit(most), mostGrown(grouping, most, growth))
            .distinct()
            .sorted(Comparator.comparingLong(MemoryGroup::retained).reversed())
            .toList();
    return namer.ofGroups(
        chosen, sizes::retained, growth, group -> profile.countGrowthOf(group.key(), since));
  }

  private List<MemoryGroup> groupsBy(Grouping grouping) {
    return Objects.requireNonNull(groups.get(grouping));
  }

  private Stream<MemoryGroup> mostGrown(
      Grouping grouping, int most, ToLongFunction<MemoryGroup> growth) {
    return groupsBy(grouping).stream()
        .filter(group -> growth.applyAsLong(group) > 0)
        .sorted(Comparator.comparingLong(growth).reversed())
        .limit(most);
  }

  /**
   * A variable and the shared data that it owns grow as one, which the largest of their rows shows.
   * Otherwise data would seem to grow whenever a call that shared it had returned.
   */
  private ToLongFunction<MemoryGroup> growthSince(Grouping grouping, MemoryProfile since) {
    Map<String, MemoryGroup> largest = new HashMap<>();
    groupsBy(grouping).forEach(group -> largest.putIfAbsent(group.key(), group));
    return group -> {
      long growth =
          group.equals(largest.get(group.key())) ? profile.growthOf(group.key(), since) : 0;
      return Math.abs(growth) < LEAST_GROWTH ? 0 : growth;
    };
  }

  /**
   * The largest parts or members of a row, and then one row for the rest, which opens in the same
   * way.
   */
  public List<MemoryRow> parts(MemoryRow row, int most, MemoryProfile since) {
    MemoryRow.Subject whole = row.subject();
    int[] ranked = sizes.largest(Arrays.stream(whole.members), whole.listed + most);
    int[] shown = Arrays.copyOfRange(ranked, whole.listed, ranked.length);
    IntToLongFunction growth = node -> since.growthSince(sizes, node);
    boolean areInside =
        Arrays.stream(shown).allMatch(node -> node != whole.node && sizes.retains(whole.node, node))
            && row.kind() != MemoryRow.Kind.CLASS
            && row.kind() != MemoryRow.Kind.SITE;
    List<MemoryRow> rows =
        new ArrayList<>(
            areInside ? namer.ofParts(whole, shown, growth) : namer.ofMembers(shown, growth));
    int left = whole.members.length - ranked.length;
    if (left > 0) {
      BitSet listed = new BitSet();
      Arrays.stream(ranked).forEach(listed::set);
      int[] rest = Arrays.stream(whole.members).filter(node -> !listed.get(node)).toArray();
      rows.add(
          new MemoryRow(
              MemoryRow.Kind.REST,
              String.format(Locale.ROOT, "%,d more", left),
              "",
              left,
              Arrays.stream(rest).mapToLong(sizes::own).sum(),
              sizes.retained(rest),
              0,
              new MemoryRow.Subject(
                  whole.node, whole.path, whole.frame, whole.members, ranked.length)));
    }
    return rows;
  }

  /**
   * The row of one referent, if the walk has found it.
   *
   * @param isVariable whether the Perl is the referent itself, as {@code @rows} is, and not a
   *     reference to it
   */
  public Optional<MemoryRow> rowOf(long id, String perl, boolean isVariable) {
    int node = snapshot.nodeAt(id);
    return node < 0
        ? Optional.empty()
        : Optional.of(rowOf(node, new RetainerPath("", perl, isVariable, true)));
  }

  private MemoryRow rowOf(int node, RetainerPath path) {
    int shown = sizes.referentOf(node);
    return namer.part(node, shown, shown == node ? path : path.target(), -1, any -> 0);
  }

  /** The largest variable of a name, in scope or not, if it is among the largest of all. */
  public Optional<MemoryRow> variableNamed(String name) {
    List<MemoryGroup> variables =
        groupsBy(Grouping.VARIABLE).stream()
            .filter(group -> group.kind() == MemoryRow.Kind.VARIABLE)
            .limit(VARIABLES_SEARCHED)
            .toList();
    return namer.ofGroups(variables, node -> 0, group -> 0, group -> 0).stream()
        .filter(row -> row.name().equals(name))
        .findFirst();
  }

  /** The bytes that a row's value leads to, short of other variables, and does not retain. */
  public long sharedBytes(MemoryRow row) {
    int node = row.subject().node;
    return new BreadthFirstSearch(sizes.graph, IntStream.of(node))
        .nodes()
        .filter(other -> !sizes.retains(node, other))
        .mapToLong(sizes.graph::bytes)
        .sum();
  }

  /** The largest values that a row's value refers to and does not retain. */
  public List<MemoryRow> sharedParts(MemoryRow row, int most) {
    int node = row.subject().node;
    IntStream shared =
        IntStream.range(0, snapshot.degree(node))
            .map(edge -> sizes.graph.successor(node, edge))
            .filter(other -> other >= 0 && !sizes.retains(node, other));
    return namer.ofParts(
        row.subject(), Arrays.stream(sizes.largest(shared, most)).distinct().toArray(), any -> 0);
  }

  /**
   * Numbers the value of each row, or the largest of its values. That makes an array or a scalar
   * magical.
   */
  public List<Instance> describe(List<MemoryRow> rows) {
    List<Long> addresses = rows.stream().map(row -> snapshot.address(row.subject().node)).toList();
    return addresses.isEmpty()
        ? List.of()
        : stop.ask(new HeapQuery.Instances(snapshot.id, addresses));
  }
}
