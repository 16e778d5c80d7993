package nacre.core.command.prompt;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.launch.Launch;
import nacre.core.system.Windows;

/** Shows a page of documentation. */
public final class ManualCommand implements Command {
  /** Each viewer is tried with the name as typed, and then with "perl" in front of it. */
  private static final String MAN =
      """
      for page in "$1" "perl$1"; do
        man -w "$page" 2>/dev/null | grep -q '^/' && exec man "$page"
      done
      """;

  private static final String PERLDOC =
      """
      command -v "$0" >/dev/null || { echo "$0 is not installed."; exit 1; }
      exec "$0" "$@"
      """;

  /** Windows has neither man nor sh, and its perldoc is a batch file. */
  private static final String POD_PERLDOC = "require Pod::Perldoc; exit Pod::Perldoc->run";

  private final String name;

  private ManualCommand(String name) {
    this.name = name;
  }

  public static ManualCommand man() {
    return new ManualCommand("man");
  }

  public static ManualCommand perldoc() {
    return new ManualCommand("perldoc");
  }

  @Override
  public Help help() {
    return name.equals("man")
        ? Help.of(Topic.PROMPT, name, "Read a manual page")
            .form("man [PAGE]", "Show a manual page. `man op` finds `perlop`.")
        : Help.of(Topic.PROMPT, name, "Read Perl's manual")
            .form("perldoc [ARGUMENTS]", "Run `perldoc`, as in `perldoc -f sort`.");
  }

  @Override
  public Takes takes() {
    return Takes.PACKAGE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    String script = name.equals("man") ? MAN + PERLDOC : PERLDOC;
    List<String> words =
        new ArrayList<>(
            Windows.IS_HOST
                ? List.of(perl(context), "-e", POD_PERLDOC, "--")
                : List.of("sh", "-c", script, perldoc(context)));
    words.addAll(List.of((arguments.isEmpty() ? "perl" : arguments).split("\\s+")));
    Shell.run(context, Shell.inDirectory(context, words));
  }

  /** The one that belongs to the chosen perl, which may not be on the path. */
  private static String perldoc(CommandContext context) {
    String perl = perl(context);
    Path beside = context.path(perl).resolveSibling("perldoc");
    return perl.contains("/") && Files.isExecutable(beside) ? beside.toString() : "perldoc";
  }

  private static String perl(CommandContext context) {
    return context.session().origin().launch().map(Launch::perl).orElse("perl");
  }
}
