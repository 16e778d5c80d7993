/** Sessions and stops that come from a recording, and the search for a step. */
package nacre.core.replay;
