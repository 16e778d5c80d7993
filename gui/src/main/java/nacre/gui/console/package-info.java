/** The Console and Output panes. */
package nacre.gui.console;
