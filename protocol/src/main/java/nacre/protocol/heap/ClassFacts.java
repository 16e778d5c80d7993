package nacre.protocol.heap;

import java.util.List;
import java.util.Optional;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * What one class declares itself.
 *
 * @param exists false for a name that no package has
 * @param framework {@code Moose} or {@code Moo}, when one of them made it
 */
public record ClassFacts(
    String name,
    boolean exists,
    boolean library,
    List<String> parents,
    @Nullable Value version,
    @Nullable String file,
    List<Method> methods,
    @Nullable String framework,
    List<String> roles,
    List<Attribute> attributes) {
  /** A sub's own full name, and where it starts if it is written in Perl. */
  public record Code(String name, @Nullable String file, int line) {
    /** The package that it was defined in. */
    public String home() {
      return name.substring(0, Math.max(0, name.lastIndexOf("::")));
    }
  }

  /**
   * A sub in the class's symbol table.
   *
   * @param stub whether it is declared and has no body
   * @param modifiers what it is made of when it has been wrapped, in the order that they start
   */
  public record Method(String name, Code code, boolean stub, List<Modifier> modifiers) {}

  /** Part of a wrapped method. The kind is before, around, original or after. */
  public record Modifier(String kind, Code code) {}

  /**
   * An attribute of Moose or Moo.
   *
   * @param traits such as {@code lazy} and {@code required}
   * @param unbuilt whether it is lazy, and the object in question has no value for it yet
   */
  public record Attribute(
      String name,
      @Nullable String access,
      @Nullable String type,
      List<String> traits,
      boolean unbuilt,
      @Nullable String file,
      int line) {}

  public Optional<Method> method(String wanted) {
    return methods.stream().filter(method -> method.name().equals(wanted)).findFirst();
  }
}
