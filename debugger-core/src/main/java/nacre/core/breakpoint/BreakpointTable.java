package nacre.core.breakpoint;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import nacre.protocol.data.Site;

/** Breakpoints by id and by site, so that finding one takes no longer among thousands. */
public final class BreakpointTable {
  private final Map<Integer, Breakpoint> byId = new LinkedHashMap<>();
  private final Map<Site, Set<Integer>> bySite = new HashMap<>();
  private long moves;

  public List<Breakpoint> all() {
    return List.copyOf(byId.values());
  }

  public Optional<Breakpoint> withId(int id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** As {@link Breakpoints#at}. */
  public List<Breakpoint> at(Site site) {
    return bySite.getOrDefault(site, Set.of()).stream().flatMap(id -> withId(id).stream()).toList();
  }

  /** As {@link Breakpoints#moves}. */
  public long moves() {
    return moves;
  }

  /** Adds one, or replaces the one that has its id. */
  public void put(Breakpoint breakpoint) {
    Breakpoint old = byId.put(breakpoint.id(), breakpoint);
    if (old != null) {
      unindex(old);
      if (!old.sites().equals(breakpoint.sites())
          || !old.rule().equals(breakpoint.rule())
          || !Objects.equals(old.placement().problem(), breakpoint.placement().problem())) {
        moves++;
      }
    }
    for (Site site : breakpoint.sites()) {
      bySite.computeIfAbsent(site, first -> new TreeSet<>()).add(breakpoint.id());
    }
  }

  /** Returns whether it was there. */
  public boolean remove(int id) {
    Breakpoint old = byId.remove(id);
    if (old != null) {
      unindex(old);
      moves++;
    }
    return old != null;
  }

  private void unindex(Breakpoint breakpoint) {
    for (Site site : breakpoint.sites()) {
      Set<Integer> ids = bySite.get(site);
      if (ids != null && ids.remove(breakpoint.id()) && ids.isEmpty()) {
        bySite.remove(site);
      }
    }
  }
}
