package nacre.cli;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import nacre.core.launch.Launch;
import nacre.core.launch.Programs;
import nacre.core.live.LaunchedSession;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.system.UserFolders;
import nacre.core.value.PerlText;
import nacre.gui.Desktop;
import nacre.gui.NoDisplayException;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Notice;

/** {@code nacre doctor}: tries each thing that Nacre needs, and says what to do where one fails. */
final class Doctor {
  private final PrintStream out;

  Doctor(PrintStream out) {
    this.out = out;
  }

  /** Returns 0 if a program can be debugged, which needs no display. */
  int examine(String perl) {
    out.print(HelpRequested.version().getMessage());
    report("ok", "Java", Runtime.version() + " in " + System.getProperty("java.home"));
    boolean usable = perl(perl);
    display();
    settings();
    return usable ? 0 : 1;
  }

  /** The proof of a perl is to stop a program in it. */
  private boolean perl(String name) {
    Path here = Path.of("").toAbsolutePath();
    Launch launch =
        new Launch(
            name, List.of("-e", "1"), null, List.of(), here, Map.of(), Launch.Streams.CAPTURED);
    List<String> said = new CopyOnWriteArrayList<>();
    List<String> losses = new CopyOnWriteArrayList<>();
    Session session = LaunchedSession.of(launch, Settings.DEFAULT);
    try (Selection selection = new Selection(session)) {
      session.subscribe(
          event -> {
            if (event instanceof SessionEvent.Output output) {
              said.add(output.text());
            } else if (event instanceof SessionEvent.Reported reported
                && reported.notice() instanceof Notice.Logged note) {
              losses.add(note.text());
            }
          });
      session.start();
      if (!(selection.awaitRest() instanceof Status.Stopped)) {
        throw new DebugException(
            DebugException.Code.LAUNCH,
            "It ended before its first statement. Check PERL5OPT and PERL5LIB.");
      }
      String version = session.targets().get(0).interpreter().version();
      report(
          "ok",
          "perl",
          version + " at " + Programs.find(name, here).map(Path::toString).orElse(name));
      losses.forEach(loss -> report("warn", "perl", loss));
      return true;
    } catch (DebugException e) {
      report("FAIL", "perl", (e.getMessage() + "\n" + String.join("", said)).strip());
      return false;
    }
  }

  private void display() {
    String name = System.getenv().getOrDefault("DISPLAY", "");
    try {
      Desktop.open();
      report(
          "ok",
          "display",
          Desktop.usesX11() ? Wayland.describe(name, System.getenv()) : "the desktop");
    } catch (NoDisplayException e) {
      report(
          "warn",
          "display",
          "The window will not open: "
              + e.getMessage()
              + ". The terminal and editors need none.\n"
              + displayAdvice(name));
    }
  }

  private static String displayAdvice(String name) {
    String rightCopy = "this copy of Nacre is the one for this system and processor.";
    if (!Desktop.usesX11()) {
      return "Run Nacre from a desktop, and check that " + rightCopy;
    }
    return (name.isEmpty()
            ? "Run Nacre from a desktop, or connect with ssh -X."
            : "Check that DISPLAY ("
                + name
                + ") is right, that GTK 3 and libXtst are installed,\nand that "
                + rightCopy)
        + Wayland.advice(System.getenv());
  }

  private void settings() {
    Path folder = UserFolders.config();
    Path existing = folder;
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (Files.isDirectory(existing) && Files.isWritable(existing)) {
      report("ok", "settings", folder.toString());
    } else {
      report(
          "warn",
          "settings",
          "Cannot write to "
              + folder
              + ", so nothing is remembered.\nSet XDG_CONFIG_HOME to a folder of yours.");
    }
  }

  private void report(String verdict, String subject, String text) {
    String heading = String.format("%-5s %-9s ", verdict, subject);
    out.println(
        heading + PerlText.printable(text).replace("\n", "\n" + " ".repeat(heading.length())));
  }
}
