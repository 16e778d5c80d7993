package nacre.core.summary;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;

/**
 * What an object means, in place of how it is stored.
 *
 * @param text on one line, without the class
 * @param parts what to show first when it is opened
 */
public record Summary(Kind kind, String text, List<VariableNode> parts) {
  /** What a tree calls the row that has the object as it is stored. */
  public static final String STORAGE = "raw storage";

  /** How much the text says by itself. */
  public enum Kind {
    /** True or false, which never needs its class. */
    BOOLEAN,
    /** A date, a path or a number, which needs no class inside another value. */
    VALUE,
    /** A row, a request or an exception. */
    RECORD,
    /** An array in all but name, which a graph draws as one. */
    COLLECTION
  }

  public Summary {
    parts = List.copyOf(parts);
  }

  static Summary value(String text) {
    return new Summary(Kind.VALUE, text, List.of());
  }

  static Summary record(String text) {
    return new Summary(Kind.RECORD, text, List.of());
  }

  /** Adds a part, if the object has it. */
  Summary with(String name, Optional<Field> field) {
    return new Summary(
        kind,
        text,
        Stream.concat(parts.stream(), field.stream().map(found -> found.node().named(name)))
            .toList());
  }

  /** Adds those of some keys that an object has, without any underscore in front. */
  Summary withKeys(Field object, String... keys) {
    Summary longer = this;
    for (String key : keys) {
      longer = longer.with(key.replaceFirst("^[-_]", ""), object.find(key));
    }
    return longer;
  }
}
