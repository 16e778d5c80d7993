/** Breakpoints and watches, and the table that finds them by place. */
package nacre.core.breakpoint;
