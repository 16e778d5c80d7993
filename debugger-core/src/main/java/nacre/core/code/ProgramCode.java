package nacre.core.code;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Location;
import nacre.protocol.data.SourceFile;

/** The statements of a program. It reads each file once, and is for one thread. */
public final class ProgramCode {
  /** Reading every file of a large application would hold up the stop. */
  private static final int MOST_FILES = 40;

  private final ProgramState state;
  private final int mostFiles;
  private final Map<String, List<Statement>> files = new HashMap<>();
  private final List<String> ownFiles = new ArrayList<>();

  public ProgramCode(ProgramState state) {
    this(state, MOST_FILES);
  }

  /** For a reader that cannot wait for as many files. Those on the stack come first. */
  public ProgramCode(ProgramState state, int mostFiles) {
    this.mostFiles = mostFiles;
    this.state = state;
  }

  /** Those of a file, sub by sub, each before those inside it. */
  public List<Statement> in(String file) {
    return files.computeIfAbsent(file, this::read);
  }

  /** Whether {@link #own} has all of the user's files. */
  public boolean isWhole() {
    return ownFiles().size() <= mostFiles;
  }

  /** Those of the user's own files, or of the first of them in a large program. */
  public Stream<Statement> own() {
    return ownFiles().stream().limit(mostFiles).flatMap(file -> in(file).stream());
  }

  /** Those that begin on a place's line, in its sub. */
  public List<Statement> at(Location place) {
    String sub = place.sub();
    boolean isAnonymous = sub != null && sub.contains("__ANON__");
    List<Statement> onLine =
        in(place.file()).stream().filter(each -> each.line() == place.line()).toList();
    List<Statement> inSub =
        onLine.stream()
            .filter(each -> each.isInAnonymousSub() == isAnonymous)
            .filter(each -> isAnonymous || Objects.equals(each.tree().sub(), sub))
            .toList();
    return inSub.isEmpty() ? onLine : inSub;
  }

  /** Those of one of the user's named subs. */
  public List<Statement> ofSub(String fullName) {
    return own().filter(each -> fullName.equals(each.tree().sub())).toList();
  }

  /** One of the user's named subs, unless it is empty. */
  public Optional<CodeTree> sub(String fullName) {
    return ofSub(fullName).stream().findFirst().map(Statement::tree);
  }

  private List<String> ownFiles() {
    if (ownFiles.isEmpty()) {
      state.files().stream()
          .filter(file -> !file.library())
          .map(SourceFile::file)
          .forEach(ownFiles::add);
      if (ownFiles.size() > mostFiles) {
        List<String> running =
            state.stack(0, mostFiles).frames().stream()
                .map(frame -> frame.location().file())
                .toList();
        ownFiles.sort(Comparator.comparing(file -> !running.contains(file)));
      }
    }
    return ownFiles;
  }

  private List<Statement> read(String file) {
    List<Statement> found = new ArrayList<>();
    for (CodeTree tree : state.code(file)) {
      collect(new Statement(file, tree, tree.body(), List.of(), tree.body()), found);
    }
    return List.copyOf(found);
  }

  private static void collect(Statement at, List<Statement> found) {
    Expr node = at.expr();
    if (node.is(Expr.Kind.STATEMENT)) {
      found.add(at);
    }
    List<Expr> around = Stream.concat(at.around().stream(), Stream.of(node)).toList();
    Expr body = node.is(Expr.Kind.ANONYMOUS_SUB) ? node.kid(0) : at.body();
    for (Expr kid : node.kids()) {
      if (!kid.kids().isEmpty()) {
        collect(new Statement(at.file(), at.tree(), body, around, kid), found);
      }
    }
  }
}
