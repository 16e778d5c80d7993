package nacre.core.heap;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.selection.Selection;
import nacre.protocol.data.Value;
import nacre.protocol.heap.ClassFacts;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;

/** Words about objects that the commands and the panes share. */
public final class HeapText {
  private HeapText() {}

  /** Such as {@code 1 object} or {@code 5,000 objects}. */
  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** Such as {@code blessed at zoo.pl:9, into Dog at zoo.pl:12}; empty when that was not seen. */
  public static String history(Instance instance) {
    List<Instance.Blessing> all = instance.blessings();
    if (all.size() == 1) {
      return "blessed at " + site(all.get(0));
    }
    return all.stream()
        .map(each -> "blessed into " + each.className() + " at " + site(each))
        .collect(Collectors.joining(", re-"));
  }

  /**
   * Such as {@code lib/Dog.pm:12}; empty for a sub that is not written in Perl, or that a module
   * has generated.
   */
  public static String place(ClassFacts.Code code) {
    return code.file() == null || code.file().matches("\\(eval \\d+\\)\\[.*\\.pm:\\d+]")
        ? ""
        : code.file() + ":" + code.line();
  }

  /** Where a method starts, unless it is a wrapper or its source is unknown. */
  public static String place(ClassFacts.Method method) {
    String place = place(method.code());
    return method.modifiers().isEmpty() && !place.matches("\\(eval \\d+\\):\\d+") ? place : "";
  }

  /** Such as {@code 1.02, Moose, lib/Dog.pm}. */
  public static String about(ClassFacts facts) {
    Value version = facts.version();
    return Stream.of(
            version == null ? null : version.text(),
            facts.framework(),
            facts.exists() ? facts.file() : "no such package")
        .filter(word -> word != null && !word.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** Such as {@code ro, Str, lazy, not built yet}. */
  public static String traits(ClassFacts.Attribute attribute) {
    return Stream.of(
            Stream.of(attribute.access(), attribute.type()),
            attribute.traits().stream(),
            Stream.of(attribute.unbuilt() ? "not built yet" : null))
        .flatMap(words -> words)
        .filter(Objects::nonNull)
        .distinct()
        .collect(Collectors.joining(", "));
  }

  /** What sets a path apart, such as {@code weak; in frame 1, main::feed}. Empty for most. */
  public static String about(Holders.Holder holder, Selection selection) {
    String hold =
        switch (holder.hold()) {
          case WEAK -> "weak";
          case CYCLE -> "in a cycle";
          case UNROOTED -> "no variable leads there";
          case STRONG -> "";
        };
    if (holder.frame() < 0 || holder.frame() == selection.frame()) {
      return hold;
    }
    String sub = selection.state().stack(holder.frame(), 1).frames().get(0).location().sub();
    return (hold.isEmpty() ? "" : hold + "; ")
        + "in frame "
        + holder.frame()
        + (sub == null ? "" : ", " + sub);
  }

  /** What is left to say about a value's holders, besides the paths. */
  public static List<String> remarks(Holders holders) {
    List<String> remarks = new ArrayList<>();
    if (holders.omitted() > 0) {
      remarks.add("About " + count(holders.omitted(), "more path") + " left out.");
    }
    if (holders.leaked()) {
      remarks.add("No variable leads to it. Only a cycle keeps it alive.");
    }
    if (holders.unseen() > 0) {
      remarks.add(
          "It has "
              + count(holders.unseen(), "reference")
              + " that Nacre cannot trace: in XS code, a temporary, a value that local has put aside, or data that no variable leads to.");
    } else if (holders.paths().isEmpty()) {
      remarks.add("Nothing in the program holds it.");
    }
    return remarks;
  }

  /** How far a walk of the heap has come. */
  public static String progress(long values) {
    return "Walking the heap" + (values == 0 ? "." : ": " + count(values, "value") + " so far.");
  }

  /** The totals of a search for cycles. */
  public static String totals(Leaks leaks) {
    if (leaks.unreachable() + leaks.reachable() == 0) {
      return "No cycles of strong references.";
    }
    String lost =
        count(leaks.unreachable(), "unreachable cycle")
            + (leaks.lostObjects() == 0
                ? ""
                : ", keeping " + count(leaks.lostObjects(), "object") + " alive");
    return lost + "; " + count(leaks.reachable(), "reachable cycle") + ".";
  }

  private static String site(Instance.Blessing blessing) {
    String library = blessing.library();
    return blessing.file()
        + ":"
        + blessing.line()
        + (library == null || library.equals(blessing.className()) ? "" : " through " + library);
  }

  /** A class, or else a type. */
  static String nameOf(HeapQuery.Kind kind) {
    return Objects.requireNonNullElse(kind.className(), kind.type());
  }

  /** Those of some remarks that are not empty, as one. */
  public static String join(String... remarks) {
    return Stream.of(remarks).filter(remark -> !remark.isEmpty()).collect(Collectors.joining("; "));
  }

  static String sigil(String type) {
    return switch (type) {
      case "HASH" -> "%";
      case "ARRAY" -> "@";
      case "GLOB" -> "*";
      default -> "$";
    };
  }
}
