/** Arranges panes in tabs and splits, and lets the user move them. */
package nacre.gui.dock;
