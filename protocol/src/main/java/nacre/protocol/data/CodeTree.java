package nacre.protocol.data;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * The top level of a file, or one of its named subs. Anonymous subs are inside the body, and are
 * trees of their own only when perl has freed the top level, or a reload has compiled them.
 *
 * @param sub the full name; none for the top level
 * @param first with {@code last}, the lines that define the sub
 * @param body a block, or {@code OTHER} when the agent could not read it
 */
public record CodeTree(
    @Nullable String sub, @Nullable String prototype, int first, int last, Expr body) {
  public CodeTree {
    requireNonNull(body);
  }
}
