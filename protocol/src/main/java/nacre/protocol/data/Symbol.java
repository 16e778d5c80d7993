package nacre.protocol.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a package's symbol table.
 *
 * @param variables its filled scalar, array, hash and code slots, named with their sigils
 * @param descriptor the file descriptor of its handle, when that is open
 * @param importedFrom the package that its sub was defined in, when that is another
 * @param constant the value of its sub, when that is a constant
 */
public record Symbol(
    String name,
    List<Variable> variables,
    @Nullable Integer descriptor,
    @Nullable String importedFrom,
    @Nullable Value constant) {
  public Symbol {
    variables = List.copyOf(variables);
  }
}
