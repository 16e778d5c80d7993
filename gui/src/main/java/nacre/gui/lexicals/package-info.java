/** The Lexicals pane. */
package nacre.gui.lexicals;
