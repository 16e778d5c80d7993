package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * A package that has symbols.
 *
 * @param file where it was defined, as far as its subs or {@code %INC} tell
 * @param library whether it belongs to perl or an installed module, and not to the user
 */
public record PackageSummary(String name, int symbols, @Nullable String file, boolean library) {}
