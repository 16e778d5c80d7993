/** The pane that draws the graph of objects. */
package nacre.gui.graph;
