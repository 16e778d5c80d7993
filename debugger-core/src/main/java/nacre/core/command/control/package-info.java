/** The commands that run, step and restart the program, and choose a target or frame. */
package nacre.core.command.control;
