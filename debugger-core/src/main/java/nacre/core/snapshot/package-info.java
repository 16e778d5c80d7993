/** Snapshots: one stop of a program in a file, and the session that shows it. */
package nacre.core.snapshot;
