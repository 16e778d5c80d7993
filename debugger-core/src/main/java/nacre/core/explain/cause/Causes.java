package nacre.core.explain.cause;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import nacre.core.classes.MethodResolution;
import nacre.core.code.Statement;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.session.Stop;
import nacre.core.state.CachedState;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;
import nacre.protocol.data.SourceFile;
import org.jspecify.annotations.Nullable;

/** Explains perl's own exceptions and warnings. It runs none of the program's code. */
public final class Causes {
  private static final int FRAMES_SEARCHED = 40;
  private static final int MOST_SYMPTOMS = 6;

  private final Scene scene;
  private final int step;

  private Causes(Scene scene, int step) {
    this.scene = scene;
    this.step = step;
  }

  /**
   * At a stop for the message.
   *
   * @param step the stop's place in the recording, if there is one
   */
  public static List<Diagnosis> at(
      Stop stop, ProgramState state, String message, @Nullable Recording recording, int step) {
    ProgramState cached = new CachedState(() -> state);
    return new Causes(
            new Scene(cached, MethodResolution.at(stop, cached), recording),
            recording == null ? -1 : step)
        .of(message);
  }

  /**
   * At the last recorded step before perl wrote some messages, or at the step of a stop for one.
   */
  public static List<Diagnosis> at(Recording recording, int step, String messages) {
    RecordedState state = recording.state(step);
    return new Causes(new Scene(state, MethodResolution.at(state), recording), step).of(messages);
  }

  /** Whether some text has any message that can be explained. */
  public static boolean knows(String messages) {
    return !Symptom.in(messages).isEmpty();
  }

  private List<Diagnosis> of(String messages) {
    Map<Object, Diagnosis> found = new LinkedHashMap<>();
    Symptom.in(messages).stream()
        .limit(MOST_SYMPTOMS)
        .flatMap(symptom -> diagnoseIfReadable(symptom).stream())
        .forEach(
            each ->
                found.putIfAbsent(
                    each.mistake()
                        .<Object>map(mistake -> mistake.file() + mistake.line())
                        .orElse(each.facts()),
                    each));
    return List.copyOf(found.values());
  }

  /** Nothing unless the message names a statement that the program is in. */
  private Optional<Diagnosis> diagnose(Symptom told) {
    List<Frame> stack = scene.state.stack(0, FRAMES_SEARCHED).frames();
    Symptom symptom = inTextThatRuns(told, stack);
    List<Frame> frames =
        stack.stream().filter(frame -> frame.location().file().equals(symptom.file())).toList();
    Optional<Frame> exact =
        frames.stream().filter(frame -> frame.location().line() == symptom.line()).findFirst();
    if (exact.isPresent()) {
      return new Diagnoser(scene, symptom, view(exact.get()), scene.code.at(exact.get().location()))
          .diagnose();
    }
    // An elsif, and a loop's condition after its first turn, run with no step of their own.
    for (Frame frame : frames) {
      List<Statement> compound =
          scene.code.in(symptom.file()).stream()
              .filter(each -> each.nodes().anyMatch(node -> node.line() == symptom.line()))
              .filter(
                  each ->
                      each.expr().all().anyMatch(node -> node.line() == frame.location().line()))
              .toList();
      if (!compound.isEmpty()) {
        return new Diagnoser(scene, symptom, view(frame), compound).diagnose();
      }
    }
    return Optional.empty();
  }

  /**
   * Perl's message has the file's own name, even from a call that runs its text before a reload.
   */
  private static Symptom inTextThatRuns(Symptom symptom, List<Frame> stack) {
    return stack.stream()
        .filter(frame -> frame.location().line() == symptom.line())
        .map(frame -> frame.location().file())
        .filter(file -> SourceFile.ownName(file).equals(symptom.file()))
        .findFirst()
        .map(symptom::inFile)
        .orElse(symptom);
  }

  private View view(Frame frame) {
    return new View(scene.state, frame.index(), step);
  }

  /** A file may lack a frame or a source that a rule asks for. */
  private Optional<Diagnosis> diagnoseIfReadable(Symptom symptom) {
    try {
      return diagnose(symptom);
    } catch (DebugException failure) {
      if (failure.code() != DebugException.Code.NOT_FOUND) {
        throw failure;
      }
      return Optional.empty();
    }
  }
}
