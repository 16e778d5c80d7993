package nacre.core.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.presentation.VariableNode;
import nacre.protocol.data.Value;

/**
 * A user's summary that is made of fields, and so runs no code.
 *
 * @param knownParts what Nacre's own summary of an object names, such as a row's columns
 */
record Template(String text, Function<Field, List<VariableNode>> knownParts) implements Summariser {
  /** A doubled brace stands for itself, and anything else in braces is a path. */
  private static final Pattern PIECE = Pattern.compile("\\{\\{|}}|\\{([^{}]+)}");

  /** The step of a path that follows a reference to a scalar. */
  private static final String TARGET = "$";

  @Override
  public Summary of(Field object, InnerText inner) {
    List<VariableNode> parts = new ArrayList<>();
    String filled =
        PIECE
            .matcher(text)
            .replaceAll(
                piece -> {
                  String path = piece.group(1);
                  if (path == null) {
                    return piece.group().substring(1);
                  }
                  Field field = follow(object, path);
                  parts.add(field.node().named(path));
                  boolean isText = field.value().kind() == Value.Kind.STRING;
                  return Matcher.quoteReplacement(isText ? field.text() : inner.of(field.value()));
                });
    knownParts.apply(object).stream()
        .filter(known -> parts.stream().noneMatch(part -> part.name().equals(known.name())))
        .toList()
        .forEach(parts::add);
    return new Summary(Summary.Kind.RECORD, filled, parts);
  }

  private Field follow(Field object, String path) {
    Field field = object;
    for (String step : path.strip().split("\\.", -1)) {
      field = step.equals(TARGET) ? field.target() : inside(field, step);
    }
    return field;
  }

  private Field inside(Field holder, String name) {
    return knownParts.apply(holder).stream()
        .filter(part -> part.name().equals(name))
        .findFirst()
        .map(part -> new Field(holder.loader(), part))
        .or(() -> holder.slot(name))
        .orElseThrow(Field.UnknownLayout::new);
  }
}
