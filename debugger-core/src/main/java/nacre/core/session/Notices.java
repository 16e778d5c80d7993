package nacre.core.session;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import nacre.core.link.AgentLink;
import nacre.core.link.Threads;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;
import nacre.protocol.wire.Codec;
import org.jspecify.annotations.Nullable;

/** Turns what the agents of one run say into targets, statuses and events. */
final class Notices implements AgentLink.Listener {
  /** A forked child that has not yet called the agent keeps its parent's link from closing. */
  private static final Duration LAST_WORDS = Duration.ofMillis(500);

  /** The first target, which is the process that was started. */
  final CompletableFuture<Peer> first = new CompletableFuture<>();

  /** Done once the end of that process has been told. */
  final CompletableFuture<Boolean> over = new CompletableFuture<>();

  private final CompletableFuture<Boolean> firstLinkClosed = new CompletableFuture<>();
  private final Peers peers;
  private final Events events;
  private final BreakpointBook breakpoints;
  private final Consumer<AgentLink> brief;
  private final Runnable onSelectedChange;
  private boolean ran;
  private boolean retired;

  /**
   * @param brief tells a new target the settings, breakpoints and watches
   * @param onSelectedChange tells listeners the status of the selected target
   */
  Notices(
      Peers peers,
      Events events,
      BreakpointBook breakpoints,
      Consumer<AgentLink> brief,
      Runnable onSelectedChange) {
    this.peers = peers;
    this.events = events;
    this.breakpoints = breakpoints;
    this.brief = brief;
    this.onSelectedChange = onSelectedChange;
  }

  /** From now on a newcomer belongs to no run, and is turned away. */
  void retire() {
    synchronized (peers) {
      retired = true;
    }
  }

  @Override
  public void notice(AgentLink link, Notice notice) {
    if (notice instanceof Notice.Hello hello) {
      greet(link, hello);
    } else {
      events.later(() -> peers.on(link).ifPresent(peer -> take(peer, notice)));
    }
  }

  @Override
  public void closed(AgentLink link, @Nullable String fault) {
    events.later(() -> peers.on(link).ifPresent(peer -> lose(peer, fault)));
    if (peers.on(link).filter(this::isFirst).isPresent()) {
      firstLinkClosed.complete(true);
    }
  }

  /** The process that was started has ended. This waits for what its agent said last. */
  void exited(int code) {
    if (first.isDone()) {
      Threads.await(firstLinkClosed, LAST_WORDS);
    }
    events.later(
        () -> {
          if (first.isDone()) {
            change(first.join(), new Status.Exited(code, ran));
          }
          over.complete(true);
        });
  }

  private void greet(AgentLink link, Notice.Hello hello) {
    synchronized (peers) {
      if (retired || hello.protocol() != Codec.VERSION) {
        link.close();
        return;
      }
      Peer peer = peers.join(hello.interpreter(), link);
      first.complete(peer);
      brief.accept(link);
      link.tell(new Control.Begin());
    }
    events.post(new SessionEvent.TargetsChanged());
  }

  private void take(Peer peer, Notice notice) {
    if (notice instanceof Notice.Stopped stopped) {
      peer.state.noteEdition(stopped.edition());
      change(peer, new Status.Stopped(stopped.stop()));
    } else if (notice instanceof Notice.Placed placed) {
      breakpoints.placed(placed.placement());
    } else if (notice instanceof Notice.Began) {
      ran = true;
    } else if (notice instanceof Notice.Waiting) {
      peer.link().tell(new Control.Proceed());
    } else {
      events.tell(new SessionEvent.Reported(notice));
    }
  }

  /** The first target lasts as long as its process, which may have called exec. */
  private void lose(Peer peer, @Nullable String fault) {
    if (fault != null) {
      String text = "The link to perl was dropped after " + fault + ".";
      events.tell(new SessionEvent.Reported(new Notice.Logged(text)));
    }
    if (!isFirst(peer)) {
      boolean wasSelected = peers.isSelected(peer);
      peers.leave(peer);
      tell(wasSelected);
    } else if (peer.status() instanceof Status.Stopped) {
      change(peer, new Status.Running());
    }
  }

  private boolean isFirst(Peer peer) {
    return first.isDone() && first.join().equals(peer);
  }

  private void change(Peer peer, Status status) {
    peers.change(peer, status);
    tell(peers.isSelected(peer));
  }

  private void tell(boolean selectedChanged) {
    if (selectedChanged) {
      onSelectedChange.run();
    }
    events.tell(new SessionEvent.TargetsChanged());
  }
}
