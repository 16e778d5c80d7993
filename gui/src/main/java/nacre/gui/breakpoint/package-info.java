/** The Breakpoints pane, and keeping breakpoints between runs. */
package nacre.gui.breakpoint;
