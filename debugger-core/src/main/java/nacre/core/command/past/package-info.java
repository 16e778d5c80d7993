/** The commands that move through a recording and explain a step. */
package nacre.core.command.past;
