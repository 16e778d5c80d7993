/** Builds, lays out and writes the graph of objects. */
package nacre.core.graph;
