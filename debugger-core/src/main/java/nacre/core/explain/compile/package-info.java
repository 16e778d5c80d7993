/** Names the likely mistake behind a compile error, from perl's message and the source's tokens. */
package nacre.core.explain.compile;
