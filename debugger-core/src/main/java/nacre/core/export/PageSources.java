package nacre.core.export;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import nacre.core.recording.Recording;
import nacre.core.syntax.Listing;
import nacre.core.syntax.Token;
import nacre.core.value.PerlText;

/** The source files that a page shows, split into tokens for their colours. */
final class PageSources {
  private final Map<String, Listing> listings = new LinkedHashMap<>();
  private final Recording recording;

  PageSources(Recording recording) {
    this.recording = recording;
  }

  /** Puts a file on the page. One that was not recorded is empty. */
  Listing add(String file, int step) {
    return listings.computeIfAbsent(
        name(file, step), name -> new Listing(recording.lines(file, step)));
  }

  /** A file that was reloaded is on the page once for each of its texts. */
  String name(String file, int step) {
    return recording.nextReload(file, step).stream()
        .mapToObj(next -> file + " (until step " + next + ")")
        .findFirst()
        .orElse(file);
  }

  /** By file and line, each piece of text followed by its kind of token. */
  Map<String, List<List<String>>> coloured() {
    Map<String, List<List<String>>> files = new LinkedHashMap<>();
    listings.forEach((file, listing) -> files.put(PerlText.printable(file), coloured(listing)));
    return files;
  }

  private static List<List<String>> coloured(Listing listing) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(new ArrayList<>());
    int at = 0;
    for (Token token : listing.tokens()) {
      if (token.kind() != Token.Kind.WORD
          && token.kind() != Token.Kind.OPERATOR
          && token.start() >= at) {
        append(lines, listing.text().substring(at, token.start()), "");
        append(lines, token.in(listing.text()), token.kind().name().toLowerCase(Locale.ROOT));
        at = token.end();
      }
    }
    append(lines, listing.text().substring(at), "");
    return lines;
  }

  private static void append(List<List<String>> lines, String text, String kind) {
    String[] pieces = text.split("\n", -1);
    for (int index = 0; index < pieces.length; index++) {
      if (index > 0) {
        lines.add(new ArrayList<>());
      }
      if (!pieces[index].isEmpty()) {
        lines.get(lines.size() - 1).addAll(List.of(PerlText.printable(pieces[index]), kind));
      }
    }
  }
}
