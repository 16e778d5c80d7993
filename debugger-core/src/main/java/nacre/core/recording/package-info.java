/** Makes, stores and reads recordings. */
package nacre.core.recording;
