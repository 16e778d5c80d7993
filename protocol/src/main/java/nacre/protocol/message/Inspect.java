package nacre.protocol.message;

import java.util.List;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.FileLexical;
import nacre.protocol.data.Limits;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.StatementCalls;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Variable;

/** Requests that read a stopped program. Only {@link Evaluate} can run its code. */
public final class Inspect {
  private Inspect() {}

  /** A run of frames, from the innermost. */
  public record Stack(int start, int count) implements Request<StackPage> {}

  /** The lexicals in scope in a frame, innermost declaration first. */
  public record Lexicals(int frame) implements Request<List<Variable>> {}

  /** The variables that were declared at the prompt. One that the frame's own hides is shadowed. */
  public record PromptVariables(int frame) implements Request<List<Variable>> {}

  /** Whether perl would accept some Perl in a frame. None of it is run or defined. */
  public record WouldCompile(int frame, String perl) implements Request<Boolean> {}

  /** A frame's {@code @_}, and {@code $_}, {@code $@}, {@code $!} and the captures. */
  public record Specials(int frame) implements Request<List<Variable>> {}

  /** The calls of the statement that is about to run. */
  public record CallsHere() implements Request<StatementCalls> {}

  /** A page of one referent. */
  public record Slots(long id, long start, int count, int textLength)
      implements Request<Contents> {}

  /** The roots and what they lead to, breadth first and each referent once. */
  public record Explore(List<Long> roots, Limits limits) implements Request<List<Contents>> {}

  /** Every package but the agent's own. */
  public record Packages() implements Request<List<PackageSummary>> {}

  /** One symbol table, sorted by name. A package that does not exist has no symbols. */
  public record Symbols(String packageName) implements Request<List<Symbol>> {}

  /** An outline of each class, in the same order. */
  public record ClassOutlines(List<String> names) implements Request<List<ClassOutline>> {}

  /** The file-level lexicals that the subs of some packages hold, by file and name. */
  public record FileLexicals(List<String> packages) implements Request<List<FileLexical>> {}

  /** The files and evals whose source perl has kept. */
  public record SourceFiles() implements Request.AnyTime<List<SourceFile>> {}

  /** The source of a loaded file, however its path is spelt. */
  public record ReadSource(String file) implements Request.AnyTime<Source> {}

  /** The expression trees of a loaded file. */
  public record ReadCode(String file) implements Request<List<CodeTree>> {}

  /** Every named sub written in Perl, sorted by name. */
  public record Subs() implements Request<List<SubPlace>> {}

  /**
   * Runs Perl in a frame, with its lexicals, package, pragmas and {@code @_}.
   *
   * @param mayStop whether breakpoints work in what it calls; it fails as SUSPENDED at the first
   *     stop
   * @param keeps whether the variables that it declares last, as those typed at a prompt do
   */
  public record Evaluate(int frame, String perl, Mode mode, boolean mayStop, boolean keeps)
      implements Request<Evaluation> {
    public Evaluate(int frame, String perl, Mode mode) {
      this(frame, perl, mode, false, false);
    }

    /** What the result is wanted for. */
    public enum Mode {
      /** Values, in list context. */
      LIST,
      /**
       * Like {@link #LIST}, for Perl whose variables may be out of scope, as a watch's are. It then
       * fails with perl's "Global symbol" message, and makes no package variable.
       */
      WATCH,
      /** One value, in scalar context. */
      SCALAR,
      /** Text, as {@code print} would write it. Overloaded operators run. */
      PRINT,
      /** Nothing: a statement, run for what it changes. */
      STATEMENT,
      /**
       * The value of a variable or a path of literal keys such as {@code $o->{k}[0]}, found without
       * running code or creating anything. Other Perl gives an error.
       */
      PATH
    }
  }
}
