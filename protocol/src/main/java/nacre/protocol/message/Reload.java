package nacre.protocol.message;

import java.util.List;
import nacre.protocol.data.Source;
import org.jspecify.annotations.Nullable;

/**
 * Puts edited subs into a running program. Nacre reads the structure of the old and the new text,
 * and the agent finds what perl has made of the old one. Subs and variables are those that a file
 * has outside any sub, and are known by their indexes in the order of the text.
 */
public final class Reload {
  private Reload() {}

  /** The text that the program has of a file, without looking for its statements. */
  public record ReadText(String file) implements Request<Source> {}

  /** The files that are known to be on the disk just as the program has them. */
  public record UnchangedFiles() implements Request<List<String>> {}

  /**
   * The package that a file begins in. It is that of the code that loaded it, such as a sandbox of
   * Plack's.
   *
   * @param subs those of its text that no {@code package} statement applies to
   */
  public record FirstPackage(String file, List<OldSub> subs) implements Request<String> {}

  /** The files whose text is a template, from which an engine has made Perl. */
  public record Templates() implements Request<List<String>> {}

  /**
   * Applies all the edits, or none.
   *
   * @param id tells it from any other. One that the process has had is ignored
   */
  public record Apply(String id, List<Edit> edits) implements Request<Outcome> {}

  /**
   * One file's change.
   *
   * @param firstPackage as {@link FirstPackage} has given it, which a revived copy was never asked
   * @param utf8 whether the file is in UTF-8, and not Latin-1
   * @param text the new text as far as perl reads. Perl decodes one string much faster than a list
   * @param rest what follows that
   * @param shown its lines as perl numbers them, if either text has a {@code #line} directive
   * @param lineMap for each old line its new number, with spaces between: negative if it has
   *     changed, 0 if it is gone
   * @param uses the file's {@code use} statements that may import subs
   * @param statements the other new code outside subs, which is checked but never run
   */
  public record Edit(
      String file,
      String firstPackage,
      boolean utf8,
      String text,
      String rest,
      @Nullable String shown,
      String lineMap,
      List<OldSub> oldSubs,
      List<Variable> oldVariables,
      List<NewSub> subs,
      List<Variable> variables,
      List<Use> uses,
      List<Code> statements,
      List<Listing> others) {}

  /** The lines that {@code #line} directives give to another file, as in {@link Edit}. */
  public record Listing(String file, String shown, String lineMap) {}

  /**
   * A sub of the old text.
   *
   * @param name its full name; none if it is anonymous
   */
  public record OldSub(@Nullable String name, boolean lexical, List<Span> spans) {}

  /**
   * Some lines as perl numbers them.
   *
   * @param file the name that a {@code #line} directive gives them, unless that is the file's own
   */
  public record Span(@Nullable String file, int first, int last) {}

  /** How a sub stands to the old text. */
  public enum Change {
    SAME,
    /** Only its line numbers differ, so it does no harm to leave it. */
    MOVED,
    CHANGED
  }

  /**
   * A sub of the new text.
   *
   * @param old its index in the old text, or -1
   * @param keyword such as {@code sub}, {@code async method}, {@code fun} or {@code ADJUST}
   * @param code what follows its name; none if it is not to be compiled
   * @param prototype with its parentheses, or empty
   * @param predeclared whether the file declares that prototype ahead of the definition
   * @param signature the offset in its code after the signature's opening parenthesis, or -1
   * @param body the offset after the opening brace
   * @param inner the anonymous subs inside it that stand where some of the old text's stood
   */
  public record NewSub(
      @Nullable String name,
      String label,
      boolean lexical,
      int old,
      Change change,
      String keyword,
      String prototype,
      boolean predeclared,
      Span span,
      int signature,
      int body,
      @Nullable Code code,
      List<State> states,
      List<Code> inner) {}

  /**
   * Perl to compile.
   *
   * @param file as in a {@link Span}
   * @param pragmas where to take its pragmas from, best first
   * @param sub the index of the first sub that does not come before it
   */
  public record Code(
      String text,
      @Nullable String file,
      int line,
      String packageName,
      List<Pragmas> pragmas,
      int sub) {}

  /** Those of an old sub, or with -1 none, and then some statements. */
  public record Pragmas(int oldSub, String then) {}

  /** The declaration of a {@code state} variable, and what to write there if it keeps its value. */
  public record State(String name, int offset, int length, String instead) {}

  /**
   * A declaration.
   *
   * @param home the package of one that is declared with {@code our}
   * @param field whether it is a field of a class
   * @param firstSub the first of the subs that are in its scope
   * @param endSub the first after them
   * @param repeats whether it may be a new variable each time, as in a loop
   * @param old its index in the old text, or -1
   * @param initial Perl without effects that makes a reference to such a variable, if that is all
   *     that the code outside subs does with it
   */
  public record Variable(
      String name,
      @Nullable String home,
      boolean field,
      int firstSub,
      int endSub,
      boolean repeats,
      int old,
      @Nullable Code initial) {}

  /**
   * A {@code use} statement.
   *
   * @param added whether the old text does not have it
   */
  public record Use(String module, Code code, boolean added) {}

  /**
   * What became of a reload.
   *
   * @param problems why nothing was changed; empty if the edits were applied
   * @param notes what the user should know besides
   * @param running the calls that go on with an old body, innermost first
   */
  public record Outcome(List<String> problems, List<String> notes, List<OldCall> running) {}

  /** A frame, and the sub that it is a call of. */
  public record OldCall(int frame, String label) {}
}
