package nacre.core.heap;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.session.Stop;
import nacre.protocol.message.HeapQuery;

/** Makes rows of groups and of values, with a few requests for the names of all of them. */
final class RowNamer {
  private static final double MOST_OF_IT = 0.7;
  private static final int HINT_LEVELS = 6;

  /**
   * A group, the way to its largest member, and those to its bulk and to a variable that shares it.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Ways(MemoryGroup group, int largest, int[] way, int[] toBulk, int[] toOther) {}

  private final Stop stop;
  private final Reachability reachability;
  private final HeapSnapshot snapshot;
  private final RetainedSizes sizes;
  private final Owners owners;

  RowNamer(Stop stop, Reachability reachability, RetainedSizes sizes, Owners owners) {
    this.stop = stop;
    this.reachability = reachability;
    this.snapshot = reachability.snapshot;
    this.sizes = sizes;
    this.owners = owners;
  }

  /**
   * The rows of some groups.
   *
   * @param weight that of a node, by which a row's note says where most of it lies
   * @param added how many more members a group has than it had
   */
  List<MemoryRow> ofGroups(
      List<MemoryGroup> groups,
      IntToLongFunction weight,
      ToLongFunction<MemoryGroup> growth,
      ToIntFunction<MemoryGroup> added) {
    List<Ways> all = groups.stream().map(group -> waysTo(group, weight)).toList();
    PathNamer namer =
        new PathNamer(
            stop,
            snapshot,
            all.stream()
                .flatMap(ways -> Stream.of(ways.way, ways.toBulk, ways.toOther))
                .filter(way -> way.length > 0)
                .toList(),
            List.of());
    return all.stream()
        .map(ways -> row(ways, namer, growth.applyAsLong(ways.group), added.applyAsInt(ways.group)))
        .toList();
  }

  /** The rows of some values, each named from its owner. */
  List<MemoryRow> ofMembers(int[] nodes, IntToLongFunction growth) {
    List<int[]> ways =
        Arrays.stream(nodes).mapToObj(node -> owners.wayTo(sizes.referentOf(node))).toList();
    PathNamer namer = new PathNamer(stop, snapshot, ways, List.of());
    return IntStream.range(0, nodes.length)
        .mapToObj(
            i ->
                part(
                    nodes[i],
                    last(ways.get(i)),
                    pathAlong(ways.get(i), namer),
                    frameOf(ways.get(i), namer),
                    growth))
        .toList();
  }

  /** The rows of some values, each named from a value that leads to it. */
  List<MemoryRow> ofParts(MemoryRow.Subject whole, int[] nodes, IntToLongFunction growth) {
    BreadthFirstSearch search =
        new BreadthFirstSearch(
            sizes.graph, IntStream.of(whole.node), node -> sizes.retains(whole.node, node));
    List<int[]> ways =
        Arrays.stream(nodes)
            .map(sizes::referentOf)
            .mapToObj(node -> search.wayTo(search.has(node) ? node : whole.node))
            .toList();
    PathNamer namer = PathNamer.ofLinks(stop, snapshot, ways);
    return IntStream.range(0, nodes.length)
        .mapToObj(
            i ->
                part(
                    nodes[i],
                    last(ways.get(i)),
                    follow(whole.path, ways.get(i), namer),
                    whole.frame,
                    growth))
        .toList();
  }

  MemoryRow part(int node, int shown, RetainerPath path, int frame, IntToLongFunction growth) {
    return new MemoryRow(
        MemoryRow.Kind.PART,
        path.name(),
        Objects.requireNonNullElse(snapshot.kind(shown).className(), ""),
        1,
        ownOf(node),
        sizes.retained(node),
        growth.applyAsLong(node),
        new MemoryRow.Subject(shown, path, frame, partsOf(node), 0));
  }

  private int[] partsOf(int node) {
    return sizes.parts(sizes.referentOf(node)).toArray();
  }

  private long ownOf(int node) {
    return sizes.own(node)
        + (sizes.referentOf(node) == node ? 0 : sizes.own(sizes.referentOf(node)));
  }

  private static int last(int[] way) {
    return way[way.length - 1];
  }

  private Ways waysTo(MemoryGroup group, IntToLongFunction weight) {
    boolean isCycle =
        group.kind() == MemoryRow.Kind.CYCLE || group.kind() == MemoryRow.Kind.UNROOTED;
    int largest =
        sizes
            .largest(
                Arrays.stream(group.members())
                    .filter(node -> !isCycle || owners.ownerOf(node) == node),
                1)[0];
    boolean isShared = group.kind() == MemoryRow.Kind.SHARED;
    boolean isOne = group.kind() == MemoryRow.Kind.VARIABLE || (isShared && group.count() == 1);
    int shown = isShared && !isOne ? owners.ownerOf(largest) : sizes.referentOf(largest);
    int bulk = isOne ? bulkOf(shown, weight) : shown;
    return new Ways(
        group,
        largest,
        owners.wayTo(shown),
        bulk == shown ? new int[0] : owners.wayTo(bulk),
        isShared && owners.otherOf(largest) >= 0
            ? owners.wayTo(owners.otherOf(largest))
            : new int[0]);
  }

  /**
   * The innermost value that has most of a node's weight. It does not go along a list of objects of
   * one class.
   */
  private int bulkOf(int node, IntToLongFunction weight) {
    double least = Math.max(1, MOST_OF_IT * weight.applyAsLong(node));
    int bulk = node;
    for (int level = 0; level < HINT_LEVELS; level++) {
      int outer = bulk;
      bulk =
          sizes
              .parts(outer)
              .filter(part -> weight.applyAsLong(part) >= least)
              .filter(
                  part ->
                      !snapshot.isObject(part)
                          || snapshot.kindIndex(part) != snapshot.kindIndex(outer))
              .findFirst()
              .orElse(outer);
      if (bulk == outer) {
        break;
      }
    }
    return bulk;
  }

  private MemoryRow row(Ways ways, PathNamer namer, long growth, int added) {
    MemoryGroup group = ways.group;
    RetainerPath path = pathAlong(ways.way, namer);
    boolean isOne =
        group.members().length == 1
            && (group.kind() == MemoryRow.Kind.VARIABLE || group.kind() == MemoryRow.Kind.SHARED);
    String objects = HeapText.count(group.count(), "object") + more(added);
    String bulk =
        ways.toBulk.length == 0 ? "" : "mostly in " + pathAlong(ways.toBulk, namer).name();
    String note =
        switch (group.kind()) {
          case CLASS -> objects;
          case SITE -> snapshot.kind(ways.largest).className() + ", " + objects;
          case CYCLE -> "leaked" + more(added);
          case UNROOTED -> "no variable leads there" + more(added);
          case SHARED ->
              HeapText.join(
                  (isOne ? "" : HeapText.count(group.count(), "value") + " ")
                      + "shared with "
                      + (ways.toOther.length == 0
                          ? "others"
                          : pathAlong(ways.toOther, namer).name()),
                  homeOf(ways.way, namer),
                  bulk);
          default -> HeapText.join(homeOf(ways.way, namer), bulk);
        };
    int[] members = isOne ? partsOf(ways.largest) : group.members();
    return new MemoryRow(
        group.kind(),
        nameOf(ways, path),
        note,
        group.count(),
        isOne ? ownOf(ways.largest) : group.own(),
        group.retained(),
        growth,
        new MemoryRow.Subject(last(ways.way), path, frameOf(ways.way, namer), members, 0));
  }

  private static String more(int added) {
    return added == 0 ? "" : String.format(Locale.ROOT, " (%+,d)", added);
  }

  private String nameOf(Ways ways, RetainerPath path) {
    String times =
        ways.group.count() == 1 ? "" : String.format(Locale.ROOT, " ×%,d", ways.group.count());
    return switch (ways.group.kind()) {
      case CLASS -> HeapText.nameOf(snapshot.kind(ways.largest));
      case SITE ->
          snapshot.sites.get(snapshot.site(ways.largest)).file()
              + ":"
              + snapshot.sites.get(snapshot.site(ways.largest)).line();
      case CYCLE -> "cycle of " + membersOfCycle(ways.largest) + times;
      case UNROOTED -> HeapText.nameOf(snapshot.kind(ways.largest)) + times;
      default -> path.name();
    };
  }

  private String membersOfCycle(int node) {
    int[] ring =
        reachability.cyclic().anyMatch(member -> member == node)
            ? reachability.ringThrough(node)
            : new int[] {node};
    boolean hasObjects = Arrays.stream(ring).anyMatch(snapshot::isObject);
    return Arrays.stream(ring)
        .filter(member -> !hasObjects || snapshot.isObject(member))
        .mapToObj(member -> HeapText.nameOf(snapshot.kind(member)))
        .distinct()
        .limit(4)
        .collect(Collectors.joining(", "));
  }

  /** A variable that is not in scope is written by its name alone, as in its own file. */
  private RetainerPath pathAlong(int[] way, PathNamer namer) {
    int variable = variableIn(way);
    return follow(
        toVariable(way, namer).fromItsVariable(),
        Arrays.copyOfRange(way, variable, way.length),
        namer);
  }

  private String homeOf(int[] way, PathNamer namer) {
    return toVariable(way, namer).home().map(home -> "in " + home).orElse("");
  }

  private int variableIn(int[] way) {
    return way.length > 1 && sizes.graph.subOf(way[1]) == way[0] ? 1 : 0;
  }

  private RetainerPath toVariable(int[] way, PathNamer namer) {
    HeapQuery.Root named = snapshot.variableBehind(way[0]);
    return follow(
        named == null ? namer.start(way[0]) : RetainerPath.from(named),
        Arrays.copyOf(way, variableIn(way) + 1),
        namer);
  }

  private int frameOf(int[] way, PathNamer namer) {
    HeapQuery.Root named = snapshot.variableBehind(way[0]);
    return named == null ? namer.frameOf(way) : named.frame();
  }

  private static RetainerPath follow(RetainerPath start, int[] way, PathNamer namer) {
    return namer.retainerPaths(start, way, false).stream()
        .findFirst()
        .orElseGet(() -> start.skipping(way.length - 1));
  }
}
