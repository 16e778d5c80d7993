/** The commands about the prompt itself: help, history, aliases, hooks and the shell. */
package nacre.core.command.prompt;
