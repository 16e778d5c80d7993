/** The Watches pane. */
package nacre.gui.watch;
