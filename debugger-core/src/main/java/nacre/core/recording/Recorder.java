package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import nacre.protocol.data.Source;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import org.jspecify.annotations.Nullable;

/** Makes the recording of one run, and its file, from snapshots and the output before each. */
public final class Recorder {
  /** While only stops are recorded, the latest of them are kept: between this and twice this. */
  private static final int STOPS_KEPT = 100;

  private record Taken(
      StepSnapshot snapshot,
      @Nullable String output,
      @Nullable String errors,
      @Nullable Rewound rewound) {
    Taken without(int steps) {
      return new Taken(snapshot, output, errors, rewound == null ? null : rewound.without(steps));
    }
  }

  private final String program;
  private final Consumer<String> reportProblem;
  private final Runnable onFull;
  private final Map<String, Source> sources = new LinkedHashMap<>();
  private final List<Taken> stops = new ArrayList<>();
  private final CopySteps copies = new CopySteps();
  private @Nullable Path file;
  private @Nullable RecordingWriter writer;
  private volatile Recording recording;
  private StepDiffer differ = new StepDiffer();
  private boolean hasStatements;
  private long bytes;

  /**
   * @param file none to keep the recording in memory only
   * @param onFull runs once the recording can take no more steps
   */
  public Recorder(
      String program, @Nullable Path file, Consumer<String> reportProblem, Runnable onFull) {
    this.onFull = onFull;
    this.program = program;
    this.file = file;
    this.reportProblem = reportProblem;
    recording = new Recording(program);
  }

  Recording recording() {
    return recording;
  }

  /** Whether it has grown as large as can be opened again, and takes no more steps. */
  private boolean isFull() {
    return bytes > JsonLines.MOST_BYTES;
  }

  void add(StepSnapshot snapshot, @Nullable String output, @Nullable String errors) {
    if (isFull()) {
      return;
    }
    Step step = differ.next(snapshot, snapshot.sources(), output, errors);
    Rewound rewound = copies.take(recording, step.keep() + step.frames().size(), snapshot.frames());
    append(step.after(rewound));
    recording.notePaths(snapshot.sources());
    hasStatements |= snapshot.continuous();
    if (!hasStatements && file == null) {
      stops.add(new Taken(snapshot, output, errors, rewound));
      if (stops.size() >= 2 * STOPS_KEPT) {
        forgetOldStops();
      }
    }
  }

  void keptAtStop(int copy, boolean isStep) {
    copies.keptAtStop(copy, recording.size(), isStep);
  }

  void revived(int copy) {
    copies.revived(copy);
  }

  /** Makes the steps so far safe in the file. */
  void flush() {
    try {
      if (writer != null) {
        writer.flush();
      }
    } catch (IOException e) {
      abandonFile(e);
    }
  }

  /** The run is over. This is what it wrote after its last step. */
  void finish(@Nullable String output, @Nullable String errors) {
    int size = recording.size();
    boolean hasEnd = size > 0 && recording.moment(size - 1).step().reason() == StopInfo.Reason.END;
    if (size > 0 && !isFull() && (!hasEnd || output != null || errors != null)) {
      append(Step.end(output, errors));
    } else if (size == 0 && file != null) {
      reportProblem.accept("No statement ran, so " + file + " was not written.");
    }
    try (RecordingWriter open = writer) {
      if (open != null && !isFull()) {
        open.finish();
      }
    } catch (IOException e) {
      abandonFile(e);
    }
    writer = null;
    file = null;
  }

  private void append(Step step) {
    byte[] line = RecordingFormat.line(step);
    bytes += line.length;
    if (isFull()) {
      recording.markCutShort();
      reportProblem.accept(
          "The recording is full, after " + recording.size() + " steps. The program runs on.");
      onFull.run();
      return;
    }
    recording.append(step);
    try {
      if (writer == null && file != null) {
        writer = new RecordingWriter(file, program);
      }
      if (writer != null) {
        writer.write(line);
      }
    } catch (IOException e) {
      abandonFile(e);
    }
  }

  private void abandonFile(IOException cause) {
    try (RecordingWriter broken = writer) {
      reportProblem.accept(
          RecordingWriter.failure(requireNonNull(file), cause).getMessage()
              + (broken == null ? "" : " It will open up to its last whole step."));
    } catch (IOException again) {
      // The user has just been told.
    }
    writer = null;
    file = null;
  }

  private void forgetOldStops() {
    StringBuilder output = new StringBuilder();
    StringBuilder errors = new StringBuilder();
    for (Taken old : stops.subList(0, STOPS_KEPT + 1)) {
      output.append(requireNonNullElse(old.output, ""));
      errors.append(requireNonNullElse(old.errors, ""));
      old.snapshot.sources().forEach(source -> sources.put(source.origin().file(), source));
    }
    stops.subList(0, STOPS_KEPT).clear();
    stops.set(0, new Taken(stops.get(0).snapshot, output.toString(), errors.toString(), null));
    stops.replaceAll(stop -> stop.without(STOPS_KEPT));
    copies.forget(STOPS_KEPT);
    Recording recent = new Recording(program);
    differ = new StepDiffer();
    for (Taken stop : stops) {
      List<Source> texts = new ArrayList<>(recent.size() == 0 ? sources.values() : List.of());
      texts.addAll(stop.snapshot.sources());
      recent.append(
          differ.next(stop.snapshot, texts, stop.output, stop.errors).after(stop.rewound));
      recent.notePaths(texts);
    }
    recent.classes.putAll(recording.classes);
    recording = recent;
    bytes = 0;
  }
}
