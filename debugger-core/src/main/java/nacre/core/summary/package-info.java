/** Previews of closed values, and the summaries of well-known classes and of the user's own. */
package nacre.core.summary;
