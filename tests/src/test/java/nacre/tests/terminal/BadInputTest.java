package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import nacre.tests.Product.Result;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake on the command line gets one message and a status that is not zero. */
class BadInputTest {
  @TempDir Path folder;
  private Product nacre;

  @BeforeEach
  void writeAProgram() {
    nacre = new Product(folder).file("ok.pl", "print 'ran';\n").file("lib/B.pm", "die;\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          term --perl no-perl ok.pl          | 1 | Cannot run 'no-perl'. Install perl 5.26 or later
          term --perl true ok.pl             | 1 | 'true' ended with status 0 before it could be debugged.
          term -Ilib ok.pl                   | 1 | 'perl' lacks B or another core module.
          term missing.pl                    | 1 | There is no file missing.pl.
          term lib                           | 1 | lib is a folder, not a program.
          term --commands missing ok.pl      | 1 | Cannot read commands from missing: there is no such file.
          term --log missing/log ok.pl       | 1 | Cannot write the log missing/log: No such file or directory.
          term --frobnicate ok.pl            | 2 | Unknown option --frobnicate.
          term -Z ok.pl                      | 2 | Unknown option -Z.
          term -d:NYTProf ok.pl              | 2 | -d:NYTProf names another debugger
          term -wu ok.pl                     | 2 | -u dumps core
          term -V:osname                     | 2 | -V:osname runs no program.
          term -S ok.pl                      | 1 | There is no program ok.pl on PATH.
          term -                             | 2 | With the program on standard input, commands need
          term --log                         | 2 | The option --log needs a value.
          term                               | 2 | Name a PROGRAM to debug, or give -e CODE.
          gui                                | 2 | There is no display (DISPLAY is not set)
          """)
  void isRefused(String arguments, int status, String message) {
    assertRefused(nacre.run(arguments.split(" ")), status, message);
  }

  @Test
  void aPerlThatIsTooOld() {
    nacre.file("old", "#!/bin/sh\nPERL5DB='BEGIN { *] = \\5.016 }'$PERL5DB exec perl \"$@\"\n");
    assertThat(folder.resolve("old").toFile().setExecutable(true)).isTrue();

    assertRefused(nacre.run("term", "--perl", "./old", "ok.pl"), 1, "'./old' is too old.");
  }

  @Test
  void aProgramThatDoesNotCompileGetsPerlsOwnMessageAndStatus() {
    nacre.file("bad.pl", "use strict;\nprint 'ran';\n$undeclared = 1;\n");
    Result alone = nacre.runOther(List.of("perl", "bad.pl"));

    assertThat(alone.status()).isNotZero();
    assertThat(nacre.commands("c").run("term", "bad.pl")).isEqualTo(alone);
  }

  @Test
  void aScriptMayAskWhyAProgramDoesNotCompile() {
    nacre.file("bad.pl", "use strict;\n$undeclared = 1;\n");

    assertThat(nacre.commands("c", "explain").run("term", "bad.pl").err())
        .containsOnlyOnce("`$undeclared` is assigned, but never declared");
  }

  @Test
  void askingIsNoMistake() {
    Result help = nacre.run("--help");
    Result version = nacre.run("term", "--version");

    assertThat(help.out()).contains("nacre term [OPTIONS] PROGRAM", "--commands FILE");
    assertThat(version.out()).matches("nacre \\S+\n");
    assertThat(List.of(help.status(), version.status())).containsOnly(0);
  }

  private static void assertRefused(Result result, int status, String message) {
    assertThat(result.err()).startsWith("nacre: " + message).hasLineCount(1);
    assertThat(result.out()).isEmpty();
    assertThat(result.status()).isEqualTo(status);
  }
}
