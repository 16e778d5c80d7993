package nacre.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.export.Notes;
import nacre.core.export.Page;
import nacre.core.files.FilesInUse;
import nacre.core.recording.Recording;
import nacre.core.selection.SavedRun;
import nacre.gui.Desktop;
import nacre.gui.NoDisplayException;
import nacre.gui.WindowRequest;
import org.jspecify.annotations.Nullable;

/** What the command line does with recordings and snapshots. */
final class RecordingCommands {
  private static final String TERM = "--term";
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})-(\\d{1,9})");

  /** The files that a command line names, and the values of its options. */
  private record Arguments(List<Path> files, Map<String, String> options) {}

  private RecordingCommands() {}

  static int open(List<String> arguments) {
    Arguments words =
        parse(arguments, 1, "Name one recording or snapshot to open.", "--commands", "--log", TERM);
    Path commands = path(words.options.get("--commands"));
    Path log = path(words.options.get("--log"));
    SavedRun saved = SavedRun.read(words.files.get(0), Main::reportProblem);
    new Invocation(null, Map.of(), commands, log, null, null).reserveFiles();
    if (!words.options.containsKey(TERM)) {
      try {
        return Desktop.run(
            new WindowRequest(
                null, WindowRequest.DEFAULT_SETTINGS, commands, log, null, null, saved));
      } catch (NoDisplayException e) {
        Main.reportProblem("no display (" + e.getMessage() + "), so the terminal is used.");
      }
    }
    try (TerminalFrontEnd terminal = new TerminalFrontEnd(commands, log)) {
      return terminal.run(saved.session(TerminalFrontEnd.DEFAULT_SETTINGS));
    }
  }

  static int export(List<String> arguments) {
    Arguments words =
        parse(arguments, 2, "Name a RECORDING, and the PAGE.html to write.", "--notes", "--steps");
    Recording recording = SavedRun.recording(words.files.get(0), Main::reportProblem);
    Matcher range = RANGE.matcher(words.options.getOrDefault("--steps", "1-" + recording.size()));
    int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
    int last = first == 0 ? 0 : Math.min(recording.size(), Integer.parseInt(range.group(2)));
    if (first == 0 || first > last) {
      throw new UsageException("--steps takes a range within 1-" + recording.size() + ".");
    }
    Path notes = path(words.options.get("--notes"));
    FilesInUse.reserve(notes, "the notes");
    Page.write(
        recording,
        first - 1,
        last - 1,
        notes == null ? Map.of() : Notes.read(notes, recording),
        words.files.get(1));
    return 0;
  }

  private static Arguments parse(
      List<String> arguments, int files, String usage, String... options) {
    Arguments words = new Arguments(new ArrayList<>(), new HashMap<>());
    for (Iterator<String> next = arguments.iterator(); next.hasNext(); ) {
      String word = next.next();
      String[] parts = word.split("=", 2);
      if (word.equals("--help") || word.equals("-h")) {
        throw HelpRequested.help();
      } else if (!word.startsWith("-")) {
        words.files.add(OptionParser.path(word));
      } else if (!List.of(options).contains(parts[0])) {
        throw new UsageException("Unknown option " + word + ".");
      } else if (parts[0].equals(TERM)) {
        if (parts.length > 1) {
          throw new UsageException("The option --term takes no value.");
        }
        words.options.put(TERM, "");
      } else if (parts.length < 2 && !next.hasNext()) {
        throw new UsageException("The option " + word + " needs a value.");
      } else {
        words.options.put(parts[0], parts.length < 2 ? next.next() : parts[1]);
      }
    }
    if (words.files.size() != files) {
      throw new UsageException(usage);
    }
    return words;
  }

  private static @Nullable Path path(@Nullable String name) {
    return name == null ? null : OptionParser.path(name);
  }
}
