/** What can be read of a program at one moment, live or recorded. */
package nacre.core.state;
