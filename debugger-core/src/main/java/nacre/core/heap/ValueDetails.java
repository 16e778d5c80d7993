package nacre.core.heap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import nacre.core.session.Session;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.heap.Details;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/** One value in depth. Only {@link #views} runs the program's code. */
public final class ValueDetails {
  /** One thing that is known, in words. */
  public record Fact(String name, String text) {}

  /** What the program sees when it uses the value in some way. */
  public record View(String name, Evaluation result) {}

  private final Session session;
  private final Details details;
  private final Referent referent;

  ValueDetails(Session session, Details details) {
    this.session = session;
    this.details = details;
    this.referent = details.instance().referent();
  }

  public Instance instance() {
    return details.instance();
  }

  /** Its name, class, storage, reference count and whatever else applies to its kind. */
  public List<Fact> facts() {
    Map<String, @Nullable String> facts = new LinkedHashMap<>();
    facts.put("name", instance().name());
    facts.put("class", referent.className());
    facts.put("storage", storage());
    facts.put("references", Integer.toString(details.references()));
    facts.put("history", HeapText.history(instance()));
    facts.put("tied to", referent.tiedTo());
    facts.put(
        "overloads",
        referent.overloadedBy() == null
            ? ""
            : String.join(" ", details.operators()) + " (from " + referent.overloadedBy() + ")");
    facts.put(
        referent.type().equals("CODE")
            ? "sub"
            : referent.type().equals("GLOB") ? "glob" : "pattern",
        referent.label());
    facts.put("defined at", referent.place());
    facts.put("prototype", details.prototype() == null ? "" : "(" + details.prototype() + ")");
    Details.Handle handle = details.handle();
    if (handle != null) {
      facts.put(
          "descriptor",
          handle.descriptor() < 0
              ? "none, as it is in memory"
              : Integer.toString(handle.descriptor()));
      facts.put("mode", handle.mode());
      facts.put(
          "layers",
          handle.layers().stream().map(layer -> ":" + layer).collect(Collectors.joining()));
      facts.put(
          "position",
          handle.position() < 0
              ? ""
              : "byte "
                  + handle.position()
                  + (handle.line() == 0 ? "" : ", after line " + handle.line()));
    }
    List<Fact> known = new ArrayList<>();
    facts.forEach(
        (name, text) -> {
          if (text != null && !text.isEmpty()) {
            known.add(new Fact(name, text));
          }
        });
    return known;
  }

  /** What a scalar's text does not show, such as {@code weak} or {@code bytes}. */
  public static List<String> marksOf(Value value) {
    List<String> words = new ArrayList<>();
    for (Mark mark : Mark.values()) {
      if (value.marks().contains(mark)) {
        words.add(
            switch (mark) {
              case READ_ONLY -> "read-only";
              case DUAL -> "dual-valued";
              case VSTRING -> "version string";
              default -> mark.name().toLowerCase(Locale.ROOT);
            });
      }
    }
    if (!value.marks().contains(Mark.CHARACTERS) && value.text().chars().anyMatch(c -> c > 0x7f)) {
      words.add("bytes");
    }
    return words;
  }

  /** Whether it is a sub that can be deparsed. */
  public boolean isPerlSub() {
    return referent.type().equals("CODE") && referent.place() != null;
  }

  /** A sub as perl understood it. */
  public String deparse() {
    return session.ask(new HeapQuery.Deparse(referent.id()));
  }

  /** Whether overloading or a tie makes it look different to the program. */
  public boolean hasViews() {
    return !ways().isEmpty();
  }

  /** Runs its overloaded conversions, or reads it through its tie. */
  public List<View> views() {
    return ways().entrySet().stream()
        .map(
            way ->
                new View(
                    way.getKey(),
                    session.evaluate(
                        0,
                        way.getValue().replace("IT", instance().name()),
                        Inspect.Evaluate.Mode.SCALAR)))
        .toList();
  }

  private Map<String, String> ways() {
    Map<String, String> ways = new LinkedHashMap<>();
    List<String> operators = details.operators();
    if (!Collections.disjoint(operators, List.of("\"\"", "0+", "bool"))) {
      ways.put("as a string", "sprintf '%s', IT");
      ways.put("as a boolean", "IT ? 1 : 0");
    }
    if (operators.contains("0+")) {
      ways.put("as a number", "0 + sprintf '%.15g', IT");
    }
    boolean tied = referent.tiedTo() != null;
    String prefix = tied ? "through the tie" : "as ";
    if (tied ? referent.type().equals("HASH") : operators.contains("%{}")) {
      ways.put(tied ? prefix : prefix + "a hash", "+{ %{ IT } }");
    }
    if (tied ? referent.type().equals("ARRAY") : operators.contains("@{}")) {
      ways.put(tied ? prefix : prefix + "an array", "[ @{ IT } ]");
    }
    if (tied ? HeapText.sigil(referent.type()).equals("$") : operators.contains("${}")) {
      ways.put(tied ? prefix : prefix + "a scalar", "my $fetched = ${ IT }");
    }
    return ways;
  }

  private String storage() {
    String type = referent.type();
    String size =
        referent.tiedTo() != null
            ? ""
            : type.equals("HASH")
                ? ", " + HeapText.count(referent.size(), "key")
                : type.equals("ARRAY") ? ", " + HeapText.count(referent.size(), "element") : "";
    String fields =
        details.fields() == 0
            ? ""
            : (type.equals("OBJECT") ? ", " : ", inside-out with ")
                + HeapText.count(details.fields(), "field");
    return type
        + " at 0x"
        + Long.toHexString(referent.id())
        + size
        + (referent.marks().contains(Mark.LOCKED) ? ", locked" : "")
        + fields;
  }
}
