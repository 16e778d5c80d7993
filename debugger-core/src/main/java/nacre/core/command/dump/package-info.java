/** Writes values as {@code perl -d} dumps them. */
package nacre.core.command.dump;
