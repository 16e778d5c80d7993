/** The commands that show values, variables, classes and the stack. */
package nacre.core.command.data;
