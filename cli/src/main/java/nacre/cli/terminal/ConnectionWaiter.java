package nacre.cli.terminal;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import nacre.core.command.Console.Style;
import nacre.core.launch.AttachInstructions;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.system.Threads;

/** The terminal's wait for programs to connect, and the ways out of it. */
final class ConnectionWaiter {
  private static final int INTERRUPTED = 130;

  /** So many times Ctrl-C leaves a program that will not pause. */
  private static final int INSISTENT = 3;

  private final Session session;
  private final TerminalOutput screen;
  private final Runnable quit;
  private final AtomicInteger interrupts = new AtomicInteger();
  private volatile BooleanSupplier nextIsQuit = () -> false;
  private final boolean attended;
  private volatile boolean anyStopped;
  private volatile int status;
  private boolean stoppedSinceWait;

  /**
   * @param attended whether a person is there to be given a prompt
   */
  ConnectionWaiter(Session session, TerminalOutput screen, boolean attended, Runnable quit) {
    this.session = session;
    this.screen = screen;
    this.attended = attended;
    this.quit = quit;
    session.subscribe(this::follow);
  }

  /** Prints the settings where a script can read them. */
  void begin(AttachInstructions attachInstructions) {
    System.out.print(attachInstructions.text());
    System.out.flush();
    screen.logOnly(attachInstructions.text());
    screen.write(Style.NOTE, "Waiting for a program. Ctrl-C ends the wait.\n");
  }

  /** Commands from a file or pipe may have nothing left to wait for. The test may take a while. */
  void leaveWhen(BooleanSupplier test) {
    nextIsQuit = test;
  }

  /** Takes Ctrl-C, and says whether that was the end. */
  boolean interrupt() {
    boolean leaves =
        session.status() instanceof Status.Running
            && (session.targets().isEmpty()
                ? !(attended && anyStopped)
                : interrupts.incrementAndGet() >= INSISTENT);
    if (leaves) {
      status = INTERRUPTED;
      leave();
    }
    return leaves;
  }

  /** What Nacre is to exit with. */
  int status() {
    return status;
  }

  private void follow(SessionEvent event) {
    if (event instanceof SessionEvent.StatusChanged changed) {
      interrupts.set(0);
      stoppedSinceWait |= changed.status() instanceof Status.Stopped;
      anyStopped |= stoppedSinceWait;
      if (changed.status() instanceof Status.Idle && session.attachInstructions().isPresent()) {
        screen.write(Style.NOTE, "No program is connected. Use c to wait for one, or q to quit.\n");
      }
    } else if (event instanceof SessionEvent.TargetsChanged && stoppedSinceWait && isWaiting()) {
      stoppedSinceWait = false;
      if (attended) {
        screen.write(Style.NOTE, "Waiting for the next program. Ctrl-C gives the prompt.\n");
      } else {
        Threads.start("vigil", this::leaveIfDone);
      }
    }
  }

  private void leaveIfDone() {
    if (nextIsQuit.getAsBoolean() && isWaiting()) {
      leave();
    }
  }

  private boolean isWaiting() {
    return session.targets().isEmpty() && session.status() instanceof Status.Running;
  }

  private void leave() {
    quit.run();
    session.terminate();
  }
}
