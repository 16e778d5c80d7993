/** How messages cross the link: their framing, their JSON and the proof of the secret. */
package nacre.protocol.wire;
