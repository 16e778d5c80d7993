package nacre.cli.dap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Site;
import org.eclipse.lsp4j.debug.Breakpoint;
import org.eclipse.lsp4j.debug.BreakpointEventArguments;
import org.eclipse.lsp4j.debug.BreakpointEventArgumentsReason;
import org.eclipse.lsp4j.debug.BreakpointNotVerifiedReason;
import org.jspecify.annotations.Nullable;

/**
 * The editor's breakpoints. It replaces a whole set at a time, and may do so before there is a
 * session, so they are kept here under ids of their own.
 */
final class BreakpointSets {
  /**
   * One breakpoint as the editor asks for it.
   *
   * @param problem why it makes no sense, if it does not
   */
  record Wish(BreakpointRule rule, @Nullable String problem) {}

  private static final class Entry {
    final int id;
    final Wish wish;
    @Nullable Integer inSession;
    @Nullable String refusal;
    Breakpoint told = new Breakpoint();

    Entry(int id, Wish wish) {
      this.id = id;
      this.wish = wish;
    }
  }

  private final Client client;
  private final Debuggee debuggee;
  private final Map<String, List<Entry>> sets = new LinkedHashMap<>();
  private final Map<Integer, Entry> bySessionId = new HashMap<>();
  private long movesReported = -1;
  private boolean live;
  private int lastId;

  BreakpointSets(Client client, Debuggee debuggee) {
    this.client = client;
    this.debuggee = debuggee;
  }

  /** Those that were in the set before stay as they are, with their counts of hits. */
  Breakpoint[] replace(String set, List<Wish> wishes) {
    Map<Wish, Deque<Entry>> old = new HashMap<>();
    for (Entry entry : sets.getOrDefault(set, List.of())) {
      old.computeIfAbsent(entry.wish, first -> new ArrayDeque<>()).add(entry);
    }
    List<Entry> entries = new ArrayList<>();
    for (Wish wish : wishes) {
      Optional<Entry> kept = Optional.ofNullable(old.get(wish)).map(Deque::poll);
      entries.add(kept.orElseGet(() -> new Entry(nextId(), wish)));
    }
    sets.put(set, entries);
    entries.stream().filter(entry -> entry.inSession == null).forEach(this::add);
    for (Entry gone : old.values().stream().flatMap(Deque::stream).toList()) {
      if (gone.inSession != null) {
        bySessionId.remove(gone.inSession);
        debuggee.session().breakpoints().remove(gone.inSession);
      }
    }
    entries.forEach(entry -> entry.told = describe(entry));
    return entries.stream().map(entry -> entry.told).toArray(Breakpoint[]::new);
  }

  /** Gives them all to a new session, unless that is only to run the program. */
  void moveTo(boolean debugging) {
    live = debugging;
    bySessionId.clear();
    all().forEach(entry -> entry.inSession = null);
    renew();
  }

  /** Before another run, puts back those that the last one refused or used up. */
  void renew() {
    all().filter(entry -> placed(entry).isEmpty()).forEach(this::add);
  }

  /** Tells the editor of each that has been placed, moved or refused since it last heard. */
  void report() {
    long moves = debuggee.session().breakpoints().moves();
    if (moves == movesReported) {
      return;
    }
    movesReported = moves;
    for (Entry entry : all().toList()) {
      Breakpoint now = describe(entry);
      if (!now.equals(entry.told)) {
        entry.told = now;
        BreakpointEventArguments event = new BreakpointEventArguments();
        event.setReason(BreakpointEventArgumentsReason.CHANGED);
        event.setBreakpoint(now);
        client.connection.event("breakpoint", event);
      }
    }
  }

  int nextId() {
    return ++lastId;
  }

  Stream<Integer> idsOf(List<Integer> inSession) {
    return among(inSession).map(entry -> entry.id);
  }

  boolean isOnSub(List<Integer> inSession) {
    return among(inSession).anyMatch(entry -> entry.wish.rule.site().kind() == Site.Kind.SUB);
  }

  private Stream<Entry> all() {
    return sets.values().stream().flatMap(List::stream);
  }

  private Stream<Entry> among(List<Integer> inSession) {
    return inSession.stream().flatMap(id -> Stream.ofNullable(bySessionId.get(id)));
  }

  private void add(Entry entry) {
    movesReported = -1;
    bySessionId.remove(entry.inSession);
    entry.inSession = null;
    entry.refusal = entry.wish.problem;
    if (live && entry.refusal == null) {
      try {
        entry.inSession = debuggee.session().breakpoints().add(entry.wish.rule).id();
        bySessionId.put(entry.inSession, entry);
      } catch (DebugException e) {
        entry.refusal = e.getMessage();
      }
    }
  }

  private Optional<Placement> placed(Entry entry) {
    return Optional.ofNullable(entry.inSession)
        .flatMap(id -> debuggee.current().flatMap(session -> session.breakpoints().withId(id)))
        .map(each -> each.placement());
  }

  private Breakpoint describe(Entry entry) {
    Site site = entry.wish.rule.site();
    Placement placement = placed(entry).orElse(null);
    boolean found = placement != null && placement.file() != null;
    if (entry.inSession != null && placement == null) {
      // It worked once, as asked, or was deleted in the console.
      return entry.told;
    }
    String problem = placement == null ? entry.refusal : placement.problem();
    boolean waits = !found && (site.kind() == Site.Kind.LINE || site.kind() == Site.Kind.SUB);
    Breakpoint shown = new Breakpoint();
    shown.setId(entry.id);
    shown.setVerified(problem == null && !waits);
    if (problem != null) {
      shown.setReason(BreakpointNotVerifiedReason.FAILED);
      shown.setMessage(problem);
    } else if (waits) {
      shown.setReason(BreakpointNotVerifiedReason.PENDING);
      shown.setMessage("Perl has not loaded this yet.");
    }
    if (site.kind() == Site.Kind.LINE) {
      shown.setLine(client.lineOut(placement != null && found ? placement.line() : site.line()));
    }
    return shown;
  }
}
