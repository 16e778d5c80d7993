package nacre.tests.installed;

import static nacre.tests.installed.Shell.assertDidTheJob;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import nacre.tests.Product;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Newer Javas warn of more and more. {@code NACRE_TEST_JAVA_21} and so on name their homes. */
class NewerJavaTest {
  private static final String WARNING = "(?i)\\bwarning\\b";

  /** {@code await} waits for a shell condition. */
  private static final String DISPLAY =
      """
      await() { timeout 80 sh -c "until $1; do sleep 0.1; done"; }
      mkfifo number
      Xvfb -displayfd 3 -noreset -nolisten tcp 3>number 2>/dev/null & display=$!
      trap 'kill ${window-} $display; wait' EXIT
      export DISPLAY=:$(head -n 1 number)
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {21, 25})
  void theTerminalIsQuietWithAndWithoutItsArchiveOfClasses(int java) {
    Product.Result first = run(java, "job \"$CHECKOUT/samples\"");
    assertDidTheJob(first);
    assertThat(first.err()).doesNotContainPattern(WARNING);

    assertThat(run(java, "NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded job \"$CHECKOUT/samples\""))
        .isEqualTo(first);
    assertUsedTheArchiveOfClasses();
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 25})
  void theLineEditorIsQuiet(int java) {
    Product.needs("util-linux's script", "script -qec true /dev/null");
    Product.Result result =
        run(
            java,
            """
            printf 'p 6 * 7\\nq\\n' | TERM=xterm NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded \\
              script -qec 'nacre term -e 1' /dev/null
            grep -q org.jline.reader.impl.LineReaderImpl loaded
            """);
    assertThat(result.out()).contains("42").doesNotContainPattern(WARNING);
    assertThat(result.status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 25})
  void theDebugAdapterIsQuietWithAndWithoutItsArchiveOfClasses(int java) {
    Product.Result result =
        run(
            java,
            """
            echo 1 >prog.pl
            ask() {
              set -- "{\\"seq\\":$1,\\"type\\":\\"request\\",\\"command\\":\\"$2\\",\\"arguments\\":$3}"
              printf 'Content-Length: %d\\r\\n\\r\\n%s' ${#1} "$1"
            }
            debug() {
              {
                ask 1 initialize '{"adapterID":"nacre"}'
                ask 2 launch '{"program":"prog.pl","stopOnEntry":true}'
                ask 3 configurationDone '{}'
                timeout 80 sh -c "until grep -qs stopped $1; do sleep 0.1; done"
              } | nacre dap >"$1"
              cat "$1"
            }
            debug first
            NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded debug second
            """);
    assertThat(result.out())
        .containsPattern("(?s)\"stopped\".*\"stopped\"")
        .doesNotContainPattern(WARNING);
    assertThat(result.err()).isEmpty();
    assertUsedTheArchiveOfClasses();
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 25})
  void exportIsQuiet(int java) {
    Product.Result result =
        run(
            java,
            """
            echo 'my $pair = bless [{}, {}]; print "@$pair"' >prog.pl
            printf 'c\\nq\\n' | nacre term --record run.nacre prog.pl >/dev/null 2>&1
            nacre export run.nacre page.html
            """);
    assertThat(result.out() + result.err()).doesNotContainPattern(WARNING);
    assertThat(folder.resolve("page.html")).isNotEmptyFile();
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 25})
  void doctorIsQuiet(int java) {
    Product.needs("Xvfb", "command -v Xvfb");
    Product.Result result = run(java, DISPLAY + "nacre doctor");
    assertThat(result.out()).containsPattern("ok +Java +" + java).containsPattern("ok +display");
    assertThat(result.err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 25})
  void theWindowIsQuietWithAndWithoutItsArchiveOfClasses(int java) {
    Product.needs("Xvfb and xdotool", "command -v Xvfb && command -v xdotool");
    Product.Result result =
        run(
            java,
            DISPLAY
                + """
                # Shapes are drawn last, by code that Java 24 and later would warn of.
                show() {
                  rm -f loaded
                  NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded \\
                    "$LAUNCHER" "$CHECKOUT/samples/zoo.pl" & window=$!
                  xdotool search --sync --name '^zoo.pl:[0-9]' >/dev/null
                  await 'grep -q marlin.DMarlinRenderingEngine loaded'
                  kill $window; wait $window 2>/dev/null || window=
                }
                show
                # A start makes the archive in the background, even one that is refused.
                nacre gui --no-such-option 2>/dev/null || true
                await '[ -s cache/nacre/classes/window-*.jsa ]'
                show
                """);
    assertThat(result).isEqualTo(new Product.Result(0, "", ""));
    assertUsedTheArchiveOfClasses();
  }

  private void assertUsedTheArchiveOfClasses() {
    assertThat(Shell.run(folder, "grep -c 'nacre.cli.Main source: shared' loaded").out())
        .isEqualTo("1\n");
  }

  private Product.Result run(int java, String script) {
    String variable = "NACRE_TEST_JAVA_" + java;
    assumeTrue(
        System.getenv("CI") != null || System.getenv(variable) != null,
        variable + " does not name the home of a Java " + java);
    return Shell.run(
        folder,
        "export JAVA_HOME=$%s\nLAUNCHER='%s'\nPATH=${LAUNCHER%%/*}:$PATH\n%s"
            .formatted(variable, Product.LAUNCHER, script));
  }
}
