/** Finds, prints and reads the expression trees of a program's code. */
package nacre.core.code;
