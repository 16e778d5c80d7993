package nacre.core.explain.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.core.explain.cause.Nodes;
import nacre.core.explain.cause.Words;
import nacre.core.value.PerlText;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** One node of the program, with what is around it in its statement. */
final class Site {
  private static final Set<String> MODIFIERS =
      Set.of("push", "unshift", "pop", "shift", "splice", "chomp", "chop", "undef", "delete");
  private static final Set<String> FILLERS =
      Set.of("open", "opendir", "sysopen", "read", "sysread", "recv", "pipe", "socket", "tie");
  private static final Set<String> REPEATERS = Set.of("map", "grep", "sort");

  final Run run;
  final Statement statement;
  final Expr node;
  private final @Nullable Site parent;
  private final int index;
  private final List<Site> kids = new ArrayList<>();

  Site(Run run, Statement statement, Expr node, @Nullable Site parent, int index) {
    this.run = run;
    this.statement = statement;
    this.node = node;
    this.parent = parent;
    this.index = index;
    for (Expr kid : node.kids()) {
      Expr own = kid.is(Kind.STATEMENT) ? Expr.of(Kind.OTHER, "") : kid;
      kids.add(new Site(run, statement, own, this, kids.size()));
    }
  }

  /** The statement is its own parent. */
  Site parent() {
    return parent == null ? this : parent;
  }

  /** The nearest node around it that is not a mere list. */
  Site user() {
    return parent().is(Kind.LIST) ? parent().user() : parent();
  }

  int index() {
    return index;
  }

  /** One that is not there is {@code OTHER}. */
  Site kid(int at) {
    return at >= 0 && at < kids.size()
        ? kids.get(at)
        : new Site(run, statement, Expr.of(Kind.OTHER, ""), this, at);
  }

  List<Site> kids() {
    return kids;
  }

  Site lastKid() {
    return kid(kids.size() - 1);
  }

  /** The items of a list, or else the node alone. */
  List<Site> items() {
    return is(Kind.LIST) ? kids : List.of(this);
  }

  /** It and the nodes below it, without those of other statements. */
  Stream<Site> nodes() {
    return Stream.concat(Stream.of(this), kids.stream().flatMap(Site::nodes));
  }

  /** The same with those of the statements in its blocks. */
  Stream<Site> deepNodes() {
    return Stream.concat(
        nodes(),
        node.all()
            .filter(each -> each.is(Kind.STATEMENT) && !Nodes.identical(each, node))
            .flatMap(inner -> run.site(inner).stream())
            .flatMap(Site::nodes));
  }

  /** The nodes around it in its statement, from the inside. */
  Stream<Site> ancestors() {
    return parent == null ? Stream.empty() : Stream.concat(Stream.of(parent), parent.ancestors());
  }

  boolean is(Kind kind) {
    return node.is(kind);
  }

  boolean is(Kind kind, String... names) {
    return node.is(kind) && List.of(names).contains(node.name());
  }

  String name() {
    return node.name();
  }

  /** A variable's or a sub's name, without its sigil and package. */
  String word() {
    return Nodes.word(name());
  }

  boolean isDeclared() {
    return node.has(Flag.DECLARED);
  }

  /** Whether {@code state} declares it, which the tree does not tell from {@code my}. */
  boolean isState() {
    return isDeclared()
        && run.recording.lines(statement.file()).stream()
            .skip(Math.max(0, line() - 1))
            .limit(1)
            .anyMatch(text -> text.matches(".*\\bstate\\s*[$@%].*"));
  }

  boolean isLexical() {
    return is(Kind.VARIABLE) && node.slot() > 0;
  }

  boolean isScalarVariable() {
    return Nodes.isScalarVariable(node);
  }

  boolean isAggregate() {
    return Nodes.isAggregate(node);
  }

  boolean isArray() {
    return isAggregate() && node.sigil().equals("@");
  }

  boolean isPrint() {
    return is(Kind.BUILTIN, "print", "say", "printf");
  }

  boolean isScalarAssignment() {
    return is(Kind.ASSIGNMENT, "=") && !kid(0).is(Kind.LIST);
  }

  boolean isListAssignment() {
    return is(Kind.ASSIGNMENT, "=") && kid(0).is(Kind.LIST);
  }

  boolean isVoid() {
    return node.context() == Context.VOID;
  }

  /** Whether only its truth, or that it is there, matters. */
  boolean isTested() {
    Site outer = parent();
    if (outer.is(Kind.IF) || outer.is(Kind.WHILE) || outer.is(Kind.OPERATOR, "?:")) {
      return index == 0;
    } else if (outer.is(Kind.OPERATOR, "&&", "||", "//")) {
      return index == 0 || outer.isTested();
    }
    return outer.is(Kind.OPERATOR, "!") || outer.is(Kind.BUILTIN, "defined", "exists", "ref");
  }

  /** Whether it becomes a part of some text. */
  boolean isShown() {
    Site outer = parent();
    return outer.is(Kind.INTERPOLATION)
        || outer.is(Kind.OPERATOR, ".")
        || (outer.isPrint() && !(index == 0 && outer.node.has(Flag.HAS_HANDLE)))
        || (outer.is(Kind.BUILTIN, "join") && outer.isShown());
  }

  boolean isCalculated() {
    return parent()
        .is(Kind.OPERATOR, "+", "-", "*", "/", "%", "**", "<", ">", "<=", ">=", "==", "!=", "..");
  }

  /** Whether it is the left side of an assignment, or one of the variables there. */
  boolean isAssigned() {
    return user().is(Kind.ASSIGNMENT) && (parent().is(Kind.LIST) ? parent() : this).index == 0;
  }

  /** Whether this statement changes it, or one of its elements. */
  boolean isModified() {
    Site outer = parent();
    if (index == 0 && isAggregate() && (outer.is(Kind.ELEMENT) || outer.is(Kind.SLICE))) {
      return outer.isModified()
          || (outer.parent().is(Kind.DEREFERENCE) && outer.parent().isModified());
    } else if (outer.is(Kind.DEREFERENCE)) {
      return outer.isModified();
    }
    return isAssigned()
        || outer.is(Kind.OPERATOR, "++", "--")
        || (index == 0 && outer.is(Kind.MATCH, "s", "tr") && !outer.node.has(Flag.COPIES))
        || (index == 0 && outer.is(Kind.BUILTIN) && MODIFIERS.contains(outer.name()));
  }

  /** Whether it may get a value here, if only through a reference or an alias. */
  boolean mayBeWritten() {
    Site outer = user();
    return isModified()
        || outer.is(Kind.REFERENCE)
        || outer.is(Kind.FOREACH)
        || outer.is(Kind.SIGNATURE)
        || (outer.is(Kind.BUILTIN) && FILLERS.contains(outer.name()))
        || (outer.is(Kind.OPERATOR, "?:") && outer.mayBeWritten())
        || ((outer.is(Kind.ELEMENT) || outer.is(Kind.DEREFERENCE))
            && index == 0
            && outer.mayBeWritten());
  }

  /** Whether it runs exactly once, and at once, whenever its statement does. */
  boolean isUnconditional() {
    if (parent == null) {
      return true;
    }
    boolean isSkippable =
        switch (parent.node.kind()) {
          case IF, WHILE -> index > 0;
          case FOREACH -> index != 1;
          case OPERATOR -> index > 0 && parent.is(Kind.OPERATOR, "&&", "||", "//", "?:");
          case ASSIGNMENT -> index > 0 && parent.is(Kind.ASSIGNMENT, "&&=", "||=", "//=");
          case BUILTIN -> index == 0 && REPEATERS.contains(parent.name()) && parent.kids.size() > 1;
          case MATCH -> index > 1;
          case ANONYMOUS_SUB -> true;
          default -> false;
        };
    return !isSkippable && parent.isUnconditional();
  }

  /** The statement of the innermost loop that has it in its body, within its own sub. */
  Optional<Site> loop() {
    List<Expr> around = statement.around();
    for (int at = around.size() - 1; at >= 0 && !around.get(at).is(Kind.ANONYMOUS_SUB); at--) {
      if (Nodes.isLoop(around.get(at))) {
        return run.site(around.get(at));
      }
    }
    return Optional.empty();
  }

  boolean isInside(Site outer) {
    return statement.around().stream().anyMatch(each -> Nodes.identical(each, outer.node))
        || ancestors().anyMatch(outer::equals);
  }

  boolean sharesSubWith(Site other) {
    return Nodes.identical(statement.body(), other.statement.body());
  }

  /** Whether both are written alike, and so name the same variable or element. */
  boolean isLike(Site other) {
    return Nodes.same(node, other.node);
  }

  /** Every mention of this variable, in the order of the source. */
  List<Site> mentions() {
    return run.variables.mentionsOf(this);
  }

  /** The mentions that take its value. */
  Stream<Site> reads() {
    return mentions().stream()
        .filter(each -> !each.isDeclared())
        .filter(each -> !each.isModified() || !each.isResultUnused());
  }

  private boolean isResultUnused() {
    Site change = this;
    while (change.parent().is(Kind.ELEMENT) || change.parent().is(Kind.DEREFERENCE)) {
      change = change.parent();
    }
    return change.user().isVoid() || change.user().parent().is(Kind.STATEMENT);
  }

  /** The first and the latest runs of its statement. */
  List<Execution> executions() {
    return run.executionsOf(statement);
  }

  /** Its value at each of those runs, where the recording has it. */
  Stream<Value> values() {
    return executions().stream().flatMap(each -> each.before(this).stream());
  }

  int line() {
    return Stream.concat(Stream.of(this), ancestors())
        .mapToInt(each -> each.node.line())
        .filter(line -> line > 0)
        .findFirst()
        .orElse(statement.line());
  }

  /** Its line, as it is spoken of at another. */
  String placeFrom(Site other) {
    return Words.place(statement.file(), line(), other.statement.file());
  }

  /** As Perl, without any {@code my}. */
  String perl() {
    return PerlText.oneLine(statement.text(Nodes.plain(node)), 70);
  }

  /** A site among the parts stands for its Perl, and a value for its description. */
  @SuppressWarnings("AnnotateFormatMethod")
  Optional<Mistake> mistake(String format, Object... parts) {
    Object[] words =
        Stream.of(parts)
            .map(part -> part instanceof Site site ? site.perl() : part)
            .map(part -> part instanceof Value value ? Words.describe(value) : part)
            .toArray();
    return Optional.of(
        new Mistake(statement.file(), line(), PerlText.printable(format.formatted(words))));
  }
}
