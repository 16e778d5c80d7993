package nacre.core.recording;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.protocol.data.Referent;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Variable;

/** Reads where a sub is defined from the variable that holds it. */
final class SubPlaces {
  private static final Pattern PLACE = Pattern.compile("(?s)(.*):(\\d{1,9})-(\\d{1,9})");

  private SubPlaces() {}

  static Optional<SubPlace> of(Variable variable) {
    Referent code = variable.value().target();
    if (code == null || code.label() == null || !variable.name().startsWith("&")) {
      return Optional.empty();
    }
    Matcher place = PLACE.matcher(requireNonNullElse(code.place(), ""));
    return place.matches()
        ? Optional.of(
            new SubPlace(
                code.label(),
                place.group(1),
                Integer.parseInt(place.group(2)),
                Integer.parseInt(place.group(3))))
        : Optional.empty();
  }
}
