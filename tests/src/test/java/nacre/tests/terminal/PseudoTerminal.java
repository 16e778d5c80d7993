package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import nacre.tests.Product;

/**
 * A real terminal, kept by a tmux server of its own, with a shell in which Nacre can be started.
 */
final class PseudoTerminal implements AutoCloseable {
  private final Product surroundings;

  PseudoTerminal(Path folder) {
    surroundings =
        new Product(folder)
            .environment("NACRE", Product.LAUNCHER.toString())
            .environment("LC_ALL", "C.UTF-8")
            .environment("SHELL", "/bin/sh");
    Product.needs("tmux", "tmux -V");
    tmux(
        "-f",
        "/dev/null",
        "new-session",
        "-d",
        "-x",
        "120",
        "-y",
        "100",
        "ENV= PS1='sh> ' exec sh -i");
    awaitEnd("sh>");
  }

  /** Types text, with no Enter. */
  PseudoTerminal type(String text) {
    tmux("send-keys", "-l", "--", text);
    return this;
  }

  PseudoTerminal enter(String line) {
    return type(line).press("Enter");
  }

  /** Presses keys by tmux's names for them. */
  PseudoTerminal press(String... keys) {
    Stream.of(keys).forEach(key -> tmux("send-keys", key));
    return this;
  }

  /** Waits until these are the last things on the screen, whatever white space lies between. */
  PseudoTerminal awaitEnd(String... texts) {
    String wanted = String.join("", texts).replaceAll("\\s", "");
    await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Product.DEADLINE)
        .untilAsserted(
            () -> {
              String screen = tmux("capture-pane", "-p");
              assertThat(screen.replaceAll("\\s", ""))
                  .withFailMessage("%s is not at the end of:%n%s", List.of(texts), screen.strip())
                  .endsWith(wanted);
            });
    return this;
  }

  PseudoTerminal awaitStartOfLine() {
    await()
        .atMost(Product.DEADLINE)
        .until(() -> tmux("display", "-p", "#{cursor_x}").equals("0\n"));
    return this;
  }

  /** The screen, with the escape sequences of its colours. */
  String coloured() {
    return tmux("capture-pane", "-p", "-e");
  }

  @Override
  public void close() {
    tmux("kill-server");
  }

  private String tmux(String... arguments) {
    Product.Result result =
        surroundings.runOther(
            Stream.concat(Stream.of("tmux", "-u", "-S", "./tmux"), Stream.of(arguments)).toList());
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }
}
