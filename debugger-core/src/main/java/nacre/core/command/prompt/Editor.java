package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.command.CommandContext;
import nacre.core.files.FileProblem;
import nacre.core.system.Windows;

/** The editor that {@code $VISUAL} or {@code $EDITOR} names. */
final class Editor {
  private Editor() {}

  /** Opens a file at a line, and waits for the editor to end. */
  static void open(CommandContext context, Path file, int line) {
    Optional<String> chosen =
        Stream.of("VISUAL", "EDITOR")
            .flatMap(name -> Stream.ofNullable(System.getenv(name)))
            .filter(text -> !text.isBlank())
            .findFirst();
    String editor = chosen.orElse(Windows.IS_HOST ? "notepad" : "vi");
    ProcessBuilder command = command(context, editor, arguments(editor, file.toString(), line));
    int status = chosen.isPresent() ? Shell.run(context, command) : onTerminal(context, command);
    if (status != 0) {
      context.error(
          "The editor '"
              + editor
              + "' ended with status "
              + status
              + ". VISUAL or EDITOR names the one to use.");
    }
  }

  private static int onTerminal(CommandContext context, ProcessBuilder command) {
    try {
      return context
          .frontEnd()
          .runOnTerminal(command, null)
          .orElseThrow(
              () ->
                  mistake(
                      "There is no terminal for an editor. Name one that needs none in VISUAL or EDITOR."));
    } catch (IOException e) {
      throw mistake("Cannot run the editor: " + FileProblem.of(e) + ".");
    }
  }

  /**
   * The variable is a piece of shell, as in {@code emacs -nw}. The file's name is never read as
   * one.
   */
  private static ProcessBuilder command(
      CommandContext context, String editor, List<String> arguments) {
    if (Windows.IS_HOST) {
      return Shell.usersOwn(
          context,
          editor
              + arguments.stream().map(word -> " \"" + word + '"').collect(Collectors.joining()));
    }
    List<String> words = new ArrayList<>(List.of("sh", "-c", editor + " \"$@\"", "nacre"));
    words.addAll(arguments);
    return Shell.inDirectory(context, words);
  }

  private static List<String> arguments(String editor, String file, int line) {
    if (isOneOf(editor, "code|code-insiders|codium|cursor")) {
      return List.of("--goto", file + ":" + line);
    } else if (isOneOf(editor, "subl|sublime_text|zed|hx")) {
      return List.of(file + ":" + line);
    } else if (isOneOf(editor, "kate|mate|idea")) {
      return List.of("--line", Integer.toString(line), file);
    }
    return isOneOf(editor, "notepad") ? List.of(file) : List.of("+" + line, file);
  }

  private static boolean isOneOf(String editor, String names) {
    return editor.matches("(?i)(?:.*[/\\\\])?(?:" + names + ")(?:\\.exe|\\.cmd)?[\"']?(?:\\s.*)?");
  }
}
