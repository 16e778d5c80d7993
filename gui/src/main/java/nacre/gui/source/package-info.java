/** The source editor. */
package nacre.gui.source;
