/** Writes a recording as a web page. */
package nacre.core.export;
