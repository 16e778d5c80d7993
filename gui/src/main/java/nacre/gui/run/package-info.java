/** The controls that run the program, and its run settings. */
package nacre.gui.run;
