package nacre.core.snapshot;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import nacre.protocol.data.Contents;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** The values of a snapshot, in the form that the live program gives them. */
final class SavedValues {
  private static final int PAGES_KEPT = 8;

  private final Snapshot file;
  private final Map<String, JsonArray> pages = new LinkedHashMap<>(16, 0.75f, true);

  SavedValues(Snapshot file) {
    this.file = file;
  }

  SnapshotFormat.SavedValue required(long id) {
    return file.value(id)
        .orElseThrow(() -> SnapshotState.missing("That value did not fit in the snapshot."));
  }

  Optional<Referent> referent(long id) {
    return file.value(id).map(SnapshotFormat.SavedValue::is);
  }

  /** A run of its slots. A last one stands for those that were left out. */
  Contents contents(SnapshotFormat.SavedValue value, long start, int count, int textLength) {
    List<Slot> slots = new ArrayList<>();
    long end = Math.min(value.saved(), start + count);
    visit(
        value,
        start,
        end,
        (role, name, held) -> slots.add(new Slot(role, name, value(held, textLength))));
    boolean isCut = value.saved() < value.total();
    if (isCut && start <= value.saved() && slots.size() < count) {
      slots.add(leftOut(value));
    }
    return new Contents(value.is(), slots, value.saved() + (isCut ? 1L : 0));
  }

  /** The first slots that lead to some values, found without reading any other. */
  List<Slot> slotsTo(SnapshotFormat.SavedValue value, Set<Long> wanted, int mostEach) {
    List<Slot> slots = new ArrayList<>();
    Map<Long, Integer> seen = new HashMap<>();
    visit(
        value,
        0,
        value.saved(),
        (role, name, held) -> {
          long id = targetOf(held);
          if (wanted.contains(id) && seen.merge(id, 1, Integer::sum) <= mostEach) {
            slots.add(new Slot(role, name, value(held, 0)));
          }
        });
    return slots;
  }

  private interface Visitor {
    void slot(Slot.Role role, String name, JsonElement held);
  }

  private void visit(SnapshotFormat.SavedValue value, long start, long end, Visitor visitor) {
    try {
      if (value.slots() != null) {
        visitPage(value.slots(), 0, start, end, visitor);
      }
      List<Integer> firsts = Objects.requireNonNullElse(value.pages(), List.of());
      for (int page = 0; page < firsts.size() && firsts.get(page) < end; page++) {
        if (page + 1 == firsts.size() || firsts.get(page + 1) > start) {
          visitPage(
              page(value.is().id() + " " + firsts.get(page)),
              firsts.get(page),
              start,
              end,
              visitor);
        }
      }
    } catch (DebugException e) {
      throw e;
    } catch (RuntimeException e) {
      throw file.damaged();
    }
  }

  private static void visitPage(JsonArray runs, long first, long start, long end, Visitor visitor) {
    long position = first;
    for (JsonElement each : runs) {
      JsonArray run = each.getAsJsonArray();
      Slot.Role role = Slot.Role.valueOf(run.get(0).getAsString());
      int width = role == Slot.Role.INDEX ? 1 : 2;
      for (int at = 1; at < run.size() && position < end; at += width, position++) {
        if (position >= start) {
          visitor.slot(
              role,
              width == 1 ? Long.toString(position) : run.get(at).getAsString(),
              run.get(at + width - 1));
        }
      }
    }
  }

  private synchronized JsonArray page(String name) {
    JsonArray page =
        pages.computeIfAbsent(
            name, absent -> file.find("slots", name, JsonArray.class).orElseThrow(file::damaged));
    if (pages.size() > PAGES_KEPT) {
      pages.remove(pages.keySet().iterator().next());
    }
    return page;
  }

  private static long targetOf(JsonElement held) {
    if (held instanceof JsonArray reference) {
      return reference.get(0).getAsLong();
    }
    return held instanceof JsonObject whole && whole.get("target") instanceof JsonObject target
        ? target.get("id").getAsLong()
        : 0;
  }

  private Value value(JsonElement held, int textLength) {
    if (held instanceof JsonPrimitive plain) {
      return cut(
          new Value(
              plain.isNumber() ? Value.Kind.NUMBER : Value.Kind.STRING,
              plain.getAsString(),
              0,
              Set.of(),
              null),
          textLength);
    } else if (held.isJsonArray()) {
      return referent(targetOf(held))
          .map(Value::referenceTo)
          .orElseGet(() -> unavailable("(not saved)"));
    }
    return cut(Objects.requireNonNull(SnapshotFormat.GSON.fromJson(held, Value.class)), textLength);
  }

  private static Value cut(Value value, int most) {
    String text = value.text();
    int length = text.codePointCount(0, text.length());
    return value.kind() != Value.Kind.STRING || length <= most
        ? value
        : new Value(
            value.kind(),
            text.substring(0, text.offsetByCodePoints(0, most)),
            Math.max(length, value.length()),
            value.marks(),
            null);
  }

  private static Slot leftOut(SnapshotFormat.SavedValue value) {
    Value why =
        unavailable(
            value.hidden()
                ? "(the environment is not saved)"
                : String.format(
                    Locale.ROOT, "(%,d more not saved)", value.total() - value.saved()));
    return switch (value.is().type()) {
      case "ARRAY" -> new Slot(Slot.Role.INDEX, Integer.toString(value.saved()), why);
      case "HASH" -> new Slot(Slot.Role.KEY, "…", why);
      default -> new Slot(Slot.Role.FIELD, "…", why);
    };
  }

  private static Value unavailable(String why) {
    return new Value(Value.Kind.UNAVAILABLE, why, 0, Set.of(), null);
  }
}
