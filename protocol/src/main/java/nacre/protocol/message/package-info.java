/** The requests that the agent answers, and the notices that it sends unasked. */
package nacre.protocol.message;
