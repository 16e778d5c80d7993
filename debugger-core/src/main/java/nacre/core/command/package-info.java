/** What every command works with: its context, options, history and queue. */
package nacre.core.command;
