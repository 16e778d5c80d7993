/** The pane of package symbol tables. */
package nacre.gui.symbols;
