/** Says in plain words what perl is doing at a stop. */
package nacre.core.explain;
