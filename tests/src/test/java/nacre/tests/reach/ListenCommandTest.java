package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.tests.Product;
import nacre.tests.reach.Listener.Guest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code nacre listen} as a process, with programs that use what it prints. */
class ListenCommandTest {
  @RegisterExtension final Listener programs = new Listener();
  private Product product;

  @BeforeEach
  void writeProgram() {
    product =
        new Product(programs.folder)
            .file("job.pl", "my $n = 20;\n$n++;\n$n *= 2;\nprint \"answer $n\\n\";\n");
  }

  @Test
  void aFileOfCommandsDebugsTheProgramThatComesAndEndsWithIt() throws Exception {
    product.file("commands", "b 3\nc\np $n\ntargets\nc\nq\n");
    try (Product.Running nacre = product.start("listen", "--port", "0", "--commands", "commands")) {
      String export = settings(nacre);
      Path agent = programs.folder.resolve("config/nacre/agent");
      assertThat(agent).isDirectoryContaining("glob:**/secret-*");
      Guest job = run(export, "job.pl");
      assertThat(job.finish()).isEqualTo("answer 42\n");

      Product.Result result = nacre.finish();
      assertThat(result.status()).isZero();
      assertThat(result.err())
          .contains("main::(job.pl:1):\tmy $n = 20;", "p $n\n21\n")
          .contains(
              "* Target 1 (job.pl, process " + job.process().pid() + ") is stopped at job.pl:3");
      assertThat(agent).isDirectoryNotContaining("glob:**/secret*");
      assertThat(run(export, "job.pl").finish()).isEqualTo("answer 42\n");
    }
  }

  @Test
  void commandsFromAPipeServeOneProgramAfterAnotherAndQuittingLetsOneGo() throws Exception {
    try (Product.Running nacre = product.start("listen", "--port=0")) {
      String export = settings(nacre);
      nacre.send("b 4\nc\ndetach\n$n = 7\nq\n");
      assertThat(run(export, "job.pl").finish()).isEqualTo("answer 42\n");
      assertThat(run(export, "job.pl").finish()).isEqualTo("answer 7\n");
      assertThat(nacre.finish().status()).isZero();
    }
  }

  @Test
  void theEndOfAPipeEndsTheWaitForAnotherProgram() throws Exception {
    try (Product.Running nacre = product.start("listen", "--port=0")) {
      run(settings(nacre.send("c\n")), "job.pl").finish();
      assertThat(nacre.finish().status()).isZero();
    }
  }

  @Test
  void anInterruptEndsTheWait() throws Exception {
    try (Product.Running nacre = product.start("listen", "--port", "0")) {
      nacre.awaitErr("Ctrl-C ends the wait");
      programs.start(Map.of(), "perl", "-e", "kill INT => " + nacre.handle().pid()).finish();
      assertThat(nacre.finish().status()).isEqualTo(130);
    }
  }

  @Test
  void whenNacreIsKilledStoppedAndBlockedProgramsRunOn() throws Exception {
    product.file(
        "family.pl",
        """
        $| = 1;
        if (!fork) {
            print "reading\\n";
            print 'read ', sysread(STDIN, my $line, 9) // $!, "\\n";
            exit;
        }
        wait;
        print "parent done\\n";
        """);
    try (Product.Running nacre = product.start("listen", "--port", "0")) {
      Guest family = run(settings(nacre.send("b 7\nb 8\nc\n")), "family.pl");
      nacre.awaitErr("family.pl:7");
      family.awaitOutput("reading");
      nacre.handle().destroyForcibly();
      nacre.finish();
      family.process().getOutputStream().write("go\n".getBytes());
      assertThat(family.finish()).isEqualTo("reading\nread 3\nparent done\n");
    }
  }

  @Test
  void whenNacreIsKilledTheChildrenAndThreadsOfItsOwnProgramEnd() {
    product.file(
        "own.pl",
        """
        use threads;
        $| = 1;
        if (!fork) { print "child $$\\n"; sleep 1 while 1 }
        threads->create(sub {
            print "parent $$\\n";
            sleep 1 while 1;
        })->join;
        """);
    try (Product.Running nacre = product.start("term", "own.pl").send("b 6\nc\n")) {
      nacre.awaitErr("own.pl:6");
      List<Path> alive =
          Pattern.compile("\\d+")
              .matcher(nacre.awaitOut("child"))
              .results()
              .map(pid -> Path.of("/proc", pid.group(), "cwd"))
              .toList();
      assertThat(alive).hasSize(2).allMatch(Files::exists);
      nacre.handle().destroyForcibly();
      Listener.until(() -> alive.stream().noneMatch(Files::exists));
    }
  }

  @Test
  void optionsThatMakeNoSenseAreRefused() {
    Map<List<String>, String> refusals =
        Map.of(
            List.of("listen", "--port", "http"), "A port is a number",
            List.of("listen", "--map", "lib"), "Map a folder as",
            List.of("listen", "--map=/srv=absent"), "There is no folder 'absent'",
            List.of("listen", "--agent"), "needs a value",
            List.of("listen", "--record=run"), "can be recorded",
            List.of("listen", "job.pl"), "starts no perl");
    refusals.forEach(
        (words, why) -> {
          Product.Result result = product.run(words.toArray(String[]::new));
          assertThat(result.err()).contains(why);
          assertThat(result.status()).isEqualTo(2);
        });
  }

  private static String settings(Product.Running nacre) {
    Matcher export = Pattern.compile("export PERL5DB=.*").matcher(nacre.awaitOut("mod_perl"));
    assertThat(export.find()).isTrue();
    return export.group();
  }

  private Guest run(String export, String program) throws Exception {
    return programs.start(Map.of(), "sh", "-c", export + "\nexec perl -d " + program);
  }
}
