/** The commands that set and delete breakpoints, actions and watches. */
package nacre.core.command.stops;
