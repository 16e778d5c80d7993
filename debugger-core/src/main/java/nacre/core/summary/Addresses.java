package nacre.core.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.core.summary.Field.expect;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Summaries of URLs and paths whose parts are stored apart. */
final class Addresses {
  /** What RFC 3986 lets stand in a segment of a path, besides letters and digits. */
  private static final String IN_SEGMENT = "-._~!$&'()*+,;=:@";

  private Addresses() {}

  /** Like its own string, this leaves out any user and password. */
  static Summary mojoUrl(Field object) {
    expect(object.type().equals("HASH"));
    String host =
        object
            .find("host")
            .map(
                name -> name.text() + object.find("port").map(port -> ":" + port.text()).orElse(""))
            .orElse(null);
    String path = object.find("path").map(Addresses::mojoPath).orElse("");
    String query = object.find("query").map(Addresses::mojoQuery).orElse("");
    String text =
        object
                .find("scheme")
                .map(Field::text)
                .filter(scheme -> !scheme.isEmpty())
                .map(scheme -> scheme.toLowerCase(Locale.ROOT) + ":")
                .orElse("")
            + (host == null ? "" : "//" + host)
            + (host == null || host.isEmpty() || path.isEmpty() || path.startsWith("/")
                ? path
                : "/" + path)
            + (query.isEmpty() ? "" : "?" + query)
            + object
                .find("fragment")
                .map(part -> "#" + escaped(part, IN_SEGMENT + "/?"))
                .orElse("");
    return Summary.value(text)
        .withKeys(object, "scheme", "host", "port", "path", "query", "fragment");
  }

  /** It keeps the string that it was given, until something asks for its parts. */
  static String mojoPath(Field object) {
    expectUtf8(object);
    return object
        .find("path")
        .map(whole -> escaped(whole, IN_SEGMENT + "%/"))
        .orElseGet(
            () ->
                (object.has("leading_slash") ? "/" : "")
                    + object.find("parts").stream()
                        .flatMap(parts -> parts.all().stream())
                        .map(part -> escaped(part, IN_SEGMENT))
                        .collect(Collectors.joining("/"))
                    + (object.has("trailing_slash") ? "/" : ""));
  }

  static String mojoQuery(Field object) {
    expectUtf8(object);
    Optional<Field> whole = object.find("string");
    if (whole.isPresent()) {
      return escaped(whole.get(), IN_SEGMENT + "%/?");
    }
    StringBuilder text = new StringBuilder();
    List<Field> pairs = object.find("pairs").map(Field::all).orElse(List.of());
    for (int i = 0; i < pairs.size(); i++) {
      text.append(i == 0 ? "" : i % 2 == 0 ? "&" : "=")
          .append(escaped(pairs.get(i), "*-._").replace("%20", "+"));
    }
    return text.toString();
  }

  static String pathClassDir(Field object) {
    expect(object.find("file_spec_class").isEmpty());
    List<String> names = object.get("dirs").all().stream().map(Field::text).toList();
    return object.find("volume").map(Field::text).orElse("")
        + (names.equals(List.of("")) ? "/" : String.join("/", names));
  }

  static String pathClassFile(Field object) {
    return object
            .find("dir")
            .map(Addresses::pathClassDir)
            .map(folder -> folder.endsWith("/") ? folder : folder + "/")
            .orElse("")
        + object.get("file").text();
  }

  private static void expectUtf8(Field object) {
    expect(
        object
            .slot("charset")
            .map(name -> name.isDefined() && name.text().equals("UTF-8"))
            .orElse(true));
  }

  private static String escaped(Field part, String plain) {
    StringBuilder text = new StringBuilder();
    expect(!part.value().isTruncated());
    for (byte each : part.raw().getBytes(UTF_8)) {
      boolean stands = each > 0 && (Character.isLetterOrDigit(each) || plain.indexOf(each) >= 0);
      text.append(stands ? Character.toString(each) : String.format(Locale.ROOT, "%%%02X", each));
    }
    return text.toString();
  }
}
