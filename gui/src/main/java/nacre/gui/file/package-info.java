/** Source files on disk, and the project around them. */
package nacre.gui.file;
