package nacre.core.provenance;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import nacre.core.provenance.Source.Edited;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.Named;
import nacre.core.provenance.Source.OneOf;
import nacre.core.provenance.Source.Several;
import nacre.core.provenance.Source.Stored;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Works out what perl's own functions gave, and what they changed. */
final class Builtins {
  private static final Set<String> INPUT =
      Set.of(
          ("readline getc readdir readlink glob qx stat lstat time tms rand wait waitpid system "
                  + "fork tell eof getppid getlogin")
              .split(" "));
  private static final Set<String> GIVES_LIST =
      Set.of(
          ("split unpack localtime gmtime caller each readline readdir glob qx stat lstat tms "
                  + "eval do getpwnam getpwuid")
              .split(" "));
  private static final Set<String> TAKES_LIST =
      Set.of("join sprintf pack print printf say warn system exec unlink".split(" "));

  private final Evaluator evaluator;
  private final Storage storage;
  private final Execution at;

  Builtins(Evaluator evaluator) {
    this.evaluator = evaluator;
    storage = evaluator.storage;
    at = evaluator.at;
  }

  List<Source> call(Expr expr, boolean isList) {
    Expr first = expr.kid(0);
    if (expr.name().matches("eval|do") && first.is(Expr.Kind.BLOCK)) {
      List<Source> values = evaluator.values(first, isList);
      return expr.name().equals("do") ? values : afterEval(values, isList);
    }
    return switch (expr.name()) {
      case "shift", "pop" -> List.of(take(expr));
      case "push", "unshift" -> List.of(add(expr));
      case "splice" -> evaluator.last(splice(expr), isList);
      case "scalar" -> List.of(evaluator.scalar(first));
      case "bless" -> List.of(bless(expr));
      case "undef" -> List.of(undef(expr));
      case "delete" -> evaluator.last(delete(expr), isList);
      case "exists" -> List.of(exists(expr));
      case "wantarray" -> List.of(evaluator.computed(expr, wantarray(), List.of()));
      case "$#" -> List.of(lastIndex(expr));
      case "lslice" -> evaluator.last(listSlice(expr), isList);
      case "map", "grep", "sort", "reverse", "values", "keys", "each" -> rearrange(expr, isList);
      case "chomp", "chop" -> List.of(trim(expr));
      case "read", "sysread", "recv" -> List.of(fill(expr, 1, "input, read by "));
      case "open", "opendir", "sysopen", "socket", "accept" -> List.of(fill(expr, 0, "opened by "));
      case "die" -> List.of(die(expr));
      default -> Evaluator.some(compute(expr), isList && GIVES_LIST.contains(expr.name()));
    };
  }

  private List<Source> afterEval(List<Source> values, boolean isList) {
    Stored error = storage.errorAfterEval();
    if (error.value() == null || "".equals(Values.key(error.value()))) {
      return values;
    }
    List<Named> operands = List.of(new Named("$@", error));
    Made failed =
        new Made(
            Trail.Kind.COMPUTED, at.hop("the value of an eval that died"), Values.UNDEF, operands);
    return isList ? List.of() : List.of(failed);
  }

  private Made compute(Expr expr) {
    Made made;
    if (TAKES_LIST.contains(expr.name())) {
      List<Named> operands = new ArrayList<>();
      evaluator.list(expr.kids(), operands);
      made = evaluator.computed(expr, null, operands);
    } else {
      made = evaluator.compute(expr, expr.name(), expr.kids());
    }
    return INPUT.contains(expr.name()) || expr.name().startsWith("ft")
        ? new Made(Trail.Kind.INPUT, at.hop("input, from " + at.text(expr)), null, made.operands())
        : made;
  }

  private Source take(Expr expr) {
    Lvalue array = evaluator.locate(expr.kid(0));
    List<Source> items = storage.items(array);
    boolean isShift = expr.name().equals("shift");
    Source none =
        storage.undefined(
            array instanceof Lvalue.Arguments
                ? "no such argument was passed"
                : "taken from " + at.text(expr.kid(0)) + ", which was empty");
    if (items.isEmpty()) {
      return none;
    }
    Source end = items.get(isShift ? 0 : items.size() - 1);
    if (end instanceof Several || storage.isRepeated()) {
      storage.storeAll(array, List.of(new Several(items)));
      return array instanceof Lvalue.Outside outside
          ? outside.origin()
          : new OneOf(Lists.ways(items));
    }
    storage.storeAll(array, items.subList(isShift ? 1 : 0, items.size() - (isShift ? 0 : 1)));
    return end;
  }

  private Source add(Expr expr) {
    Lvalue array = evaluator.locate(expr.kid(0));
    Trail.Hop hop = at.hop(expr.name() + "ed onto " + at.text(expr.kid(0)));
    List<Source> added = Lists.via(hop, evaluator.list(expr.kidsFrom(1)));
    added = storage.isRepeated() ? List.of(new Several(added)) : added;
    List<Source> old =
        array instanceof Lvalue.Outside ? List.of(new Several(List.of())) : storage.items(array);
    storage.storeAll(
        array, expr.name().equals("push") ? Lists.join(old, added) : Lists.join(added, old));
    return evaluator.computed(expr, null, List.of());
  }

  private List<Source> splice(Expr expr) {
    Lvalue array = evaluator.locate(expr.kid(0));
    List<Source> old = storage.items(array);
    Long size = (long) old.size();
    Long offset = expr.kids().size() > 1 ? integer(expr.kid(1)) : Long.valueOf(0);
    Long length = expr.kids().size() > 2 ? integer(expr.kid(2)) : size;
    Trail.Hop hop = at.hop("spliced into " + at.text(expr.kid(0)));
    List<Source> added = Lists.via(hop, evaluator.list(expr.kidsFrom(3)));
    if (offset == null || length == null || !Lists.isCounted(old) || storage.isRepeated()) {
      storage.storeAll(array, List.of(new Several(Lists.join(old, added))));
      return List.of(new Several(old));
    }
    int start = (int) Math.max(0, Math.min(size, offset < 0 ? size + offset : offset));
    int end = (int) Math.max(start, Math.min(size, length < 0 ? size + length : start + length));
    storage.storeAll(
        array, Lists.join(Lists.join(old.subList(0, start), added), old.subList(end, old.size())));
    return old.subList(start, end);
  }

  private @Nullable Long integer(Expr expr) {
    return Values.integer(evaluator.scalar(expr).value());
  }

  private Source bless(Expr expr) {
    Source object = evaluator.scalar(expr.kid(0));
    expr.kidsFrom(1).forEach(evaluator::scalar);
    return Lists.via(at.hop("blessed"), object);
  }

  private Source undef(Expr expr) {
    Source undef = evaluator.made(Trail.Kind.LITERAL, "the literal undef", Values.UNDEF);
    Expr target = expr.kid(0);
    if (target.sigil().equals("$")) {
      evaluator.assignments.store(target, evaluator.locate(target), undef);
    } else if (target.sigil().matches("[@%]")) {
      storage.storeAll(evaluator.locate(target), List.of());
    }
    return undef;
  }

  private List<Source> delete(Expr expr) {
    Expr target = expr.kid(0);
    List<Source> old = new ArrayList<>();
    for (Lvalue slot :
        target.is(Expr.Kind.SLICE) ? evaluator.slots(target) : List.of(evaluator.locate(target))) {
      old.add(storage.read(slot));
      storage.store(slot, evaluator.made(Trail.Kind.LITERAL, "deleted", Values.UNDEF), false);
    }
    return old;
  }

  private Source exists(Expr expr) {
    Value value = storage.exists(evaluator.locate(expr.kid(0))).map(Values::bool).orElse(null);
    return evaluator.computed(expr, value, List.of());
  }

  private Value wantarray() {
    Steps steps = evaluator.steps;
    return switch (steps.call(at.from(), at.depth()).context()) {
      case LIST -> Values.number(1);
      case SCALAR -> Values.number(0);
      case VOID -> Values.UNDEF;
    };
  }

  private Source lastIndex(Expr expr) {
    Long size = storage.size(evaluator.locate(expr.kid(0)));
    return evaluator.computed(expr, size == null ? null : Values.number(size - 1), List.of());
  }

  /** The tree does not say where the subscripts end and the list begins. */
  private List<Source> listSlice(Expr expr) {
    return List.of(new Several(evaluator.list(expr.kidsFrom(1))));
  }

  private List<Source> rearrange(Expr expr, boolean isList) {
    String name = expr.name();
    boolean hasBody =
        name.matches("map|grep") || (name.equals("sort") && expr.kid(0).is(Expr.Kind.BLOCK));
    List<Source> items = evaluator.list(expr.kidsFrom(hasBody ? 1 : 0));
    List<Source> result = List.of(new Several(items));
    if (hasBody) {
      boolean isMap = name.equals("map");
      List<Source> given = evaluator.control.each(expr, "$_", items, expr.kid(0), isMap);
      result = isMap ? given : result;
    } else if (name.equals("reverse") && Lists.isCounted(items)) {
      result = new ArrayList<>(items);
      Collections.reverse(result);
    } else if (name.matches("keys|values") && expr.kid(0).sigil().equals("%")) {
      List<Source> all = Lists.ways(items);
      int side = name.equals("keys") ? 0 : 1;
      boolean isKnown =
          items.size() == 1 && items.get(0) instanceof Several pairs && pairs.isPairs();
      result =
          List.of(
              new Several(
                  IntStream.range(0, all.size())
                      .filter(index -> !isKnown || index % 2 == side)
                      .mapToObj(all::get)
                      .toList()));
    } else if (name.equals("values")) {
      result = items;
    } else if (name.matches("keys|each") && expr.kid(0).sigil().equals("@")) {
      result = Evaluator.some(evaluator.computed(expr, null, List.of()), true);
    }
    if (isList) {
      return result;
    }
    String words = "computed by " + at.text(expr) + ", in scalar context";
    return List.of(evaluator.made(Trail.Kind.COMPUTED, words, null));
  }

  private Source trim(Expr expr) {
    for (Expr target : expr.kids()) {
      Lvalue place = evaluator.locate(target);
      Expr named = target.is(Expr.Kind.ASSIGNMENT) ? target.kid(0) : target;
      Trail.Hop hop = at.hop(expr.name().equals("chomp") ? "chomped" : "chopped");
      if (named.sigil().equals("$")) {
        storage.store(place, new Edited(hop, storage.read(place)), true);
      } else {
        List<Source> items = Lists.ways(storage.items(place));
        storage.storeAll(
            place,
            List.of(
                new Several(items.stream().<Source>map(item -> new Edited(hop, item)).toList())));
      }
    }
    return evaluator.computed(expr, null, List.of());
  }

  /** A function that puts something into one of its arguments. */
  private Source fill(Expr expr, int index, String words) {
    Expr target = expr.kid(index).sigil().equals("*") ? expr.kid(index).kid(0) : expr.kid(index);
    List<Named> operands = new ArrayList<>();
    evaluator.list(expr.kidsFrom(index + 1), operands);
    Made input = new Made(Trail.Kind.INPUT, at.hop(words + at.text(expr)), null, operands);
    if (target.sigil().equals("$")) {
      storage.store(evaluator.locate(target), input, false);
    }
    return input;
  }

  /** Perl adds the place to a message that does not end in a new line. */
  private Source die(Expr expr) {
    List<Named> operands = new ArrayList<>();
    List<Source> values = evaluator.list(expr.kids(), operands);
    Source only = values.size() == 1 ? Lists.any(values) : null;
    String text = only == null ? "" : Values.key(only.value());
    Source thrown =
        only != null && (text == null ? !(only instanceof Made) : text.endsWith("\n"))
            ? Lists.via(at.hop("thrown"), only)
            : new Made(Trail.Kind.COMPUTED, at.hop("thrown by " + at.text(expr)), null, operands);
    storage.store(storage.special("$@"), thrown, false);
    return Lists.NOTHING;
  }
}
