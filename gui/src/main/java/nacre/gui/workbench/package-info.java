/** The window's frame: menus, toolbar, status bar and appearance. */
package nacre.gui.workbench;
