/** The tree of values that several panes show. */
package nacre.gui.value;
