/** The model that front ends work with: a session, its targets, their stops and its events. */
package nacre.core.session;
