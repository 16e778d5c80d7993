/** The commands about objects, their holders and the heap. */
package nacre.core.command.objects;
