package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * A statement of the program.
 *
 * @param file as perl names it, such as {@code lib/Dog.pm} or {@code (eval 3)}
 * @param sub the full name of the enclosing sub, if any; an anonymous one is {@code
 *     main::__ANON__[FILE:LINE]}
 * @param code the address of that sub when its name does not lead to it, else 0
 */
public record Location(
    String file, int line, String packageName, @Nullable String sub, long code) {}
