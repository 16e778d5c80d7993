package nacre.protocol.message;

/**
 * A question for the agent, answered exactly once. A request is a record: its simple name picks the
 * agent's handler, its components are the arguments, and {@code R} is the type of the reply.
 */
@SuppressWarnings("UnusedTypeParameter") // Read by reflection, to decode the reply.
public interface Request<R> {
  /** A request that the agent also takes while the program runs. */
  interface AnyTime<R> extends Request<R> {}
}
