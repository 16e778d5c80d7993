/** Owns the window's session and its stored settings. */
package nacre.gui.program;
