package nacre.core.heap;

import java.util.Arrays;

/** Numbers addresses in the order that they are added, without an object for each. */
final class AddressIndex {
  private static final long SPREAD = 0x9e37_79b9_7f4a_7c15L;

  private final long[] addresses;
  private final int[] table;
  private final int shift;
  private int size;

  AddressIndex(int most) {
    addresses = new long[most];
    table = new int[Integer.highestOneBit(most + most / 2 + 1) * 2];
    shift = Long.SIZE - Integer.numberOfTrailingZeros(table.length);
  }

  /** The number of an address, which is the next one if it is new. */
  int add(long address) {
    int place = placeOf(address);
    if (table[place] == 0) {
      addresses[size++] = address;
      table[place] = size;
    }
    return table[place] - 1;
  }

  /** The number of an address, or -1. */
  int find(long address) {
    return table[placeOf(address)] - 1;
  }

  /** The addresses by number. */
  long[] addresses() {
    return size == addresses.length ? addresses : Arrays.copyOf(addresses, size);
  }

  private int placeOf(long address) {
    int place = (int) ((address * SPREAD) >>> shift);
    while (table[place] != 0 && addresses[table[place] - 1] != address) {
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }
}
