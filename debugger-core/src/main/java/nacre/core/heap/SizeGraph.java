package nacre.core.heap;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The heap as it is divided among variables. Shared string buffers are nodes after those of the
 * walk, and last comes one node above all. That leads to the entries: the variables, and then
 * enough of what no variable leads to.
 *
 * <p>A variable lives on whatever refers to it, so no other link leads to an entry. Nor does a leak
 * take a share of what a variable holds.
 */
final class SizeGraph implements StrongComponents.Graph {
  final HeapSnapshot snapshot;
  final int top;

  private final Reachability reachability;
  private final int[] entries;
  private final BitSet isEntry = new BitSet();
  private final BitSet rooted = new BitSet();

  /**
   * A file's lexicals outlive it only in its subs. They are variables too, and this has a sub for
   * each.
   */
  private final Map<Integer, Integer> capturedBy = new LinkedHashMap<>();

  SizeGraph(Reachability reachability) {
    this.reachability = reachability;
    snapshot = reachability.snapshot;
    top = snapshot.size() + snapshot.bufferCount();
    reachability
        .rooted
        .nodes()
        .forEach(
            node -> {
              rooted.set(node);
              for (int share = 0; share < snapshot.shares(node); share++) {
                rooted.set(snapshot.size() + snapshot.sharedBuffer(node, share));
              }
            });
    entries = IntStream.concat(variables(), sources()).toArray();
    Arrays.stream(entries).forEach(isEntry::set);
  }

  /**
   * The lasting ones come first, and of those the user's, in an order that does not depend on where
   * the program is.
   */
  private IntStream variables() {
    for (int root = 0; root < snapshot.roots; root++) {
      for (int edge = 0; isCode(root) && edge < snapshot.degree(root); edge++) {
        int variable = snapshot.successor(root, edge);
        if (variable >= snapshot.roots && !isCode(variable)) {
          capturedBy.putIfAbsent(variable, root);
        }
      }
    }
    Set<Integer> ofCalls = new HashSet<>(snapshot.callRoots);
    return Stream.concat(IntStream.range(0, snapshot.roots).boxed(), capturedBy.keySet().stream())
        .sorted(
            Comparator.<Integer, Boolean>comparing(ofCalls::contains)
                .thenComparing(node -> capturedBy.getOrDefault(node, node) >= snapshot.ownRoots)
                .thenComparing(snapshot::mayBeElement)
                .thenComparingLong(snapshot::address))
        .mapToInt(Integer::intValue);
  }

  /**
   * One node of each unrooted component that no other leads to: its first object, if it has any.
   */
  private IntStream sources() {
    BitSet isLedTo = new BitSet();
    unrooted()
        .forEach(
            node -> {
              for (int edge = 0; edge < snapshot.degree(node); edge++) {
                int target = snapshot.successor(node, edge);
                if (target >= 0 && reachability.cycleOf(target) != reachability.cycleOf(node)) {
                  isLedTo.set(reachability.cycleOf(target));
                }
              }
            });
    IntStream.Builder sources = IntStream.builder();
    IntStream.concat(unrooted().filter(snapshot::isObject), unrooted())
        .forEach(
            node -> {
              if (!isLedTo.get(reachability.cycleOf(node))) {
                isLedTo.set(reachability.cycleOf(node));
                sources.add(node);
              }
            });
    return sources.build();
  }

  private IntStream unrooted() {
    return IntStream.range(0, snapshot.size()).filter(node -> !rooted.get(node));
  }

  private boolean isCode(int node) {
    return snapshot.kind(node).type().equals("CODE");
  }

  @Override
  public int size() {
    return top + 1;
  }

  @Override
  public int degree(int node) {
    return node < snapshot.size()
        ? snapshot.degree(node) + snapshot.shares(node)
        : node == top ? entries.length : 0;
  }

  @Override
  public int successor(int node, int edge) {
    if (node == top) {
      return entries[edge];
    }
    int links = snapshot.degree(node);
    int target =
        edge < links
            ? snapshot.successor(node, edge)
            : snapshot.size() + snapshot.sharedBuffer(node, edge - links);
    return target < 0 || isEntry.get(target) || (rooted.get(target) && !rooted.get(node))
        ? -1
        : target;
  }

  boolean isVariable(int node) {
    return isEntry.get(node) && rooted.get(node);
  }

  boolean isBuffer(int node) {
    return node >= snapshot.size() && node < top;
  }

  /** The sub through which a variable is named, or -1 for a root. */
  int subOf(int variable) {
    return capturedBy.getOrDefault(variable, -1);
  }

  long bytes(int node) {
    return node < snapshot.size()
        ? snapshot.bytes(node)
        : node == top ? 0 : snapshot.bufferBytes(node - snapshot.size());
  }
}
