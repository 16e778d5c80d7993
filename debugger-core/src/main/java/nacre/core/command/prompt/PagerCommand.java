package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Console;
import nacre.core.command.Console.Style;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Option;
import nacre.core.command.Options;
import nacre.core.files.FileProblem;
import nacre.core.system.Windows;
import nacre.core.value.PerlText;
import nacre.protocol.message.Inspect.Evaluate;

/** Sends a command's output through the pager. */
public final class PagerCommand implements Command {
  /** A nameless file needs no module, where a handle on a string loads PerlIO::scalar. */
  private static final String SELECT =
      "open($DB::paged, '+>', undef) or die qq{Cannot page: $!\\n}; $DB::selected = select $DB::paged";

  private static final String COLLECT =
      "select $DB::selected; seek $DB::paged, 0, 0; read $DB::paged, my $text, -s $DB::paged;"
          + " undef $DB::paged; undef $DB::selected; $text";

  private final boolean selects;

  public PagerCommand(boolean selects) {
    this.selects = selects;
  }

  /** The shell command that pages. */
  public static String pager(Options options) {
    String chosen = options.text(Option.PAGER).replaceFirst("^\\|\\s*", "");
    if (chosen.isEmpty()) {
      chosen = System.getenv().getOrDefault("PAGER", "");
    }
    if (chosen.isEmpty()) {
      return !Windows.IS_HOST && Files.isExecutable(Path.of("/usr/bin/less")) ? "less" : "more";
    }
    return chosen;
  }

  @Override
  public Help help() {
    return selects
        ? Help.of(Topic.PROMPT, "||", "Page `print` too")
            .form("||COMMAND", "Like `|`, and what the Perl in it prints goes to the pager too.")
        : Help.of(Topic.PROMPT, "|", "Page a command")
            .form("|COMMAND", "Show a command's output in the pager.");
  }

  @Override
  public boolean accepts(String rest) {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.COMMAND;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      throw mistake("Give the command to page, as in |x $data");
    }
    Page page = new Page(context.console());
    try {
      if (selects
          && !context
              .prompt()
              .dispatcher()
              .match(arguments)
              .filter(m -> m.command().help().topic() != Topic.DATA)
              .isPresent()) {
        runSelected(context, page, arguments);
      } else {
        context.writingTo(page).run(arguments);
      }
    } finally {
      show(context, page.finish());
    }
  }

  private static void runSelected(CommandContext context, Page page, String command) {
    context.evaluate(SELECT, Evaluate.Mode.STATEMENT);
    try {
      context.writingTo(page).run(command);
    } finally {
      String printed = context.evaluate(COLLECT, Evaluate.Mode.PRINT).text();
      page.prepend(PerlText.printable(Objects.requireNonNullElse(printed, "")));
    }
  }

  private static void show(CommandContext context, String text) {
    if (text.isEmpty()) {
      return;
    }
    String pager = pager(context.options());
    try {
      // A shell gives 126 and 127 when it could not run the command at all.
      int status =
          context.frontEnd().runOnTerminal(Shell.usersOwn(context, pager), text).orElse(127);
      if (status != 126 && status != 127) {
        return;
      }
    } catch (IOException e) {
      context.error("Cannot run the pager '" + pager + "': " + FileProblem.of(e));
    }
    context.console().write(Style.PLAIN, text);
  }

  /** Collects output until the command is done. What comes later goes straight on. */
  private static final class Page implements Console {
    private final StringBuilder text = new StringBuilder();
    private final Console later;
    private boolean finished;

    Page(Console later) {
      this.later = later;
    }

    @Override
    public synchronized void write(Style style, String more) {
      if (finished) {
        later.write(style, more);
      } else {
        text.append(more);
      }
    }

    synchronized void prepend(String printed) {
      text.insert(0, printed);
    }

    synchronized String finish() {
      finished = true;
      return text.toString();
    }
  }
}
