/** Reaches a perl that is already running, by a signal or through gdb, and has it connect. */
package nacre.core.attach;
