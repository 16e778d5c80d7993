package nacre.core.command.past;

import static nacre.core.command.CommandContext.mistake;

import java.nio.file.Path;
import java.util.Locale;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.files.FilesInUse;
import nacre.core.recording.Recording;
import nacre.core.selection.ProgramFiles;
import nacre.core.selection.RecordingSwitch;
import nacre.core.selection.Selection;
import nacre.core.session.Origin;
import nacre.core.session.Session;

/** Starts and ends the recording of statements, and saves what has been recorded. */
public final class RecordCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.RECORDING, "record", "Record each statement from here on")
        .form("record", "Say whether statements are being recorded, and how many steps there are.")
        .form("record on", "Record each statement of your own code from this stop on.")
        .form(
            "record off", "Let the program run freely again. The steps stay, and stops are added.")
        .form("record save FILE", "Write the steps so far, for `nacre open` and `nacre export`.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.FILE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Selection selection = context.selection();
    Session session = selection.session();
    String[] words = arguments.split("\\s+", 2);
    if (words[0].equals("save") && words.length == 2) {
      save(context, context.path(words[1]));
      return;
    } else if (!arguments.matches("|on|off")) {
      throw mistake("See 'h record'. To run this line as Perl, start it with ;");
    } else if (!RecordingSwitch.exists(selection)) {
      throw mistake(whyNot(session.origin()));
    }
    boolean isFirst = session.recording().isEmpty();
    boolean isOn = RecordingSwitch.isOn(selection);
    if (arguments.equals("on")
        ? !isOn
        : arguments.equals("off") && (isOn || RecordingSwitch.isOnElsewhere(selection))) {
      RecordingSwitch.turn(selection, arguments.equals("on"));
    }
    int steps = session.recording().map(Recording::size).orElse(0);
    context.println(
        status(selection) + (arguments.equals("on") || steps == 0 ? "" : " " + counted(steps)));
    if (arguments.equals("on") && isFirst) {
      noteMissingOutput(context);
    }
  }

  private static String status(Selection selection) {
    if (RecordingSwitch.isOnElsewhere(selection)) {
      return "Only target " + selection.session().recordedTarget() + " is being recorded.";
    }
    return RecordingSwitch.isOn(selection)
        ? "Each statement is being recorded."
        : "Statements are not being recorded.";
  }

  private static String whyNot(Origin origin) {
    return origin.isFile()
        ? "That needs a live program, and this is a file."
        : "Nacre records only a program that it has started, with 'nacre term' or 'nacre run'.";
  }

  private static void noteMissingOutput(CommandContext context) {
    Session session = context.selection().session();
    if (session.origin() instanceof Origin.Command) {
      context.note("The program's output is left out, as it always is under 'nacre run'.");
    } else if (session.origin() instanceof Origin.Launched && !session.recordsOutput()) {
      context.note(
          "The program's output is left out. It is recorded only from the start, as with --record FILE.");
    }
  }

  private static String counted(int steps) {
    return steps == 1
        ? "There is 1 step."
        : String.format(Locale.ROOT, "There are %,d steps.", steps);
  }

  private static void save(CommandContext context, Path file) {
    Recording recording = TimelineCommand.timeline(context).recording();
    ProgramFiles.checkWritable(context.selection(), file, FilesInUse.RECORDING);
    recording.write(file);
    context.println("Wrote " + file.getFileName() + ". " + counted(recording.size()));
    noteMissingOutput(context);
  }
}
