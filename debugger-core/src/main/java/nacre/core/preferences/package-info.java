/** What is kept between runs: the user's settings, and each program's. */
package nacre.core.preferences;
