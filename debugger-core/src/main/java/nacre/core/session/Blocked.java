package nacre.core.session;

import org.jspecify.annotations.Nullable;

/**
 * Where a target waits in a system call.
 *
 * @param call perl's function, such as {@code accept}; none for compiled code, or if it is not
 *     known
 * @param file none if it is not known
 */
public record Blocked(@Nullable String call, @Nullable String file, int line) {}
