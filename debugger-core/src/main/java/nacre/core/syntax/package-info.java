/** Reads Perl source, for colouring and outlines. */
package nacre.core.syntax;
