/** Debugging in a terminal. */
package nacre.cli.terminal;
