/** The prompt that front ends share: the table of commands, completion and reports. */
package nacre.core.commandline;
