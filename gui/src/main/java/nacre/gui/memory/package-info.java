/** The Memory pane: sizes in a table, a treemap and a chart. */
package nacre.gui.memory;
