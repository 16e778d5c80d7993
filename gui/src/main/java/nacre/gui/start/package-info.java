/** The start screen, and opening programs. */
package nacre.gui.start;
