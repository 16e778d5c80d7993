package nacre.cli.dap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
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
  record Requested(BreakpointRule rule, @Nullable String problem) {}

  private static final class Entry {
    final int id;
    Requested requested;
    @Nullable Integer inSession;
    @Nullable String refusal;
    Breakpoint told = new Breakpoint();

    Entry(int id, Requested requested) {
      this.id = id;
      this.requested = requested;
    }
  }

  private final Client client;
  private final Debuggee debuggee;
  private final Map<String, List<Entry>> sets = new LinkedHashMap<>();
  private final Map<Integer, Entry> bySessionId = new HashMap<>();
  private final Set<Integer> spent = ConcurrentHashMap.newKeySet();

  /** When the editor last sent each, by its id in the session. Any thread may read this. */
  private final Map<Integer, Long> sentAt = new ConcurrentHashMap<>();

  private long movesReported = -1;
  private boolean live;
  private int lastId;

  BreakpointSets(Client client, Debuggee debuggee) {
    this.client = client;
    this.debuggee = debuggee;
  }

  /** Those that were in the set before stay as they are, with their counts of hits. */
  Breakpoint[] replace(String set, List<Requested> wanted) {
    Map<Requested, Deque<Entry>> old = new HashMap<>();
    for (Entry entry : sets.getOrDefault(set, List.of())) {
      old.computeIfAbsent(entry.requested, first -> new ArrayDeque<>()).add(entry);
    }
    List<Entry> entries = new ArrayList<>();
    for (Requested requested : wanted) {
      Optional<Entry> kept = Optional.ofNullable(old.get(requested)).map(Deque::poll);
      entries.add(kept.orElseGet(() -> new Entry(nextId(), requested)));
    }
    sets.put(set, entries);
    entries.stream()
        .filter(entry -> entry.inSession == null || isDeleted(entry))
        .forEach(this::add);
    for (Entry gone : old.values().stream().flatMap(Deque::stream).toList()) {
      if (gone.inSession != null) {
        bySessionId.remove(gone.inSession);
        sentAt.remove(gone.inSession);
        debuggee.session().breakpoints().remove(gone.inSession);
      }
    }
    entries.forEach(entry -> entry.told = describe(entry));
    entries.stream()
        .filter(entry -> entry.inSession != null)
        .forEach(entry -> sentAt.put(entry.inSession, System.currentTimeMillis()));
    return entries.stream().map(entry -> entry.told).toArray(Breakpoint[]::new);
  }

  /** Gives them all to a new session, unless that is only to run the program. */
  void moveTo(boolean debugging) {
    live = debugging;
    bySessionId.clear();
    spent.clear();
    sentAt.clear();
    all().forEach(entry -> entry.inSession = null);
    renew();
  }

  /** Before another run, puts back those that the last one refused or used up. */
  void renew() {
    all().filter(entry -> placed(entry).isEmpty()).forEach(this::add);
  }

  boolean wasSentSince(int inSession, long millis) {
    return sentAt.getOrDefault(inSession, Long.MIN_VALUE) >= millis;
  }

  /**
   * Takes on the lines that a reload has moved them to, and tries again those that were refused.
   */
  void followReload() {
    all()
        .forEach(
            entry ->
                placed(entry)
                    .ifPresent(
                        now ->
                            entry.requested =
                                new Requested(now.rule(), entry.requested.problem())));
    all().filter(entry -> entry.refusal != null).forEach(this::add);
  }

  /** Notes that the session deletes one because its hit has come. Any thread may call this. */
  void noteSpent(int inSession) {
    spent.add(inSession);
  }

  /** Tells the editor of each that has been placed, changed or deleted since it last heard. */
  void report() {
    long moves = debuggee.session().breakpoints().moves();
    if (moves == movesReported) {
      return;
    }
    movesReported = moves;
    for (List<Entry> set : sets.values()) {
      for (Iterator<Entry> entries = set.iterator(); entries.hasNext(); ) {
        Entry entry = entries.next();
        Breakpoint now = describe(entry);
        // An editor cannot be told to untick an exception filter, which therefore stays in its set.
        if (isDeleted(entry) && isOnCode(entry)) {
          entries.remove();
          bySessionId.remove(entry.inSession);
          reportDeleted(now);
        } else if (!now.equals(entry.told)) {
          entry.told = now;
          tell(BreakpointEventArgumentsReason.CHANGED, now);
        }
      }
    }
  }

  /** Some editors act only on a change, so it is unverified first. */
  void reportDeleted(Breakpoint unverified) {
    tell(BreakpointEventArgumentsReason.CHANGED, unverified);
    tell(BreakpointEventArgumentsReason.REMOVED, unverified);
  }

  int nextId() {
    return ++lastId;
  }

  Stream<Integer> idsOf(List<Integer> inSession) {
    return among(inSession).map(entry -> entry.id);
  }

  boolean isOnSub(List<Integer> inSession) {
    return among(inSession).anyMatch(entry -> entry.requested.rule.site().kind() == Site.Kind.SUB);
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
    entry.refusal = entry.requested.problem;
    if (live && entry.refusal == null) {
      try {
        entry.inSession = debuggee.session().breakpoints().add(entry.requested.rule).id();
        bySessionId.put(entry.inSession, entry);
      } catch (DebugException e) {
        entry.refusal = e.getMessage();
      }
    }
  }

  private void tell(String reason, Breakpoint breakpoint) {
    BreakpointEventArguments event = new BreakpointEventArguments();
    event.setReason(reason);
    event.setBreakpoint(breakpoint);
    client.connection.event("breakpoint", event);
  }

  private Optional<nacre.core.breakpoint.Breakpoint> placed(Entry entry) {
    return Optional.ofNullable(entry.inSession)
        .flatMap(id -> debuggee.current().flatMap(now -> now.session().breakpoints().withId(id)));
  }

  /** Whether a command in the console has deleted it. */
  private boolean isDeleted(Entry entry) {
    return entry.inSession != null && placed(entry).isEmpty() && !spent.contains(entry.inSession);
  }

  private static boolean isOnCode(Entry entry) {
    Site.Kind kind = entry.requested.rule.site().kind();
    return kind == Site.Kind.LINE || kind == Site.Kind.SUB;
  }

  private Breakpoint describe(Entry entry) {
    BreakpointRule asked = entry.requested.rule;
    var actual = placed(entry).orElse(null);
    Breakpoint shown = new Breakpoint();
    shown.setId(entry.id);
    if (asked.site().kind() == Site.Kind.LINE) {
      shown.setLine(
          actual != null && !actual.isPending()
              ? client.lineOut(actual.placement().line())
              : Objects.requireNonNullElse(
                  actual == null && entry.inSession != null ? entry.told.getLine() : null,
                  client.lineOut(asked.site().line())));
    }
    String problem = actual == null ? entry.refusal : actual.placement().problem();
    if (problem != null) {
      shown.setReason(BreakpointNotVerifiedReason.FAILED);
      shown.setMessage(problem);
    } else if (actual == null && entry.inSession != null) {
      shown.setMessage(
          isDeleted(entry)
              ? "It was deleted in the debug console."
              : "Hit "
                  + Math.max(1, asked.fromHit())
                  + " has come, so this is off until the next run.");
    } else if (actual != null && !actual.rule().enabled()) {
      shown.setMessage("It was disabled in the debug console.");
    } else if (actual == null ? isOnCode(entry) : actual.isPending()) {
      shown.setReason(BreakpointNotVerifiedReason.PENDING);
      shown.setMessage("Perl has not loaded this yet.");
    } else {
      shown.setVerified(true);
    }
    return shown;
  }
}
