package nacre.core.launch;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.system.Windows;

/**
 * The command line and environment that start any command so that its perls load the agent. The
 * command is the program and the arguments of a {@link Launch}.
 */
public final class ExternalCommand {
  private static final String USUAL_PERL = "perl";
  private static final Pattern PERL = Pattern.compile("(?s)(.*[/\\\\])?perl[\\d.]*(\\.exe)?");

  /** The words that may stand before the program that a command really runs. */
  private static final Pattern PREFIX =
      Pattern.compile("(?s)(.*/)?(env|carton|carmel|exec|--)|\\w+=.*");

  /** The switches that reach every perl: those that {@code PERL5OPT} takes, and any folder. */
  private static final Pattern INHERITED = Pattern.compile("(?s)-[CDMmUWw]\\S*|-I.+");

  private final Launch launch;
  private final String name;
  private final String path;

  private ExternalCommand(Launch launch) {
    this.launch = launch;
    name = Objects.requireNonNull(launch.program());
    path = launch.environment().getOrDefault("PATH", Programs.path());
  }

  /** Fails, and says why, if the command cannot be run. */
  public static void check(Launch launch) {
    new ExternalCommand(launch).words();
  }

  /**
   * @param ownSession whether the command is to be out of reach of the terminal's signals
   */
  static ProcessBuilder of(Launch launch, AgentFiles agent, int port, boolean ownSession)
      throws IOException {
    return new ExternalCommand(launch).builder(agent, port, ownSession);
  }

  private ProcessBuilder builder(AgentFiles agent, int port, boolean ownSession)
      throws IOException {
    List<String> words = words();
    ProcessBuilder builder = Programs.command(words).directory(launch.directory().toFile());
    Map<String, String> environment = builder.environment();
    environment.putAll(launch.environment());
    environment.put("PERL5DB", loader(agent, port));
    String options = passSwitches(environment);
    Path chosen = Path.of(perl()).getParent();
    if (chosen != null) {
      prepend(environment, "PATH", chosen);
    }
    if (Windows.IS_HOST) {
      environment.put("PERL5OPT", options);
      return builder;
    }
    String perl = PERL.matcher(words.get(0)).matches() ? words.get(0) : perl();
    words.addAll(0, List.of(perl, unpack("start.pl", agent), ownSession ? "1" : "0", options));
    return builder.command(words);
  }

  private List<String> words() {
    if (!Files.isDirectory(launch.directory())) {
      throw PerlCommand.failure(
          "There is no folder " + launch.directory() + " to run the command in.");
    }
    List<String> words = new ArrayList<>(List.of(name));
    words.addAll(launch.arguments());
    int main = 0;
    while (main < words.size() - 1 && PREFIX.matcher(words.get(main)).matches()) {
      main++;
    }
    if (name.equals(USUAL_PERL)) {
      words.set(0, perl());
    }
    Optional<Path> executable = executable(words.get(0));
    if (PERL.matcher(words.get(main)).matches() && executable.isPresent()) {
      List<String> rest = words.subList(main + 1, words.size());
      words.addAll(main + 1, ownSwitches(PerlSwitches.has(rest, "Tt")));
      return words;
    }
    Path file =
        executable
            .or(this::plainFile)
            .orElseThrow(() -> PerlCommand.failure("There is no command " + words.get(0) + "."));
    Launch script = launch.withProgram(file.toString());
    boolean isPerl =
        executable.isEmpty()
            || PerlSwitches.has(launch.switches(), "x")
            || ProgramFile.namesPerl(script);
    List<String> own = new ArrayList<>();
    if (isPerl) {
      // Perl refuses these on the #! line unless the command line has them too.
      ProgramFile.shebangSwitches(script).stream()
          .filter(single -> single.matches("-[Tt]"))
          .forEach(own::add);
    }
    own.addAll(ownSwitches(!own.isEmpty()));
    if (isPerl && (executable.isEmpty() || !own.isEmpty() || !launch.perl().equals(USUAL_PERL))) {
      own.add(0, perl());
      own.addAll(List.of("--", file.toString()));
      own.addAll(launch.arguments());
      return own;
    } else if (!own.isEmpty()) {
      String refused =
          launch.switches().stream().filter(word -> !isInherited(word)).findFirst().orElseThrow();
      throw PerlCommand.failure(
          name
              + " is not a Perl program, and "
              + refused
              + " cannot be passed on to the perls that it starts.");
    } else if (Windows.IS_HOST) {
      words.set(0, launch.directory().resolve(file).toString());
    }
    return words;
  }

  /**
   * The switches that the first perl needs on its command line. In taint mode it ignores the
   * environment.
   */
  private List<String> ownSwitches(boolean isTainted) {
    return isTainted || PerlSwitches.has(launch.switches(), "Tt")
        ? Stream.concat(Stream.of("-d"), launch.switches().stream()).toList()
        : launch.switches().stream().filter(word -> !isInherited(word)).toList();
  }

  private static boolean isInherited(String word) {
    return INHERITED.matcher(word).matches();
  }

  /**
   * Takes the user's own {@code PERL5OPT} out of the environment, and gives the one for the
   * command.
   */
  private String passSwitches(Map<String, String> environment) {
    List<String> options = new ArrayList<>(List.of("-d"));
    for (String word : launch.switches()) {
      String option =
          word.startsWith("-I") ? "-I" + launch.directory().resolve(word.substring(2)) : word;
      if (option.startsWith("-I") && option.contains(" ")) {
        prepend(environment, "PERL5LIB", Path.of(option.substring(2)));
      } else if (isInherited(word)) {
        // Each -I of PERL5OPT goes before the earlier ones.
        options.add(option.startsWith("-I") ? 1 : options.size(), option);
      }
    }
    Optional.ofNullable(environment.remove("PERL5OPT")).ifPresent(options::add);
    return String.join(" ", options);
  }

  private static void prepend(Map<String, String> environment, String variable, Path folder) {
    environment.merge(
        variable, folder.toString(), (old, first) -> first + File.pathSeparator + old);
  }

  /**
   * A daemon may start a perl after the agent's folder has gone, and that perl runs as it would
   * alone.
   */
  private static String loader(AgentFiles agent, int port) throws IOException {
    String classify = PerlCommand.bytes(unpack("classify.pl", agent));
    return "BEGIN { local ($@, $!); my @options = do "
        + classify
        + "; delete $INC{"
        + classify
        + "}; if ($options[0]) { require "
        + PerlCommand.bytes(withSlashes(agent.module()))
        + "; Devel::Nacre->import(@options, port => "
        + port
        + ", secret => "
        + PerlCommand.bytes(agent.secretFile().toString())
        + ") } else { $^P = 0 } }";
  }

  /** Among the agent's own files, which are hidden from the user. */
  private static String unpack(String script, AgentFiles agent) throws IOException {
    Path file = agent.module().resolveSibling("Nacre").resolve(script);
    try (InputStream text = ExternalCommand.class.getResourceAsStream(script)) {
      Files.copy(text, file);
    }
    return withSlashes(file);
  }

  private static String withSlashes(Path file) {
    return file.toString().replace(File.separatorChar, '/');
  }

  private String perl() {
    return launch.perl().equals(USUAL_PERL)
        ? USUAL_PERL
        : launch
            .directory()
            .resolve(
                executable(launch.perl())
                    .orElseThrow(
                        () -> PerlCommand.failure("There is no perl " + launch.perl() + ".")))
            .toString();
  }

  private Optional<Path> executable(String word) {
    String places = word.contains("/") || word.contains(File.separator) ? "" : path;
    return (Windows.IS_HOST ? Stream.of(word + ".bat", word + ".cmd", word) : Stream.of(word))
        .flatMap(each -> Programs.search(each, places, launch.directory()).stream())
        .findFirst();
  }

  /** A file that cannot be executed is taken for Perl. */
  private Optional<Path> plainFile() {
    File file =
        new File(name).isAbsolute() ? new File(name) : new File(launch.directory().toFile(), name);
    return file.isFile() ? Optional.of(Path.of(name)) : Optional.empty();
  }
}
