/** Presentation Mode. */
package nacre.gui.presentation;
