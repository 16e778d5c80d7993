/** Analyses the heap of a stop: counts, holders, leaks and single values. */
package nacre.core.heap;
