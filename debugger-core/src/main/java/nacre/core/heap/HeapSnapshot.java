package nacre.core.heap;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;
import org.jspecify.annotations.Nullable;

/** One walk of the heap: nodes, numbered from 0, and the links between them. It has no names. */
final class HeapSnapshot implements StrongComponents.Graph {
  final String id;
  final int roots;
  final int ownRoots;
  final boolean tracking;
  final boolean sized;
  final boolean cut;
  final long resident;
  final List<Instance.Blessing> sites;
  final List<Integer> callRoots;

  private final Map<Integer, HeapQuery.Root> aliased;
  private final List<HeapQuery.Kind> kinds;
  private final long[] addresses;
  private final int[] kindOf;
  private final int[] references;
  private final int[] firstLink;
  private final int[] links;

  // These are empty unless the walk has measured.
  private final long[] bytes;
  private final int[] siteOf;
  private final int[] firstBuffer;
  private final int[] buffers;
  private long[] bufferBytes;

  HeapSnapshot(HeapQuery.Walked walked) {
    id = walked.id();
    roots = walked.roots();
    ownRoots = walked.ownRoots();
    tracking = walked.tracking();
    sized = walked.sized();
    cut = walked.cut();
    resident = walked.resident();
    sites = walked.sites();
    callRoots = walked.callRoots();
    aliased = Objects.requireNonNullElse(walked.aliased(), Map.of());
    kinds = walked.kinds();
    Counter count = new Counter();
    WalkRecords.read(walked, count);
    if (ownRoots < 0 || ownRoots > roots || roots > count.nodes || (!sized && count.buffers > 0)) {
      throw WalkRecords.damaged();
    }
    kindOf = new int[count.nodes];
    references = new int[count.nodes];
    firstLink = new int[count.nodes + 1];
    links = new int[count.links];
    bytes = new long[sized ? count.nodes : 0];
    siteOf = new int[sized && !sites.isEmpty() ? count.nodes : 0];
    firstBuffer = new int[bytes.length + 1];
    buffers = new int[count.buffers];
    bufferBytes = new long[count.buffers];
    AddressIndex index = new AddressIndex(count.nodes);
    WalkRecords.read(walked, new NodeReader(index));
    addresses = index.addresses();
    LinkReader reader = new LinkReader(index, new AddressIndex(count.buffers));
    WalkRecords.read(walked, reader);
    bufferBytes = Arrays.copyOf(bufferBytes, reader.distinctBuffers);
    walked.heldByAgent().stream()
        .mapToInt(index::find)
        .filter(node -> node >= 0)
        .forEach(node -> references[node]--);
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

  /** Tells the walks of one process from those of another. */
  String process() {
    return id.substring(0, id.indexOf(' '));
  }

  /** The variable that a root also is, if it is named as an argument. */
  HeapQuery.@Nullable Root variableBehind(int root) {
    return aliased.get(root);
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

  /** A node's bytes with its plain elements, but without the buffers that it shares. */
  long bytes(int node) {
    return bytes[node];
  }

  /** The index of the site at which an object was last blessed, or -1. */
  int site(int node) {
    return siteOf.length == 0 ? -1 : siteOf[node] - 1;
  }

  /** How many string buffers are shared by copy-on-write. They are numbered from 0. */
  int bufferCount() {
    return bufferBytes.length;
  }

  long bufferBytes(int buffer) {
    return bufferBytes[buffer];
  }

  /** How many of those a node has a share in. */
  int shares(int node) {
    return firstBuffer[node + 1] - firstBuffer[node];
  }

  int sharedBuffer(int node, int share) {
    return buffers[firstBuffer[node] + share];
  }

  private static final class Counter implements WalkRecords.Visitor {
    int nodes;
    int links;
    int buffers;

    @Override
    public void node(long address, int kind, long references, long bytes, boolean isNew) {
      nodes += isNew ? 1 : 0;
    }

    @Override
    public void link(long target, boolean weak) {
      links++;
    }

    @Override
    public void buffer(long address, long length) {
      buffers++;
    }
  }

  private final class NodeReader implements WalkRecords.Visitor {
    private final AddressIndex index;
    private int node = -1;

    NodeReader(AddressIndex index) {
      this.index = index;
    }

    @Override
    public void node(long address, int kind, long count, long size, boolean isNew) {
      node += isNew ? 1 : 0;
      if (node < 0 || index.add(address) != node) {
        throw WalkRecords.damaged();
      }
      kindOf[node] = kind;
      references[node] = (int) Math.min(Integer.MAX_VALUE, count);
      if (sized) {
        bytes[node] += size;
      }
    }
  }

  /** A link to an address that a walk has not got to is left out. */
  private final class LinkReader implements WalkRecords.Visitor {
    private final AddressIndex index;
    private final AddressIndex bufferIndex;
    private int node = -1;
    private int distinctBuffers;

    LinkReader(AddressIndex index, AddressIndex bufferIndex) {
      this.index = index;
      this.bufferIndex = bufferIndex;
    }

    @Override
    public void node(long address, int kind, long count, long size, boolean isNew) {
      if (isNew) {
        node++;
        firstLink[node + 1] = firstLink[node];
        if (sized) {
          firstBuffer[node + 1] = firstBuffer[node];
        }
      }
    }

    @Override
    public void link(long target, boolean weak) {
      int to = index.find(target);
      if (to >= 0) {
        links[firstLink[node + 1]++] = to << 1 | (weak ? 1 : 0);
      }
    }

    @Override
    public void buffer(long address, long length) {
      int buffer = bufferIndex.add(address);
      buffers[firstBuffer[node + 1]++] = buffer;
      bufferBytes[buffer] = length;
      distinctBuffers = Math.max(distinctBuffers, buffer + 1);
    }

    /** The site may be that of an earlier array at the same address, which its class then shows. */
    @Override
    public void site(long address, int site) {
      int object = index.find(address);
      if (object >= 0 && sized) {
        siteOf[object] =
            sites.get(site).className().equals(kind(object).className()) ? site + 1 : 0;
      }
    }
  }
}
