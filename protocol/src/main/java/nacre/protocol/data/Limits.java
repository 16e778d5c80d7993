package nacre.protocol.data;

/**
 * How much of a data structure one request may load.
 *
 * @param depth levels of referents; 1 loads the roots alone
 * @param slotsEach slots of any one referent
 * @param slotsInAll slots in the whole reply
 * @param textLength characters of any one string
 * @param intoCode whether to follow the variables that closures hold
 */
public record Limits(int depth, int slotsEach, int slotsInAll, int textLength, boolean intoCode) {}
