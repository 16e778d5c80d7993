package nacre.core.heap;

import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Watch;
import nacre.core.session.Session;
import nacre.core.session.Stop;
import nacre.core.value.PerlText;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Site;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;

/**
 * Stops that follow an object, whatever names it goes by. They are ordinary breakpoints and
 * watches, and those about one object are deleted when its program ends.
 */
public final class ObjectStops {

  private final Session session;

  public ObjectStops(Session session) {
    this.session = session;
  }

  /** Stops at each {@code bless} into a class or one that inherits from it; any, if it is empty. */
  public Breakpoint atBless(String className) {
    return add(Site.of(Site.Kind.BLESS, className));
  }

  /** Stops at the statement after a referent is freed. */
  public Breakpoint atDestroy(Stop stop, long id) {
    return add(Site.of(Site.Kind.DESTROY, Long.toString(Heap.of(stop).number(id))));
  }

  /** Stops when a key, an index or a field that is kept outside the referent changes. */
  public Watch atChange(Stop stop, long id, String field) {
    String perl = pathTo(stop, id, field);
    return session.watches().all().stream()
        .filter(watch -> watch.perl().equals(perl))
        .findFirst()
        .orElseGet(() -> session.watches().add(perl, stop.target().orElse(null), 0));
  }

  private static String pathTo(Stop stop, long id, String field) {
    HeapQuery.Home home = stop.ask(new HeapQuery.FieldHome(id, field));
    if (home.number() != 0) {
      String holder = Instance.nameOf(home.number());
      return home.key() != null
          ? holder + PerlText.keySubscript(home.key())
          : HeapText.sigil(String.valueOf(home.type())) + "{" + holder + " || return}";
    }
    Referent referent = stop.state().slots(id, 0, 0, 0).referent();
    String name = Instance.nameOf(Heap.of(stop).number(id));
    if (referent.tiedTo() != null) {
      throw new DebugException(
          DebugException.Code.INVALID,
          "That is tied, so reading it runs code. Watch a field of the object behind the tie.");
    } else if (referent.type().equals("HASH")) {
      return name + PerlText.keySubscript(field);
    } else if (referent.type().equals("ARRAY") && field.matches("-?(0|[1-9]\\d{0,8})")) {
      return name + "[" + field + "]";
    }
    throw new DebugException(
        DebugException.Code.INVALID, referent.plainName() + " has no field " + field + ".");
  }

  private Breakpoint add(Site site) {
    return session.breakpoints().all().stream()
        .filter(known -> known.rule().site().equals(site))
        .findFirst()
        .orElseGet(
            () ->
                session
                    .breakpoints()
                    .add(BreakpointRule.at(site).onlyOnce(site.kind() == Site.Kind.DESTROY)));
  }
}
