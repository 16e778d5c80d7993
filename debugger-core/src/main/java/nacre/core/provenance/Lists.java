package nacre.core.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.provenance.Source.Constructed;
import nacre.core.provenance.Source.OneOf;
import nacre.core.provenance.Source.Several;
import nacre.core.provenance.Source.Via;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Finds one item in a list of sources, some of which may stand for any number of values. */
final class Lists {
  static final int UNKNOWN = -1;

  /** What can give no value at all. */
  static final Source NOTHING = new OneOf(List.of());

  private Lists() {}

  static boolean isCounted(List<Source> list) {
    return list.stream().noneMatch(Several.class::isInstance);
  }

  /** Any one of the values of a list. */
  static Source any(List<Source> list) {
    return list.size() == 1 && isCounted(list) ? list.get(0) : new OneOf(ways(list));
  }

  /** The single sources that a list has, or may have. */
  static List<Source> ways(List<Source> list) {
    List<Source> found = new ArrayList<>();
    for (Source source : list) {
      if (source instanceof Several several) {
        found.addAll(ways(several.items()));
      } else if (source instanceof OneOf choice) {
        found.addAll(ways(choice.ways()));
      } else {
        found.add(source);
      }
    }
    return found;
  }

  /**
   * The item at an index, counted from whichever end of the list is known.
   *
   * @param count how many values the list had
   * @param missing what stands for an item beyond its end
   */
  static Source at(List<Source> list, int index, int count, Source missing) {
    int first = 0;
    while (first < list.size() && !(list.get(first) instanceof Several)) {
      first++;
    }
    if (first == list.size() && count != UNKNOWN && count != list.size()) {
      return new OneOf(ways(list));
    } else if (index < first) {
      return list.get(index);
    } else if (first == list.size()) {
      return missing;
    } else if (count == UNKNOWN) {
      return new OneOf(ways(join(list.subList(first, list.size()), List.of(missing))));
    }
    int last = list.size() - 1;
    while (!(list.get(last) instanceof Several)) {
      last--;
    }
    int fromEnd = list.size() - (count - index);
    return fromEnd > last && fromEnd < list.size()
        ? list.get(fromEnd)
        : new OneOf(ways(list.subList(first, last + 1)));
  }

  /** The value that a hash which is made from a list has for a key. */
  static Source forKey(List<Source> list, String key) {
    List<Source> flat = withPairs(list);
    boolean isCounted = isCounted(flat);
    List<Source> possible = new ArrayList<>();
    for (int at = flat.size() - 2; isCounted && at >= 0; at--) {
      String text = Values.key(flat.get(at).value());
      if (at % 2 == 0 && (text == null || text.equals(key))) {
        possible.add(flat.get(at + 1));
        if (text != null) {
          break;
        }
      }
    }
    if (!isCounted) {
      possible.addAll(afterKey(list, key));
    }
    return any(
        possible.isEmpty() && !isCounted
            ? flat.stream().filter(item -> item.value() == null).toList()
            : possible);
  }

  /** The items that follow one which is known to be this text. */
  static List<Source> afterKey(List<Source> list, String key) {
    List<Source> flat = withPairs(list);
    return IntStream.range(1, flat.size())
        .filter(at -> key.equals(Values.key(flat.get(at - 1).value())))
        .mapToObj(flat::get)
        .toList();
  }

  private static List<Source> withPairs(List<Source> list) {
    return list.stream()
        .flatMap(
            item ->
                item instanceof Several several && several.isPairs()
                    ? several.items().stream()
                    : Stream.of(item))
        .toList();
  }

  static List<Source> join(List<Source> first, List<Source> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** The same list, with each of its values making a hop. */
  static List<Source> via(Trail.Hop hop, List<Source> list) {
    return list.stream().map(item -> via(hop, item)).toList();
  }

  static Source via(Trail.Hop hop, Source source) {
    if (source instanceof Several several) {
      return new Several(via(hop, several.items()), several.isPairs());
    }
    return source instanceof OneOf choice
        ? new OneOf(via(hop, choice.ways()))
        : new Via(hop, source);
  }

  static Source withoutHops(Source source) {
    return source instanceof Via via ? withoutHops(via.from()) : source;
  }

  /** The ways in which a source can have given a value. */
  static List<Source> giving(Source source, @Nullable Value wanted) {
    List<Source> found = new ArrayList<>();
    for (Source way : ways(List.of(source))) {
      if ((wanted == null || mayGive(withoutHops(way), wanted))
          && (found.size() > 2 || !found.contains(way))) {
        found.add(way);
      }
    }
    // Whichever way a reference came, it was made in one place.
    List<Source> sure = found.stream().filter(way -> Values.isSame(way.value(), wanted)).toList();
    return sure.size() == 1 && wanted != null && wanted.target() != null ? sure : found;
  }

  private static boolean mayGive(Source source, Value wanted) {
    if (source instanceof Constructed constructed) {
      return wanted.target() != null && wanted.target().type().equals(constructed.type());
    }
    return !Values.differ(source.value(), wanted);
  }
}
