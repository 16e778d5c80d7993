/** The {@code nacre} program: its subcommands and options. */
package nacre.cli;
