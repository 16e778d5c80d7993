package nacre.core.heap;

import nacre.protocol.data.DebugException;
import nacre.protocol.message.HeapQuery;

/** Reads the records in the chunks of a walk, which the agent's {@code Heap::Graph} describes. */
final class WalkRecords {
  /** Is told each part of each record. Links and buffers belong to the node before them. */
  interface Visitor {
    /** A node is not new when its record continues the one before. */
    default void node(long address, int kind, long references, long bytes, boolean isNew) {}

    default void link(long target, boolean weak) {}

    default void buffer(long address, long length) {}

    default void site(long address, int site) {}
  }

  private final byte[] chunk;
  private int position;

  private WalkRecords(byte[] chunk) {
    this.chunk = chunk;
  }

  static void read(HeapQuery.Walked walked, Visitor visitor) {
    long last = 0;
    for (byte[] chunk : walked.chunks()) {
      WalkRecords in = new WalkRecords(chunk);
      while (in.position < chunk.length) {
        long address = in.next();
        if ((address & 1) != 0) {
          visitor.site(address - 1, in.below(walked.sites().size()));
        } else {
          visitor.node(
              address, in.below(walked.kinds().size()), in.next(), in.next(), address != last);
          in.readLists(visitor);
          last = address;
        }
      }
    }
  }

  static DebugException damaged() {
    return new DebugException(
        DebugException.Code.INVALID, "The description of the heap is damaged.");
  }

  private void readLists(Visitor visitor) {
    int links = below(chunk.length);
    int buffers = below(chunk.length) / 2;
    for (int i = 0; i < links; i++) {
      long link = next();
      visitor.link(link & ~1L, (link & 1) != 0);
    }
    for (int i = 0; i < buffers; i++) {
      visitor.buffer(next(), next());
    }
  }

  private int below(int limit) {
    long value = next();
    if (value < 0 || value >= limit) {
      throw damaged();
    }
    return (int) value;
  }

  private long next() {
    long value = 0;
    byte group;
    do {
      if (position == chunk.length) {
        throw damaged();
      }
      group = chunk[position++];
      value = value << 7 | (group & 0x7f);
    } while (group < 0);
    return value;
  }
}
