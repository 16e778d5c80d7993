package nacre.core.heap;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.session.Stop;
import nacre.core.value.PerlText;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;

/** Finds the names that a mistyped one may have been meant for. */
public final class NearNames {
  private static final int MOST = 5;
  private static final int KEYS_SEARCHED = 2000;
  private static final Pattern KEYED =
      Pattern.compile("(?s)(\\$.+?)(->)?\\s*\\{\\s*(['\"]?)([\\w -]+)\\3\\s*}\\s*;?");

  private NearNames() {}

  /** Those that differ by case, by leading marks, or by a slip or two of the finger. */
  public static List<String> of(String wanted, Stream<String> names) {
    int slips = wanted.length() < 3 ? 0 : wanted.length() < 8 ? 1 : 2;
    return names
        .distinct()
        .filter(
            name -> !name.equals(wanted) && Math.abs(name.length() - wanted.length()) <= slips + 2)
        .filter(name -> distance(name, wanted) <= slips)
        .sorted(
            Comparator.comparing((String name) -> distance(name, wanted))
                .thenComparing(name -> name))
        .limit(MOST)
        .toList();
  }

  /** A sentence, if Perl such as <code>$o->{nmae}</code> asks for a key that is nearly there. */
  public static Optional<String> forMissingKey(Stop stop, int frame, String perl) {
    Matcher keyed = KEYED.matcher(perl.strip());
    if (!keyed.matches()) {
      return Optional.empty();
    }
    boolean named = keyed.group(2) == null && keyed.group(1).matches("\\$[\\w:]+");
    String hash = named ? "%" + keyed.group(1).substring(1) : keyed.group(1);
    String key = keyed.group(4).strip();
    return stop.evaluate(frame, hash, Inspect.Evaluate.Mode.PATH).values().stream()
        .map(Value::target)
        .filter(
            target ->
                target != null && target.type().equals("HASH") && target.size() <= KEYS_SEARCHED)
        .map(
            target ->
                stop.state().slots(target.id(), 0, KEYS_SEARCHED, 0).slots().stream()
                    .filter(slot -> slot.role() == Slot.Role.KEY)
                    .map(Slot::name)
                    .toList())
        .filter(keys -> !keys.contains(key))
        .map(keys -> of(key, keys.stream()))
        .filter(near -> !near.isEmpty())
        .findFirst()
        .map(
            near ->
                "There is no key "
                    + PerlText.readableLiteral(key)
                    + ". Did you mean "
                    + near.stream()
                        .map(PerlText::readableLiteral)
                        .collect(Collectors.joining(" or "))
                    + "?");
  }

  /** How many letters must be added, dropped, changed or swapped. */
  private static int distance(String one, String other) {
    String a = one.toLowerCase(Locale.ROOT).replaceFirst("^[-_]+", "");
    String b = other.toLowerCase(Locale.ROOT).replaceFirst("^[-_]+", "");
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        cost[i][j] =
            i == 0 || j == 0
                ? i + j
                : Math.min(
                    Math.min(cost[i - 1][j], cost[i][j - 1]) + 1,
                    cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
