package nacre.core.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import nacre.core.link.AgentLink;
import nacre.core.session.Blocked;
import nacre.core.system.Signals;
import nacre.core.system.Threads;
import nacre.protocol.data.ProcessInfo;
import nacre.protocol.message.Control;

/**
 * Looks at a perl from outside, through Linux's {@code /proc}. Where the system refuses, or the
 * perl is on another machine, it knows nothing.
 */
final class ProcessProbe {
  /** A loop that sleeps for less than this counts as running. */
  private static final Executor SOON =
      CompletableFuture.delayedExecutor(
          60, TimeUnit.MILLISECONDS, task -> Threads.start("probe", task));

  private static final Duration SETTLING = Duration.ofMillis(5);
  private static final int SETTLING_TRIES = 20;
  private static final int LONGEST_NAME = 4096;
  private static final int OP_TYPE_BITS = 9;

  private final long pid;
  private final ProcessInfo.Probe layout;
  private final Path folder;

  ProcessProbe(long pid, ProcessInfo.Probe layout) {
    this.pid = pid;
    this.layout = layout;
    folder = Path.of("/proc/" + pid + "/task/" + layout.task());
  }

  /** Where it is, if it stays in one system call for a moment. */
  CompletableFuture<Optional<Blocked>> blocked() {
    Map<String, String> before = status();
    return isAsleep(before)
        ? CompletableFuture.supplyAsync(() -> position().filter(at -> isStillAsleep(before)), SOON)
        : CompletableFuture.completedFuture(Optional.empty());
  }

  /** Whether it is known to be using a processor, or waiting for one. */
  boolean isBusy() {
    return status().getOrDefault("State", "").startsWith("R");
  }

  /**
   * Whether it is asleep in one of perl's own system calls, and not in a library's, and takes the
   * signal.
   */
  private boolean canWake() {
    int signal = layout.wakeSignal();
    Map<String, String> status = signal == 0 ? Map.of() : status();
    return isAsleep(status)
        && new BigInteger(status.getOrDefault("SigCgt", "0"), 16).testBit(signal - 1)
        && !new BigInteger(status.getOrDefault("SigBlk", "0"), 16).testBit(signal - 1)
        && position().filter(at -> at.call() != null).isPresent();
  }

  /**
   * Makes it read the requests that wait, without ending the call that it is blocked in. Perl runs
   * code at once for this signal, which is safe only in such a call. If the call returns by itself
   * before the signal has come, the hold keeps the program from running into it.
   */
  void wake(AgentLink link) {
    if (!canWake()) {
      return;
    }
    link.tell(new Control.Hold());
    // The link's own signal has it running for a moment.
    for (int tries = 0; tries < SETTLING_TRIES; tries++) {
      if (canWake()) {
        Signals.send(layout.wakeSignal(), pid);
        break;
      }
      LockSupport.parkNanos(SETTLING.toNanos());
    }
    link.tell(new Control.Release());
  }

  private static boolean isAsleep(Map<String, String> status) {
    return status.getOrDefault("State", "").matches("[SD].*");
  }

  private boolean isStillAsleep(Map<String, String> before) {
    Map<String, String> now = status();
    return isAsleep(now)
        && Objects.equals(
            now.get("voluntary_ctxt_switches"), before.get("voluntary_ctxt_switches"));
  }

  /** Empty unless the process with this id is the one at the other end of the link. */
  private Map<String, String> status() {
    Map<String, String> fields = new HashMap<>();
    try {
      if (Files.readSymbolicLink(folder.resolve("fd/" + layout.descriptor()))
          .toString()
          .equals(layout.socket())) {
        for (String line : Files.readAllLines(folder.resolve("status"), ISO_8859_1)) {
          String[] sides = line.split(":\\s*", 2);
          fields.put(sides[0], sides[sides.length - 1]);
        }
      }
    } catch (IOException goneOrForeign) {
      fields.clear();
    }
    return fields;
  }

  /** None while it is in the agent, where it waits for Nacre. */
  private Optional<Blocked> position() {
    Blocked somewhere = new Blocked(null, null, 0);
    try (FileChannel memory = FileChannel.open(folder.resolve("mem"))) {
      long statement = pointer(memory, layout.curcop());
      if (!layout.statements().contains(opType(memory, statement))) {
        return Optional.of(somewhere);
      }
      long name = statement;
      for (int offset : layout.filePath()) {
        name = pointer(memory, name + offset);
      }
      String file = text(memory, name);
      int line = read(memory, statement + 4L * layout.word() + 4, 4).getInt();
      String call =
          layout.calls().get(String.valueOf(opType(memory, pointer(memory, layout.op()))));
      return file.contains("/Devel/Nacre/")
          ? Optional.empty()
          : Optional.of(new Blocked(call, file, line));
    } catch (IOException | IllegalArgumentException | BufferUnderflowException unreadable) {
      return Optional.of(somewhere);
    }
  }

  /** The first of the bit fields that follow an op's four words. */
  private int opType(FileChannel memory, long op) throws IOException {
    int bits = read(memory, op + 4L * layout.word(), 2).getChar();
    return ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN)
        ? bits & ((1 << OP_TYPE_BITS) - 1)
        : bits >> (Character.SIZE - OP_TYPE_BITS);
  }

  private long pointer(FileChannel memory, long address) throws IOException {
    ByteBuffer bytes = read(memory, address, layout.word());
    return layout.word() == Long.BYTES ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
  }

  private static String text(FileChannel memory, long address) throws IOException {
    String all = UTF_8.decode(read(memory, address, LONGEST_NAME)).toString();
    return all.split("\0", 2)[0];
  }

  private static ByteBuffer read(FileChannel memory, long address, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.nativeOrder());
    memory.read(bytes, address);
    return bytes.flip();
  }
}
