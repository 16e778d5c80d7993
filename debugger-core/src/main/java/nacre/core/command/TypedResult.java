package nacre.core.command;

import nacre.core.session.Stop;
import nacre.protocol.data.Evaluation;

/**
 * The values that some typed Perl gave.
 *
 * @param stop the only stop at which they can be read
 */
public record TypedResult(String perl, Evaluation evaluation, Stop stop) {}
