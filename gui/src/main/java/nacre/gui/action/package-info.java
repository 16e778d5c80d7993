/** Actions, each defined once for its menu, toolbar button and key. */
package nacre.gui.action;
