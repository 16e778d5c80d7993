package nacre.cli;

import java.util.List;
import java.util.Optional;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;

/** The {@code nacre} program. */
public final class Main {
  private static final int FAILED = 1;
  private static final int MISUSED = 2;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(List.of(arguments)));
  }

  private static int run(List<String> arguments) {
    try {
      Optional<Subcommand> named =
          arguments.isEmpty() ? Optional.empty() : Subcommand.named(arguments.get(0));
      return named
          .orElse(Subcommand.GUI)
          .run(arguments.subList(named.isPresent() ? 1 : 0, arguments.size()));
    } catch (HelpRequested answer) {
      System.out.print(answer.getMessage());
      return 0;
    } catch (UsageException e) {
      reportProblem(e.getMessage() + " 'nacre --help' lists the options.");
      return MISUSED;
    } catch (DebugException e) {
      reportProblem(e.getMessage());
      return FAILED;
    } catch (RuntimeException e) {
      reportProblem("failed through a fault of its own (" + e + ").");
      return FAILED;
    }
  }

  /** Writes one message to standard error. */
  static void reportProblem(String message) {
    System.err.println("nacre: " + PerlText.printable(message));
  }
}
