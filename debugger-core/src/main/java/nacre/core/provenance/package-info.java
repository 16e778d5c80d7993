/** Follows a value back through a recording, to where it was made. */
package nacre.core.provenance;
