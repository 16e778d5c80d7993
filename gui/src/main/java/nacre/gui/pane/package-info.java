/** What all panes share: their host, reads off the UI thread, and small controls. */
package nacre.gui.pane;
