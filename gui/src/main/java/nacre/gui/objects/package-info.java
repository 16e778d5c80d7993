/** The Objects, Inspector and Class panes. */
package nacre.gui.objects;
