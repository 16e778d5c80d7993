package nacre.protocol.message;

import java.util.List;

/**
 * A question for the agent, answered exactly once. A request is a record: its simple name picks the
 * agent's handler, its components are the arguments, and {@code R} is the type of the reply.
 */
@SuppressWarnings("UnusedTypeParameter") // Read by reflection, to decode the reply.
public interface Request<R> {
  /** A request that the agent also takes while the program runs. */
  interface AnyTime<R> extends Request<R> {}

  /** A request whose answer is long, and comes as {@link Notice.Part}s before the reply. */
  interface InParts<R> extends Request<R> {
    /** The whole answer. */
    R assemble(R reply, List<byte[]> parts);
  }
}
