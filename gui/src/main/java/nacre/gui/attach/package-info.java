/** Listening for programs, and choosing among their processes and threads. */
package nacre.gui.attach;
