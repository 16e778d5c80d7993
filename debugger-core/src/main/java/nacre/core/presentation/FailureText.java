package nacre.core.presentation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import nacre.core.value.PerlText;
import nacre.protocol.data.Failure;
import nacre.protocol.data.Value;

/** Words for a test's assertion that has failed. */
public final class FailureText {
  private FailureText() {}

  /** A value that was compared, with what to call it and anything to say before it. */
  public record Operand(String name, String operator, Value value) {}

  /** Such as {@code Failed test 'adds up'}. */
  public static String heading(Failure failure) {
    return failure.name() == null
        ? "Failed test"
        : "Failed test '" + PerlText.oneLine(failure.name(), 200) + "'";
  }

  /** Each that was got, followed by what was expected: first the wholes, then where they differ. */
  public static List<Operand> operands(Failure failure) {
    List<Operand> operands = new ArrayList<>();
    if (failure.got() != null && failure.expected() != null) {
      operands.add(new Operand("got", "", failure.got()));
      operands.add(
          new Operand(
              "expected",
              PerlText.oneLine(Objects.requireNonNullElse(failure.operator(), ""), 20),
              failure.expected()));
    }
    for (Failure.Difference difference : failure.differences()) {
      String path = PerlText.oneLine(difference.path().strip(), 200);
      operands.add(new Operand("got " + path, "", difference.got()));
      operands.add(new Operand("expected " + path, "", difference.expected()));
    }
    return operands;
  }

  /** The heading, and a line for each operand, with the values under one another. */
  public static List<String> lines(Failure failure, Function<Value, String> preview) {
    List<Operand> operands = operands(failure);
    int width = operands.stream().mapToInt(operand -> operand.name().length()).max().orElse(0);
    List<String> lines = new ArrayList<>(List.of(heading(failure)));
    for (Operand operand : operands) {
      lines.add(
          " ".repeat(2 + width - operand.name().length())
              + operand.name()
              + ": "
              + text(operand, preview));
    }
    return lines;
  }

  /** On one line, with only the first difference of two structures. */
  public static String brief(Failure failure, Function<Value, String> preview) {
    List<Operand> operands = operands(failure);
    if (operands.isEmpty()) {
      return heading(failure);
    }
    int first = operands.size() > 2 ? 2 : 0;
    return heading(failure)
        + ": "
        + operands.get(first).name()
        + " "
        + text(operands.get(first), preview)
        + ", expected "
        + text(operands.get(first + 1), preview);
  }

  private static String text(Operand operand, Function<Value, String> preview) {
    return (operand.operator().isEmpty() ? "" : operand.operator() + " ")
        + preview.apply(operand.value());
  }
}
