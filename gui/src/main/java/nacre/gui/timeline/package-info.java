/** The timeline, lessons and recording files. */
package nacre.gui.timeline;
