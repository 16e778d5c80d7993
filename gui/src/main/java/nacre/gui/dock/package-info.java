/** Arranges panes in tabs and splits. */
package nacre.gui.dock;
