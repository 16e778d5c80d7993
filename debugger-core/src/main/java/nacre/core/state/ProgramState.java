package nacre.core.state;

import java.util.List;
import java.util.Map;
import nacre.protocol.data.ClassOutline;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Limits;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Variable;

/**
 * A program at one moment, as panes and commands read it. Reading runs none of its code. Referent
 * ids are good until the program runs again.
 */
public interface ProgramState {
  /** A run of frames, from the innermost. */
  StackPage stack(int start, int count);

  /** The lexicals in scope in a frame, innermost declaration first. */
  List<Variable> lexicals(int frame);

  /** A frame's {@code @_}, and {@code $_}, {@code $@}, {@code $!} and the captures. */
  List<Variable> specials(int frame);

  /** A page of one referent, with strings cut to {@code textLength} characters. */
  Contents slots(long id, long start, int count, int textLength);

  /**
   * The roots and what they lead to, by id in breadth-first order. A referent that the limits left
   * out is absent.
   */
  Map<Long, Contents> explore(List<Long> roots, Limits limits);

  List<PackageSummary> packages();

  List<Symbol> symbols(String packageName);

  /** An outline of each class, in the same order. */
  List<ClassOutline> classes(List<String> names);

  List<SourceFile> files();

  /** The text that perl compiled. A file that was read once can be read while the program runs. */
  Source source(String file);

  List<SubPlace> subs();

  /**
   * The expression trees of a file: its top level, if perl still has that, and its named subs. A
   * recording has them for the user's own files, unless it is an old one or of stops alone. A
   * snapshot has those of the user's files that are on the stack.
   */
  default List<CodeTree> code(String file) {
    return List.of();
  }
}
