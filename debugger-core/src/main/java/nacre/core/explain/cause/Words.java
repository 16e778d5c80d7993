package nacre.core.explain.cause;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** The phrases that explanations share. */
public final class Words {
  private static final int MOST_CLASSES = 5;

  private static final int LONGEST_VALUE = 60;
  private static final int LONGEST_PERL = 70;
  private static final List<String> ORDINALS =
      List.of("first", "second", "third", "fourth", "fifth");

  private Words() {}

  public static String code(String perl) {
    return "`" + PerlText.oneLine(perl, LONGEST_PERL) + "`";
  }

  /** Such as {@code 'Rex'}, "undef", "an object of class Dog" or "a plain array". */
  public static String describe(Value value) {
    Referent target = value.target();
    if (target == null || value.kind() == Value.Kind.TIED) {
      String text = ValueText.summary(value);
      return text.length() > LONGEST_VALUE ? text.substring(0, LONGEST_VALUE) + "…" : text;
    }
    return target.className() == null
        ? "a plain " + noun(target)
        : "an object of class " + target.className();
  }

  public static String noun(Referent referent) {
    return switch (referent.type()) {
      case "CODE" -> "sub";
      case "REF" -> "scalar";
      default -> referent.type().toLowerCase(Locale.ROOT);
    };
  }

  /** Such as "A, B and C". */
  public static String listed(List<String> words, String joint) {
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " " + joint + " " + words.get(last);
  }

  /** The classes that a method was looked for in, of which a framework's may have dozens. */
  public static String classes(List<String> names, String joint) {
    return names.size() <= MOST_CLASSES
        ? listed(names, joint)
        : listed(List.of(names.get(0), names.get(1), (names.size() - 2) + " more classes"), joint);
  }

  /** The class that a method would be looked for in, were this its invocant. */
  public static Optional<String> classOf(Value value) {
    Referent target = value.target();
    return value.kind() == Value.Kind.STRING
        ? Optional.of(value.text()).filter(name -> name.matches("\\w+(::\\w+)*"))
        : Optional.ofNullable(
            value.kind() == Value.Kind.REFERENCE && target != null ? target.className() : null);
  }

  static String withArticle(String noun) {
    return (noun.matches("[aeiou].*") ? "an " : "a ") + noun;
  }

  /** Counted from 0. */
  static String ordinal(int index) {
    return index < ORDINALS.size() ? ORDINALS.get(index) : (index + 1) + "th";
  }

  /** A line, with its file's own name unless it is in the file that is being spoken of. */
  public static String place(String file, int line, String spokenOf) {
    return (file.equals(spokenOf) ? "" : fileName(file) + " ") + "line " + line;
  }

  static String fileName(String file) {
    return file.startsWith("(eval")
        ? file.replaceFirst("\\[.*", "")
        : file.substring(file.lastIndexOf('/') + 1);
  }
}
