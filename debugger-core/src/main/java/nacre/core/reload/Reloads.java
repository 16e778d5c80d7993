package nacre.core.reload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import nacre.core.files.Encoding;
import nacre.core.files.SourceText;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.message.Reload;
import org.jspecify.annotations.Nullable;

/** The reloads of one target. */
public final class Reloads {
  private static final String MAIN = "main";
  private static final Instant NACRE_STARTED =
      ProcessHandle.current().info().startInstant().orElse(Instant.EPOCH).minusSeconds(2);

  private final List<Reload.Apply> applied = new CopyOnWriteArrayList<>();

  private Reloads() {}

  public static Reloads of(Target target) {
    return target.attachments().get(Reloads.class, Reloads::new);
  }

  /**
   * Puts the changed subs of a file, or of all files, into the program. Either all take effect or
   * none does.
   */
  public synchronized ReloadReport apply(Stop stop, @Nullable String name) {
    List<String> problems = new ArrayList<>();
    List<FileChange> changes = new ArrayList<>();
    List<Reload.Edit> edits = new ArrayList<>();
    List<String> templates = stop.ask(new Reload.Templates());
    List<String> passed = new ArrayList<>();
    for (String file : name == null ? candidates(stop) : List.of(name)) {
      Source source = stop.ask(new Reload.ReadText(file));
      if (templates.contains(source.origin().file())) {
        templateNote(source).ifPresent(passed::add);
        continue;
      }
      change(stop, source, name != null, problems)
          .ifPresent(
              change -> {
                changes.add(change);
                edits.add(change.edit(isUtf8(source.origin())));
                problems.addAll(change.problems);
              });
    }
    if (!problems.isEmpty()) {
      return ReloadReport.refused(problems);
    } else if (edits.isEmpty()) {
      return new ReloadReport(List.of(), passed, List.of(), List.of(), List.of());
    }
    Reload.Apply request = new Reload.Apply(UUID.randomUUID().toString(), edits);
    Reload.Outcome outcome = stop.ask(request);
    if (!outcome.problems().isEmpty()) {
      return ReloadReport.refused(outcome.problems());
    }
    applied.add(request);
    return report(changes, passed, outcome);
  }

  /**
   * Gives an older copy of the process the reloads that it lacks.
   *
   * @return what there is to tell of those that it could not take
   */
  public List<String> reapply(Function<Reload.Apply, Reload.Outcome> agent) {
    for (Reload.Apply request : applied) {
      List<String> problems = agent.apply(request).problems();
      if (!problems.isEmpty()) {
        return List.of("The program is without a reload here. " + problems.get(0));
      }
    }
    return List.of();
  }

  /** Reading every library's text would take long, and those are seldom edited. */
  private static List<String> candidates(Stop stop) {
    Set<String> unchanged = Set.copyOf(stop.ask(new Reload.UnchangedFiles()));
    return stop.state().files().stream()
        .filter(file -> !unchanged.contains(file.file()))
        .filter(file -> file.path() != null && (!file.library() || isTouched(file.path())))
        .map(SourceFile::file)
        .toList();
  }

  private static boolean isTouched(String path) {
    return Path.of(path).toFile().lastModified() >= NACRE_STARTED.toEpochMilli();
  }

  private static Optional<List<String>> onDisk(SourceFile file) {
    return Optional.ofNullable(file.path()).map(Path::of).flatMap(SourceText::read);
  }

  private static Optional<String> templateNote(Source template) {
    return onDisk(template.origin())
        .filter(disk -> !disk.equals(trimmed(template.lines())))
        .map(
            disk ->
                "Not reloaded: %s. A template changes when its engine compiles it again."
                    .formatted(template.origin().file()));
  }

  private static Optional<FileChange> change(
      Stop stop, Source source, boolean named, List<String> problems) {
    SourceFile origin = source.origin();
    List<String> disk = onDisk(origin).orElse(null);
    if (disk == null) {
      if (named) {
        problems.add(origin.file() + " is not a file that can be read here.");
      }
      return Optional.empty();
    } else if (disk.equals(trimmed(source.lines()))) {
      return Optional.empty();
    }
    FileParts before = new FileParts(origin.file(), MAIN, trimmed(source.lines()));
    String first = firstPackage(stop, origin, before);
    if (!first.equals(MAIN)) {
      before = new FileParts(origin.file(), first, trimmed(source.lines()));
    }
    FileParts after = new FileParts(origin.file(), first, disk);
    boolean isTextLost = after.numbering.hasDirectives && origin.library();
    if (before.lines.equals(after.lines) && !FileChange.hasNewData(before, after)) {
      return Optional.empty();
    } else if (isTextLost || before.unmatched > 0) {
      // Such a file can seem to differ although nobody has edited it.
      if (named || isTouched(String.valueOf(origin.path()))) {
        problems.add(
            isTextLost
                ? origin.file()
                    + " is an installed module with a #line directive, so its old text is lost."
                : "Nacre cannot tell where the subs of %s end, because of the brace on line %d."
                    .formatted(origin.file(), before.unmatched));
      }
      return Optional.empty();
    } else if (after.unmatched > 0) {
      problems.add(
          "syntax error at %s line %d: a brace has no partner, or a quote after it has no end."
              .formatted(origin.file(), after.unmatched));
      return Optional.empty();
    }
    return Optional.of(new FileChange(origin, before, after));
  }

  private static String firstPackage(Stop stop, SourceFile origin, FileParts file) {
    List<Reload.OldSub> subs =
        file.inFirstPackage.stream().map(sub -> new SubText(file, sub).asOld()).toList();
    return subs.isEmpty() ? MAIN : stop.ask(new Reload.FirstPackage(origin.file(), subs));
  }

  /** Without empty lines at the end, as a file is read from the disk. */
  private static List<String> trimmed(List<String> lines) {
    int end = lines.size();
    while (end > 0 && lines.get(end - 1).isEmpty()) {
      end--;
    }
    return lines.subList(0, end);
  }

  private static boolean isUtf8(SourceFile file) {
    try {
      byte[] bytes = Files.readAllBytes(Path.of(String.valueOf(file.path())));
      return !Encoding.of(bytes).charset().equals(ISO_8859_1);
    } catch (IOException gone) {
      return true;
    }
  }

  private static ReloadReport report(
      List<FileChange> changes, List<String> passed, Reload.Outcome outcome) {
    List<String> done = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (FileChange change : changes) {
      List<String> parts = new ArrayList<>();
      if (!change.changed.isEmpty()) {
        parts.add("changed " + ReloadReport.list(change.changed));
      }
      if (!change.added.isEmpty()) {
        parts.add("added " + ReloadReport.list(change.added));
      }
      String file = change.origin.file();
      done.add(
          "Reloaded %s: %s."
              .formatted(file, parts.isEmpty() ? "no sub has changed" : String.join("; ", parts)));
      change.notes.forEach(note -> notes.add(changes.size() > 1 ? file + ": " + note : note));
    }
    done.addAll(passed);
    notes.addAll(outcome.notes());
    return new ReloadReport(
        List.of(),
        done,
        notes,
        outcome.running(),
        changes.stream()
            .map(
                change ->
                    new ReloadReport.File(change.origin, change.after.lines, change.shownLines))
            .toList());
  }
}
