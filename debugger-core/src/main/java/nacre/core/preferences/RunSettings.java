package nacre.core.preferences;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import nacre.core.launch.Launch;

/** How the user chose to run a program. The parts are those of a {@link Launch}. */
public record RunSettings(
    String perl,
    List<String> switches,
    List<String> arguments,
    String directory,
    Map<String, String> environment) {
  public RunSettings {
    perl = Objects.requireNonNullElse(perl, "perl");
    switches = switches == null ? List.of() : List.copyOf(switches);
    arguments = arguments == null ? List.of() : List.copyOf(arguments);
    directory = Path.of(Objects.requireNonNullElse(directory, "")).toString();
    environment = environment == null ? Map.of() : Map.copyOf(environment);
  }

  public static RunSettings of(Launch launch) {
    return new RunSettings(
        launch.perl(),
        launch.switches(),
        launch.arguments(),
        launch.directory().toString(),
        launch.environment());
  }

  /**
   * Fills in what a launch does not say. Arguments and switches that it does give may be relative
   * paths, so with those it also keeps its own directory.
   */
  public Launch applyTo(Launch asked) {
    boolean bare = asked.arguments().isEmpty() && asked.switches().isEmpty();
    Path folder = bare ? asked.directory().resolve(directory) : asked.directory();

    return new Launch(
        asked.perl().equals("perl") ? perl : asked.perl(),
        asked.switches().isEmpty() ? switches : asked.switches(),
        asked.programFrom(folder),
        asked.arguments().isEmpty() ? arguments : asked.arguments(),
        folder,
        environment,
        asked.streams());
  }
}
