/** The words and trees that all front ends show for frames, targets and variables. */
package nacre.core.presentation;
