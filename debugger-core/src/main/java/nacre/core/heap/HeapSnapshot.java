package nacre.core.heap;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import nacre.protocol.message.HeapQuery;

/** One walk of the heap: nodes, numbered from 0, and the links between them. It has no names. */
final class HeapSnapshot implements StrongComponents.Graph {
  final String id;
  final int roots;
  final int ownRoots;
  final boolean tracking;
  private final List<HeapQuery.Kind> kinds;
  private final long[] addresses;
  private final int[] kindOf;
  private final int[] references;
  private final int[] firstLink;
  private int[] links = new int[1024];
  private int position;

  HeapSnapshot(HeapQuery.Walked walked) {
    id = walked.id();
    roots = walked.roots();
    ownRoots = walked.ownRoots();
    tracking = walked.tracking();
    kinds = walked.kinds();
    addresses = new long[walked.count()];
    kindOf = new int[walked.count()];
    references = new int[walked.count()];
    firstLink = new int[walked.count() + 1];
    String text = Objects.requireNonNull(walked.nodes());
    for (int node = 0; node < addresses.length; node++) {
      addresses[node] = next(text);
      kindOf[node] = (int) next(text);
      references[node] = (int) Math.min(Integer.MAX_VALUE, next(text));
      int end = firstLink[node] + (int) next(text);
      if (end > links.length) {
        links = Arrays.copyOf(links, Math.max(end, 2 * links.length));
      }
      for (int link = firstLink[node]; link < end; link++) {
        links[link] = (int) next(text) - 2;
      }
      firstLink[node + 1] = end;
    }
    walked.heldByAgent().forEach(number -> references[number - 1]--);
  }

  private long next(String text) {
    long value = 0;
    int group;
    do {
      group =
          HexFormat.fromHexDigit(text.charAt(position)) << 4
              | HexFormat.fromHexDigit(text.charAt(position + 1));
      position += 2;
      value = value << 7 | (group & 0x7f);
    } while (group >= 0x80);
    return value;
  }

  @Override
  public int size() {
    return addresses.length;
  }

  @Override
  public int degree(int node) {
    return firstLink[node + 1] - firstLink[node];
  }

  /** Where a strong link leads, or -1 for a weak one. */
  @Override
  public int successor(int node, int edge) {
    int link = links[firstLink[node] + edge];
    return (link & 1) == 0 ? link >> 1 : -1;
  }

  /** Where a link leads, weak or not. */
  int target(int node, int edge) {
    return links[firstLink[node] + edge] >> 1;
  }

  long address(int node) {
    return addresses[node];
  }

  /** The node at an address, or -1. */
  int nodeAt(long address) {
    return IntStream.range(0, size())
        .filter(node -> addresses[node] == address)
        .findFirst()
        .orElse(-1);
  }

  List<HeapQuery.Kind> kinds() {
    return kinds;
  }

  int kindIndex(int node) {
    return kindOf[node];
  }

  HeapQuery.Kind kind(int node) {
    return kinds.get(kindOf[node]);
  }

  boolean isObject(int node) {
    return kind(node).className() != null;
  }

  /** Whether it may be an element of an array or hash, which holds it with no link to show. */
  boolean mayBeElement(int node) {
    String type = kind(node).type();
    return !isObject(node) && (type.equals("SCALAR") || type.equals("REF"));
  }

  /** The program's strong references to it, as perl counts them. */
  int references(int node) {
    return references[node];
  }

  /** How many strong links lead to each node. */
  int[] incoming() {
    int[] counts = new int[size()];
    for (int link = 0; link < firstLink[size()]; link++) {
      counts[links[link] >> 1] += 1 - (links[link] & 1);
    }
    return counts;
  }
}
