/** Reads and writes the user's files without harming any. */
package nacre.core.files;
