/** What one front end is looking at: a target, a frame and a recorded step. */
package nacre.core.selection;
