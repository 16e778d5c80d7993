package nacre.core.heap;

/**
 * Nodes that make one row at the top of a listing, before it has been given a name.
 *
 * @param key what a later measure knows it by. A variable and the shared data that it owns have the
 *     same.
 * @param count how many values, objects or cycles it stands for
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and may be a million long.
record MemoryGroup(
    MemoryRow.Kind kind, String key, int[] members, int count, long own, long retained) {}
