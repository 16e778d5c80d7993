/** The user's own summaries of classes, and the dialog that sets them. */
package nacre.gui.summary;
