/** The values that the agent and Nacre exchange: frames, variables, stops and settings. */
package nacre.protocol.data;
