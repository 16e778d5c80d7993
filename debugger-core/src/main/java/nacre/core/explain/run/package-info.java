/**
 * Finds the likely mistakes of a recorded run. Each rule wants both a shape in the expression trees
 * and evidence from the steps, and each file has one family of rules.
 */
package nacre.core.explain.run;
