package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.recording.Recording;
import nacre.core.replay.ReplaySession;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Notice;
import nacre.tests.Debuggee;
import nacre.tests.TestFolder;

/** Runs programs on a real perl, recorded or not. */
public final class Runs {
  public static final Settings PLAIN =
      Settings.DEFAULT.with(Setting.JUST_MY_CODE, true).with(Setting.UNBUFFERED, true);
  public static final Settings RECORDED = PLAIN.with(Setting.RECORD, Recording.STATEMENTS);

  private Runs() {}

  public static Launch launch(String perl, Path program) {
    return new Launch(
        perl,
        List.of(),
        program.getFileName().toString(),
        List.of(),
        program.getParent(),
        Map.of("PERL_HASH_SEED", "1", "PERL_PERTURB_KEYS", "0", "SECRET", "hunter2"),
        Launch.Streams.CAPTURED);
  }

  /** Records a whole run, with no stop, and reads the file back. */
  public static Recording record(Launch launch, Settings settings, Path file) {
    Session session =
        LaunchedSession.recorded(launch, settings.with(Setting.STOP_AT_ENTRY, false), file);
    try (Selection selection = new Selection(session)) {
      List<String> complaints = new CopyOnWriteArrayList<>();
      session.subscribe(
          event -> {
            if (event instanceof SessionEvent.Reported reported
                && reported.notice() instanceof Notice.Logged logged) {
              complaints.add(logged.text());
            }
          });
      selection.start();
      assertThat(selection.awaitRest()).isInstanceOf(Status.Exited.class);
      assertThat(complaints).isEmpty();
    }
    return Recording.read(file);
  }

  /** Records a program that is given as text, in {@code run.nacre}. */
  public static Recording record(Path folder, String program) {
    return record(
        launch("perl", TestFolder.write(folder, Debuggee.PROGRAM, program)),
        RECORDED,
        folder.resolve("run.nacre"));
  }

  /** Starts a live program at a prompt, with its statements recorded. */
  static Debuggee live(Debuggee perl, String program) {
    return live(perl, program, RECORDED);
  }

  static Debuggee live(Debuggee perl, String program, Settings settings) {
    perl.with(settings.with(Setting.STOP_AT_END, true)).startAtPrompt(program);
    return perl;
  }

  /** Starts a session that was made elsewhere at a prompt. */
  static Debuggee atPrompt(Debuggee perl, Session session) {
    perl.open(session).startAtPrompt();
    return perl;
  }

  static Debuggee replay(Debuggee perl, Recording recording) {
    return atPrompt(perl, new ReplaySession(recording, PLAIN));
  }

  public static String output(Recording recording, int step, boolean errors) {
    return recording.output(step).stream()
        .filter(printed -> printed.error() == errors)
        .map(Recording.Printed::text)
        .collect(Collectors.joining());
  }
}
