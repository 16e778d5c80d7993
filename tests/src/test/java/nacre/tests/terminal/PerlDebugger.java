package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.assertj.core.util.diff.DiffUtils;

/** Types the same lines at the installed {@code perl -d} and at Nacre, and compares the answers. */
final class PerlDebugger {
  /** Starts a line that is typed at both, and whose answer is not compared. */
  private static final String UNCOMPARED = "~ ";

  private static final Pattern PROMPT =
      Pattern.compile("(?<!auto\\(-\\d\\))  (?:DB<+\\d+>+|cont:) ");
  private static final Pattern ADDRESS = Pattern.compile("0x\\p{XDigit}{6,}");

  private static final Pattern ITS_OWN_FRAME =
      Pattern.compile("(?m)^(. = |\t| at ).*(perl5db\\.pl|DB::DB).*\n");

  /** What it reads ahead is lost when it restarts, so this much has to follow an R. */
  private static final int READ_AHEAD = 8192;

  private record Exchange(String prompt, String line, String answer) {}

  private PerlDebugger() {}

  /** The program's modules are in the fixture's folder already. */
  static void compare(Debuggee nacre, String program, String options, List<String> lines) {
    nacre.startAtPrompt(program, options);
    List<Exchange> ours = new ArrayList<>(List.of(new Exchange("", "", nacre.prompt().shown())));
    for (String line : lines) {
      ours.add(
          new Exchange(
              nacre.prompt().commandLine().prompt(), line, nacre.prompt().answer(typed(line))));
    }
    // It gives a number to "-", though to no other command of one character, and one to R.
    boolean numbered = !lines.contains("-") && !lines.contains(UNCOMPARED + "R");
    List<String> expected = normal(exchanges(run(nacre.folder, options, lines), lines), numbered);

    List<String> difference =
        DiffUtils.generateUnifiedDiff(
            "perl -d", "nacre", expected, DiffUtils.diff(expected, normal(ours, numbered)), 1);
    assertThat(difference).withFailMessage(() -> String.join("\n", difference)).isEmpty();
  }

  /** All that perl -d writes, without its ornaments. */
  static String run(Path folder, String options, List<String> lines) {
    // Each release of perl -d has slips of its own, and the cases avoid those of this one.
    Product.needs("perl 5.36 with PadWalker", "perl -MPadWalker -e 'exit($] !~ /^5.036/)'");
    StringBuilder input = new StringBuilder();
    for (String line : lines) {
      input.append(typed(line)).append('\n');
      if (typed(line).matches("R|rerun.*")) {
        input.append(" ".repeat(READ_AHEAD));
      }
    }
    return new Product(folder)
        .environment("HOME", folder.toString())
        .environment("PERL_RL", "Stub o=0")
        .environment("PERLDB_OPTS", "ReadLine=0 " + options)
        .file("typed", input.toString())
        .runOther(List.of("sh", "-c", "exec perl -d -I. " + Debuggee.PROGRAM + " <typed 2>&1"))
        .out()
        .replaceAll("\033\\[\\d*m", "")
        .replaceAll("S<(h \\w)>", "$1")
        .replaceAll("(?s)\nLoading DB routines.*?for more help\\.\n\n", "");
  }

  static String withoutAddresses(String text) {
    return ADDRESS.matcher(text).replaceAll("0x");
  }

  /** It does not echo, so each answer lies between two prompts. */
  private static List<Exchange> exchanges(String output, List<String> lines) {
    String[] answers = PROMPT.split(output, -1);
    List<String> prompts = PROMPT.matcher(output).results().map(MatchResult::group).toList();
    List<Exchange> exchanges = new ArrayList<>(List.of(new Exchange("", "", answers[0])));
    for (int i = 0; i < Math.min(lines.size(), prompts.size()); i++) {
      exchanges.add(new Exchange(prompts.get(i), lines.get(i), answers[i + 1]));
    }
    return exchanges;
  }

  private static String typed(String line) {
    return line.startsWith(UNCOMPARED) ? line.substring(UNCOMPARED.length()) : line;
  }

  private static List<String> normal(List<Exchange> exchanges, boolean numbered) {
    List<String> lines = new ArrayList<>();
    for (Exchange exchange : exchanges) {
      lines.add(exchange.prompt().replaceAll(numbered ? "^$" : "\\d", "") + exchange.line());
      if (!exchange.line().startsWith(UNCOMPARED)) {
        lines.addAll(normal(exchange.line(), exchange.answer()).lines().toList());
      }
    }
    return lines;
  }

  private static String normal(String line, String answer) {
    String text =
        ITS_OWN_FRAME
            .matcher(answer)
            .replaceAll("")
            .replaceAll("\\(eval \\d+\\)\\[\\S*perl5db\\.pl:\\d+\\] line 2", "(expression) line 1")
            .replaceAll("\\(eval \\d+\\)", "(eval N)")
            .replaceAll("\n+\\z", "");
    if (line.matches("[VXL]( .*)?")) {
      // It lists variables and files in the order of a hash.
      text =
          Stream.of(text.split("\n(?=[$@%]\\w+ = |FileHandle|\\S+:\n)"))
              .sorted()
              .collect(Collectors.joining("\n"));
    }
    // Addresses are numbered, so that it still shows which are the same.
    Map<String, Integer> numbers = new HashMap<>();
    return ADDRESS
        .matcher(text)
        .replaceAll(found -> "#" + numbers.computeIfAbsent(found.group(), a -> numbers.size()));
  }
}
