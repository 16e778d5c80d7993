/** The Call Stack pane. */
package nacre.gui.stack;
