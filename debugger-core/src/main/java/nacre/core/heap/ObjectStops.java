package nacre.core.heap;

import java.util.regex.Pattern;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.breakpoint.Watch;
import nacre.core.session.Session;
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
  private static final Pattern ABOUT_ONE_OBJECT = Pattern.compile("(?s).*\\$DB::object\\{\\d+}.*");

  private final Session session;

  ObjectStops(Session session) {
    this.session = session;
  }

  /** Whether a watch means nothing to another run of the program. */
  public static boolean isAboutOneObject(String perl) {
    return ABOUT_ONE_OBJECT.matcher(perl).matches();
  }

  /** Stops at each {@code bless} into a class or one that inherits from it; any, if it is empty. */
  public Breakpoint atBless(String className) {
    return add(Site.of(Site.Kind.BLESS, className));
  }

  /** Stops at the statement after a referent is freed. */
  public Breakpoint atDestroy(long id) {
    return add(Site.of(Site.Kind.DESTROY, Long.toString(session.heap().number(id))));
  }

  /** Stops when a key, an index or a field that is kept outside the referent changes. */
  public Watch atChange(long id, String field) {
    String perl = pathTo(id, field);
    return session.watches().all().stream()
        .filter(watch -> watch.perl().equals(perl))
        .findFirst()
        .orElseGet(() -> session.watches().add(perl));
  }

  private String pathTo(long id, String field) {
    HeapQuery.Home home = session.ask(new HeapQuery.FieldHome(id, field));
    if (home.number() != 0) {
      String holder = Instance.nameOf(home.number());
      return home.key() != null
          ? holder + PerlText.keySubscript(home.key())
          : HeapText.sigil(String.valueOf(home.type())) + "{" + holder + " || return}";
    }
    Referent referent = session.state().slots(id, 0, 0, 0).referent();
    String name = Instance.nameOf(session.heap().number(id));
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

  static void forgetAll(Session session) {
    session.breakpoints().all().stream()
        .filter(known -> known.rule().site().kind() == Site.Kind.DESTROY)
        .forEach(known -> session.breakpoints().remove(known.id()));
    session.watches().all().stream()
        .filter(watch -> isAboutOneObject(watch.perl()))
        .forEach(watch -> session.watches().remove(watch.id()));
  }
}
