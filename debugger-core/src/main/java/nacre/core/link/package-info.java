/** The connections to agents. */
package nacre.core.link;
