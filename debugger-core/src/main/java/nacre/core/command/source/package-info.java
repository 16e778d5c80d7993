/** The commands that list and search source. */
package nacre.core.command.source;
