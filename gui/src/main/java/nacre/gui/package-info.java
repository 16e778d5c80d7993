/** Starts JavaFX, and puts the window together from its features. */
package nacre.gui;
