package nacre.core.attach;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.protocol.data.DebugException;

/**
 * What the system tells of a process, without touching it. Off Linux that is only its user and its
 * program.
 */
public final class RunningProcess {
  static final boolean HAS_PROC = System.getProperty("os.name").equals("Linux");

  private static final int SIGSTKFLT = 16;
  private static final int SIGURG = 23;
  private static final int SIGPWR = 30;
  private static final int TICKS_A_SECOND = 100;
  private static final int STICKY = 0x200;
  private static final int SHARED_WRITE = 0x12;
  private static final long LARGEST_PERL = 64L << 20;
  private static final Pattern PERL_NAME =
      Pattern.compile("(debug)?perl[\\d.]*(-[\\w-]+)?( \\(deleted\\))?");

  private final ProcessHandle handle;
  private final Path proc;

  private RunningProcess(ProcessHandle handle) {
    this.handle = handle;
    proc = Path.of("/proc", Long.toString(handle.pid()));
  }

  /** It fails if there is no such process. */
  public static RunningProcess of(long pid) {
    return ProcessHandle.of(pid)
        .map(RunningProcess::new)
        .filter(RunningProcess::isAlive)
        .orElseThrow(
            () ->
                new DebugException(
                    DebugException.Code.NOT_FOUND, "There is no process " + pid + "."));
  }

  /** The process id that a user has typed. */
  public static long parseId(String text) {
    if (!text.matches("0*[1-9]\\d{0,8}")) {
      throw new DebugException(
          DebugException.Code.INVALID, "A process id is a number, not '" + text + "'.");
    }
    return Long.parseLong(text);
  }

  /** The perls that this user can see, newest first. */
  public static List<RunningProcess> perls() {
    return ProcessHandle.allProcesses()
        .map(RunningProcess::new)
        .filter(
            process ->
                process.isOwn() && (process.hasPerlsName() || (HAS_PROC && process.isOnStandby())))
        .sorted(Comparator.comparingLong(RunningProcess::pid).reversed())
        .toList();
  }

  public long pid() {
    return handle.pid();
  }

  /** Its command line, which a server may have replaced with a title. */
  public String title() {
    return HAS_PROC
        ? read("cmdline").replace('\0', ' ').strip()
        : handle.info().commandLine().orElse("perl");
  }

  /**
   * Whether it catches the signals that Standby does. One that catches SIGPWR too has given every
   * signal a handler, which may well end it. Off Linux there is no telling, so it may be.
   */
  public boolean isOnStandby() {
    return !HAS_PROC
        || (has("SigCgt", SIGURG) && has("SigCgt", SIGSTKFLT) && !has("SigCgt", SIGPWR));
  }

  /** When it was started or forked. Java's own answer may be a second out. */
  public Optional<Instant> started() {
    String stat = read("stat");
    if (stat.isEmpty()) {
      return handle.info().startInstant();
    }
    long ticks = Long.parseLong(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[19]);
    double uptime = Double.parseDouble(read("../uptime").split(" ", -1)[0]);
    return Optional.of(
        Instant.now().minusMillis(Math.round(1000 * uptime) - (ticks + 1) * 1000 / TICKS_A_SECOND));
  }

  @Override
  public String toString() {
    return "Process " + pid();
  }

  boolean isAlive() {
    return handle.isAlive() && !status("State").startsWith("Z");
  }

  boolean isWaiting() {
    return status("State").startsWith("S");
  }

  /** Whether a signal that the program handles is waiting to be delivered. */
  boolean hasSignalsDue() {
    return ((mask("SigPnd") | mask("ShdPnd")) & mask("SigCgt") & ~mask("SigBlk")) != 0;
  }

  /** Why it cannot be signalled just now, as the words that follow its name. */
  Optional<String> obstacle() {
    String tracer = status("TracerPid");
    if (has("SigBlk", SIGURG)) {
      return Optional.of("has blocked SIGURG, as it does while another Nacre has stopped it");
    } else if (!tracer.isEmpty() && !tracer.equals("0")) {
      return Optional.of("is being traced by process " + tracer);
    }
    return status("State").startsWith("T")
        ? Optional.of("is suspended, and needs SIGCONT")
        : Optional.empty();
  }

  /**
   * Fails, and says why, unless it is a perl that this user may enter, and that can connect to
   * Nacre.
   */
  void requireReachable() {
    if (!isOwn()) {
      throw refusal(
          "belongs to "
              + handle.info().user().orElse("another user")
              + ". Only its own user or root can attach");
    } else if (!status("Tgid").isEmpty() && !status("Tgid").equals(Long.toString(pid()))) {
      throw refusal("is a thread of process " + status("Tgid"));
    } else if (HAS_PROC && link("exe").isEmpty()) {
      if (!isOnStandby()) {
        throw refusal("cannot be examined without root's permission, and is not a perl on standby");
      }
    } else if (!isPerl()) {
      throw refusal("is not perl, but " + program());
    } else if (isElsewhere("ns/net") || isElsewhere("ns/user")) {
      throw refusal("is in a container or has a network of its own. Run Nacre there");
    }
  }

  /** The id that it knows itself by, which is another in a namespace. */
  String ownPid() {
    String ids = status("NSpid");
    return ids.isEmpty() ? Long.toString(pid()) : ids.replaceFirst(".*\\s", "");
  }

  /**
   * Its own /tmp, which a service may not share. It fails if another user could replace what is put
   * there.
   */
  Path temporaryFolder() throws IOException {
    Path ours = Path.of("/tmp").toRealPath();
    Path its = proc.resolve("root/tmp");

    // The path through /proc would be gone with the process, before the request had been removed.
    Path folder = link("root").isEmpty() || Files.isSameFile(ours, its) ? ours : its;
    Map<String, Object> facts =
        Files.readAttributes(folder, "unix:uid,mode,isDirectory", LinkOption.NOFOLLOW_LINKS);
    int mode = (Integer) Objects.requireNonNull(facts.get("mode"));
    if (!Boolean.TRUE.equals(facts.get("isDirectory"))
        || !(Objects.equals(facts.get("uid"), 0)
            || Files.getOwner(folder).getName().equals(System.getProperty("user.name")))
        || ((mode & SHARED_WRITE) != 0 && (mode & STICKY) == 0)) {
      throw refusal("has a /tmp in which another user could replace Nacre's files");
    }
    return folder;
  }

  /** The name or number of the user that it acts as, if that is not the one that runs Nacre. */
  Optional<String> otherUser() {
    return HAS_PROC
        ? Optional.of(users().get(1)).filter(user -> !user.equals(nacre().users().get(1)))
        : handle.info().user().filter(user -> !user.equals(System.getProperty("user.name")));
  }

  DebugException refusal(String words) {
    return new DebugException(DebugException.Code.INVALID, this + " " + words + ".");
  }

  private static RunningProcess nacre() {
    return new RunningProcess(ProcessHandle.current());
  }

  private boolean isOwn() {
    if (!HAS_PROC) {
      return System.getProperty("user.name").equals("root") || otherUser().isEmpty();
    }
    String user = nacre().users().get(1);
    return user.equals("0") || users().stream().allMatch(user::equals);
  }

  /** The real, effective and saved ids. */
  private List<String> users() {
    return List.of((status("Uid") + "\t?\t?").split("\t", -1)).subList(0, 3);
  }

  private String program() {
    return HAS_PROC ? link("exe") : handle.info().command().orElse("another program");
  }

  private boolean hasPerlsName() {
    return PERL_NAME.matcher(new File(program()).getName()).matches();
  }

  /** A perl may have any name, and a program may have one embedded. */
  private boolean isPerl() {
    if (hasPerlsName() || read("maps").contains("/libperl")) {
      return true;
    }
    Path file = proc.resolve("exe");
    try {
      return Files.size(file) < LARGEST_PERL
          && new String(Files.readAllBytes(file), ISO_8859_1).contains("\0Perl_despatch_signals\0");
    } catch (IOException unreadable) {
      return false;
    }
  }

  private boolean isElsewhere(String namespace) {
    return !link(namespace).equals(nacre().link(namespace));
  }

  private boolean has(String mask, int signal) {
    return (mask(mask) >> (signal - 1) & 1) != 0;
  }

  private long mask(String name) {
    String digits = status(name);
    return digits.isEmpty() ? 0 : new BigInteger(digits, 16).longValue();
  }

  private String status(String field) {
    return read("status")
        .lines()
        .filter(line -> line.startsWith(field + ":"))
        .map(line -> line.substring(field.length() + 1).strip())
        .findFirst()
        .orElse("");
  }

  private String read(String name) {
    try {
      return HAS_PROC ? new String(Files.readAllBytes(proc.resolve(name)), UTF_8) : "";
    } catch (IOException gone) {
      return "";
    }
  }

  private String link(String name) {
    try {
      return Files.readSymbolicLink(proc.resolve(name)).toString();
    } catch (IOException unreadable) {
      return "";
    }
  }
}
