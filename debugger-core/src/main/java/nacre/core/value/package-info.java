/** Text for Perl values: summaries, previews, literals and paths. */
package nacre.core.value;
