package nacre.core.reload;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.protocol.message.Reload;
import org.jspecify.annotations.Nullable;

/** The file and line that perl gives each line of a text, which {@code #line} directives change. */
final class Numbering {
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          "#[ \\t]*line[ \\t]+(0|[1-9]\\d{0,8})(?:[ \\t]+(?:\"([^\"]*)\"|(\\S+)))?\\s*");

  /** No listing is made for lines that claim to be further down than this. */
  private static final int LAST_SHOWN = 1_000_000;

  /** The file is null where it is the text's own. */
  record Place(@Nullable String file, int line) {}

  final boolean hasDirectives;

  private final List<String> lines;
  private final List<Place> places = new ArrayList<>();

  /** Takes perl's name for the text, and the numbers of its lines that have a comment. */
  Numbering(String name, List<String> lines, Set<Integer> comments) {
    this.lines = lines;
    boolean found = false;
    Place next = new Place(null, 1);
    for (String line : lines) {
      places.add(next);
      Matcher directive = comments.contains(places.size()) ? DIRECTIVE.matcher(line) : null;
      if (directive != null && directive.matches()) {
        String named = directive.group(2) == null ? directive.group(3) : directive.group(2);
        String file = named == null || named.isEmpty() ? next.file() : named;
        next = new Place(name.equals(file) ? null : file, Integer.parseInt(directive.group(1)));
        found = true;
      } else {
        next = new Place(next.file(), next.line() + 1);
      }
    }
    hasDirectives = found;
  }

  Place of(int line) {
    return places.get(line - 1);
  }

  /** Where perl takes some lines to be, inclusive. */
  List<Reload.Span> spans(int first, int last) {
    List<Reload.Span> spans = new ArrayList<>();
    int start = first;
    for (int line = first; line <= last; line++) {
      Place here = of(line);
      if (line == last || !Objects.equals(of(line + 1), new Place(here.file(), here.line() + 1))) {
        spans.add(new Reload.Span(here.file(), of(start).line(), here.line()));
        start = line + 1;
      }
    }
    return spans;
  }

  /** The lines as perl keeps them under the text's own name. */
  List<String> shown() {
    return shown(null);
  }

  /** The other files that its directives name. */
  Stream<String> otherFiles() {
    return places.stream().flatMap(place -> Stream.ofNullable(place.file())).distinct();
  }

  /** The same under the name of one of those. */
  List<String> shown(@Nullable String file) {
    List<String> shown = new ArrayList<>();
    for (int index = 0; index < lines.size(); index++) {
      Place place = places.get(index);
      if (Objects.equals(place.file(), file) && place.line() > 0 && place.line() <= LAST_SHOWN) {
        shown.addAll(Collections.nCopies(Math.max(0, place.line() - shown.size()), ""));
        shown.set(place.line() - 1, lines.get(index));
      }
    }
    return shown;
  }
}
