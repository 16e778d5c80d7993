/**
 * Goes from an exception or a warning to its likely cause. {@code Suspects} finds the value at
 * fault, {@code Flow} follows it back, and each class of rules knows one family of mistakes.
 */
package nacre.core.explain.cause;
