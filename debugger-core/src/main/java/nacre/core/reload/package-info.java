/** Finds what an edit has changed in a file, and has the agent put that into the program. */
package nacre.core.reload;
