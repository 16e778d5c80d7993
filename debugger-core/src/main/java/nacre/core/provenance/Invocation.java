package nacre.core.provenance;

/**
 * One call of a sub of the user's.
 *
 * @param entry with {@code end}, its first step and the first after it
 * @param isDirect whether the statement called it with no library's code between
 */
record Invocation(String sub, int entry, int end, int depth, boolean isDirect) {
  /** The name without its package. */
  String name() {
    return shortName(sub);
  }

  static String shortName(String name) {
    String plain = name.replaceFirst("(?s)\\[.*", "");
    return plain.substring(plain.lastIndexOf(':') + 1);
  }

  /** As a person would speak of it. */
  String label() {
    return name().equals("__ANON__") ? "an anonymous sub" : sub.replaceFirst("^main::", "");
  }
}
