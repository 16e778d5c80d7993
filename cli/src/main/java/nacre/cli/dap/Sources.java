package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import nacre.core.session.Stop;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;
import org.eclipse.lsp4j.debug.LoadedSourceEventArguments;
import org.eclipse.lsp4j.debug.LoadedSourceEventArgumentsReason;
import org.eclipse.lsp4j.debug.LoadedSourcesResponse;
import org.eclipse.lsp4j.debug.Source;
import org.eclipse.lsp4j.debug.SourceArguments;
import org.eclipse.lsp4j.debug.SourceResponse;
import org.jspecify.annotations.Nullable;

/** Names perl's files as the editor does, and supplies the text of those that it cannot open. */
final class Sources {
  private record Fetched(int thread, String file) {}

  private final Client client;
  private final Debuggee debuggee;

  /** Perl reports real paths. An editor takes a second spelling for a second file. */
  private final Map<Path, Path> spellings = new HashMap<>();

  private final Map<Fetched, Integer> references = new HashMap<>();
  private final Map<Integer, Fetched> referred = new HashMap<>();
  private final Set<String> listed = new HashSet<>();
  private boolean followed;
  private int lastReference;

  Sources(Client client, Debuggee debuggee) {
    this.client = client;
    this.debuggee = debuggee;
  }

  /** Notes how the editor spells a file, or a folder and what is in it. */
  void spellAs(Path path) {
    try {
      spellings.put(path.toRealPath(), path.toAbsolutePath().normalize());
    } catch (IOException absent) {
      // Then perl will not report it.
    }
  }

  /** Before another run, whose evals have the same names and other texts. */
  void forget() {
    references.clear();
    referred.clear();
  }

  /** The name that perl knows a source by. */
  String nameOf(Source source) {
    Fetched known = referred.get(source.getSourceReference());
    if (known != null) {
      return known.file;
    } else if (source.getPath() == null) {
      return Client.required(source.getName(), "source.path");
    }
    Path path = client.pathIn(source.getPath());
    spellAs(path);
    return path.toString();
  }

  /** The source of a frame. A {@code #line} comment can name one that perl has no text for. */
  Optional<Source> of(int thread, String file) {
    try {
      return Optional.of(describe(thread, debuggee.state(thread).source(file).origin()));
    } catch (DebugException e) {
      if (e.code() != DebugException.Code.NOT_FOUND) {
        throw e;
      }
      return Optional.empty();
    }
  }

  SourceResponse text(SourceArguments request) {
    Source source = request.getSource();
    Fetched known =
        referred.get(
            source != null && source.getSourceReference() != null
                ? source.getSourceReference()
                : Integer.valueOf(request.getSourceReference()));
    if (known == null && (source == null || source.getPath() == null)) {
      throw mistake("That source belonged to an earlier run.");
    }
    List<String> lines =
        known == null
            ? debuggee.selection().state().source(nameOf(source)).lines()
            : debuggee.state(known.thread).source(known.file).lines();
    SourceResponse response = new SourceResponse();
    response.setContent(String.join("\n", lines) + "\n");
    response.setMimeType("text/x-perl");
    return response;
  }

  LoadedSourcesResponse loaded() {
    followed = true;
    List<SourceFile> files =
        debuggee.targets().isEmpty() ? List.of() : debuggee.selection().state().files();
    files.forEach(file -> listed.add(file.file()));
    LoadedSourcesResponse response = new LoadedSourcesResponse();
    response.setSources(
        files.stream().map(file -> describe(debuggee.selected(), file)).toArray(Source[]::new));
    return response;
  }

  /** At a stop, brings up to date an editor that has asked for the list. Others pay nothing. */
  void reportNew(int thread, Stop stop) {
    if (followed) {
      for (SourceFile file : filesAt(stop)) {
        if (listed.add(file.file())) {
          LoadedSourceEventArguments event = new LoadedSourceEventArguments();
          event.setReason(LoadedSourceEventArgumentsReason.NEW);
          event.setSource(describe(thread, file));
          client.connection.event("loadedSource", event);
        }
      }
    }
  }

  private static List<SourceFile> filesAt(Stop stop) {
    try {
      return stop.state().files();
    } catch (DebugException gone) {
      return List.of();
    }
  }

  private Source describe(int thread, SourceFile file) {
    Source source = new Source();
    Path path = file.path() == null ? recordedPath(file.file()) : client.pathIn(file.path());
    if (path != null && Files.isRegularFile(path)) {
      Path spelt = spelt(path);
      source.setName(String.valueOf(spelt.getFileName()));
      source.setPath(client.pathOut(spelt));
    } else {
      Fetched fetched = new Fetched(thread, file.file());
      int reference = references.computeIfAbsent(fetched, first -> ++lastReference);
      referred.put(reference, fetched);
      source.setName(file.file());
      source.setSourceReference(reference);
    }
    return source;
  }

  /** A recording keeps only perl's name for a file. */
  private @Nullable Path recordedPath(String file) {
    try {
      return debuggee.selection().isPast()
          ? debuggee.session().origin().directory().resolve(file).toRealPath()
          : null;
    } catch (IOException | InvalidPathException noFile) {
      return null;
    }
  }

  private Path spelt(Path real) {
    for (Path above = real; above != null; above = above.getParent()) {
      Path spelling = spellings.get(above);
      if (spelling != null) {
        return spelling.resolve(above.relativize(real));
      }
    }
    return real;
  }
}
