/** Starts perl with the agent, or prepares for perls that someone else starts. */
package nacre.core.launch;
