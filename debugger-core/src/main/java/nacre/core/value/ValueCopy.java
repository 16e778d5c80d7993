package nacre.core.value;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Contents;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** A value and all that it leads to, as Perl or JSON to paste elsewhere. Runs none of its code. */
public final class ValueCopy {
  private static final Limits LIMITS = new Limits(200, 200_000, 200_000, 10_000_000, false);
  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][-+]?\\d+)?");
  private static final int MAX_VALUES = 1_000_000;

  private final Map<Long, Contents> loaded;
  private final Set<Long> open = new HashSet<>();
  private int written;

  private ValueCopy(ProgramState state, Value value) {
    Referent target = value.target();
    loaded = target == null ? Map.of() : state.explore(List.of(target.id()), LIMITS);
  }

  /** A Perl expression. What Perl cannot write, such as a cycle, is undef with a comment. */
  public static String asPerl(ProgramState state, Value value) {
    String perl = new ValueCopy(state, value).perl(value, "");
    boolean list = value.kind() == Value.Kind.AGGREGATE && perl.matches("(?s)[\\[{].*");
    return list ? "(" + perl.substring(1, perl.length() - 1) + ")" : perl;
  }

  /** JSON, without classes. What JSON cannot hold is a string that describes it. */
  public static String asJson(ProgramState state, Value value) {
    return new GsonBuilder()
        .setPrettyPrinting()
        .serializeNulls()
        .disableHtmlEscaping()
        .create()
        .toJson(new ValueCopy(state, value).json(value));
  }

  private String perl(Value value, String indent) {
    count(value);
    Referent target = value.target();
    if (value.kind() == Value.Kind.STRING) {
      return PerlText.literal(value.text());
    } else if (value.kind() == Value.Kind.NUMBER) {
      return isFinite(value) ? value.text() : "0 + " + PerlText.literal(value.text());
    } else if (value.kind() == Value.Kind.UNDEF || value.kind() == Value.Kind.EMPTY_SLOT) {
      return "undef";
    } else if (target == null || !isData(value, target)) {
      return omitted(ValueText.summary(value), indent);
    } else if (!open.add(target.id())) {
      return omitted("cycle to " + ValueText.summary(target), indent);
    }
    String body = body(target, indent);
    open.remove(target.id());
    String className = target.className();
    return className == null ? body : "bless(" + body + ", " + PerlText.literal(className) + ")";
  }

  private String body(Referent target, String indent) {
    List<Slot> slots = slots(target);
    boolean hash = target.type().equals("HASH");
    if (!hash && !target.type().equals("ARRAY")) {
      return "\\do { my $v = " + perl(slots.get(0).value(), indent) + " }";
    }
    StringBuilder out = new StringBuilder(hash ? "{" : "[");
    for (Slot slot : slots) {
      out.append('\n').append(indent).append("  ");
      if (hash) {
        String subscript = PerlText.keySubscript(slot.name());
        out.append(subscript, 1, subscript.length() - 1).append(" => ");
      }
      out.append(perl(slot.value(), indent + "  ")).append(',');
    }
    return out.append(slots.isEmpty() ? "" : "\n" + indent).append(hash ? "}" : "]").toString();
  }

  private static String omitted(String what, String indent) {
    return "undef # " + what.replace('\n', ' ') + "\n" + indent;
  }

  private JsonElement json(Value value) {
    count(value);
    Referent target = value.target();
    if (value.marks().contains(Mark.BOOLEAN)) {
      return new JsonPrimitive(value.text().equals("1"));
    } else if (value.kind() == Value.Kind.NUMBER && isFinite(value)) {
      return new JsonPrimitive(new BigDecimal(value.text()));
    } else if (value.kind() == Value.Kind.STRING || value.kind() == Value.Kind.NUMBER) {
      return new JsonPrimitive(value.text());
    } else if (value.kind() == Value.Kind.UNDEF || value.kind() == Value.Kind.EMPTY_SLOT) {
      return JsonNull.INSTANCE;
    } else if (target == null || !isData(value, target)) {
      return new JsonPrimitive(ValueText.summary(value));
    } else if (!open.add(target.id())) {
      return new JsonPrimitive("cycle to " + ValueText.summary(target));
    }
    JsonElement result = json(target);
    open.remove(target.id());
    return result;
  }

  private JsonElement json(Referent target) {
    List<Slot> slots = slots(target);
    if (target.type().equals("HASH")) {
      JsonObject object = new JsonObject();
      slots.forEach(slot -> object.add(slot.name(), json(slot.value())));
      return object;
    } else if (target.type().equals("ARRAY")) {
      JsonArray array = new JsonArray();
      slots.forEach(slot -> array.add(json(slot.value())));
      return array;
    }
    JsonElement inner = json(slots.get(0).value());
    return "JSON::PP::Boolean".equals(target.className()) && inner.isJsonPrimitive()
        ? new JsonPrimitive(inner.getAsString().equals("1"))
        : inner;
  }

  private List<Slot> slots(Referent target) {
    Contents contents = loaded.get(target.id());
    if (contents == null || contents.slots().size() < contents.total()) {
      throw tooLarge();
    }
    return contents.slots().stream().filter(slot -> slot.role() != Slot.Role.FIELD).toList();
  }

  /** Shared parts are written once for each reference, which can multiply without end. */
  private void count(Value value) {
    if (++written > MAX_VALUES || value.isTruncated()) {
      throw tooLarge();
    }
  }

  private static boolean isFinite(Value number) {
    return JSON_NUMBER.matcher(number.text()).matches();
  }

  private static boolean isData(Value value, Referent target) {
    return value.kind() != Value.Kind.TIED
        && target.tiedTo() == null
        && Set.of("HASH", "ARRAY", "SCALAR", "REF").contains(target.type());
  }

  private static DebugException tooLarge() {
    return new DebugException(
        DebugException.Code.TOO_LARGE, "That value is too large to copy. Copy a part of it.");
  }
}
