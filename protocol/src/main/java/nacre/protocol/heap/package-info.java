/** The agent's answers about single objects and classes. */
package nacre.protocol.heap;
