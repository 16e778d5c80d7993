package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import nacre.tests.Product.Result;
import nacre.tests.Product.Running;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The product as a process, from its command line to its exit status. */
class TerminalTest {
  private static final String SHOP =
      """
      package Shop;
      our $open = 'yes';
      sub price {
          my ($item, $count) = @_;
          my $sum = $count * 3;
          return $sum;
      }
      my $total = 0;
      $total += price('tea', 2);
      $total += price('jam', 5);
      print "total $total\\n";
      exit 7;
      """;

  private static final String EVERYDAY =
      """
      Shop::(shop.pl:2):\tour $open = 'yes';
      Shop::(shop.pl:3):\tsub price {
        DB<1> n
      Shop::(shop.pl:8):\tmy $total = 0;
        DB<1> c 9
      Shop::(shop.pl:9):\t$total += price('tea', 2);
        DB<2> s
      Shop::price(shop.pl:4):\t    my ($item, $count) = @_;
        DB<2> r
      scalar context return from Shop::price: 6
      Shop::(shop.pl:10):\t$total += price('jam', 5);
        DB<2> b 5 $count > 4
        DB<3> w $total
        DB<4> L
      shop.pl:
       5:\t    my $sum = $count * 3;
          break if ($count > 4)
      Watch-expressions:
       $total
        DB<4> c
      Shop::price(shop.pl:5):\t    my $sum = $count * 3;
        DB<4> l 4-6
      4:\t    my ($item, $count) = @_;
      5==>b\t    my $sum = $count * 3;
      6:\t    return $sum;
        DB<5> T
      $ = Shop::price('jam', 5) called from file 'shop.pl' line 10
        DB<5> y 0 item count
      $count = 5
      $item = 'jam'
        DB<6> x $item, [$count]
      0  'jam'
      1  ARRAY(0x)
         0  5
        DB<7> X open
      $open = 'yes'
        DB<8> V Shop ~^op
      $open = 'yes'
        DB<9> $count = 10

        DB<10> up
      Frame 1:
      Shop::(shop.pl:10):\t$total += price('jam', 5);
        DB<11> p $total
      6
        DB<12> down
      Frame 0:
      Shop::price(shop.pl:5):\t    my $sum = $count * 3;
        DB<13> frame 2
      There is no frame 2.
        DB<14> p 1 / 0
      Illegal division by zero at (expression) line 1.
        DB<15> B 5
        DB<16> c
      Watchpoint 0:\t$total changed:
          old value:\t'6'
          new value:\t'36'
      Shop::(shop.pl:11):\tprint "total $total\\n";
        DB<16> W $total
        DB<17> L
        DB<17> h T
        T                         Show the calls that led here, innermost first. $, @
                                  and . mean scalar, list and void context.
        DB<18> c
      Debugged program terminated.  Use q to quit or R to restart,
      use o inhibit_exit to avoid stopping after program termination,
      h q, h R or h o to get additional info.
        DB<18> q
      """;

  @TempDir Path folder;
  private Product nacre;

  @BeforeEach
  void writeTheProgram() {
    nacre = new Product(folder).file("shop.pl", SHOP);
  }

  @Test
  void theEverydayCommands() {
    String[] typed =
        EVERYDAY
            .lines()
            .filter(line -> line.startsWith("  DB<"))
            .map(line -> line.replaceFirst("  DB<\\d+> ", ""))
            .toArray(String[]::new);

    Result result = nacre.commands(typed).run("term", "shop.pl");

    assertThat(result.err().replaceAll("0x\\p{XDigit}+", "0x")).isEqualTo(EVERYDAY);
    assertThat(result.out()).isEqualTo("total 36\n");
    assertThat(result.status()).isEqualTo(7);
  }

  @Test
  void withCommandsAndALogTheStreamsAreTheProgramsAlone() throws IOException {
    String perl = nacre.runOther(List.of("perl", "-e", "print $^X")).out();
    Result result =
        nacre
            .file("lib/Greeting.pm", "package Greeting; sub import { $::word = $_[1] } 1;")
            .file("commands", "n\np $line\nc\n")
            .input("from the pipe\n")
            .run(
                "term",
                "--perl",
                perl,
                "-I",
                "lib",
                "-MGreeting=hello",
                "--commands",
                "commands",
                "--log=log",
                "-e",
                "chomp(my $line = <STDIN>);",
                "-e",
                "print qq{$::word $line @ARGV}; print STDERR 'own'",
                "first",
                "--help");

    assertThat(result).isEqualTo(new Result(0, "hello from the pipe first --help", "own"));
    assertThat(Files.readString(folder.resolve("log")))
        .startsWith("main::(-e:1):\tchomp(my $line = <STDIN>);\n  DB<1> n\nmain::(-e:2):")
        .contains("  DB<1> p $line\nfrom the pipe\n");
  }

  @Test
  void taintOnTheFirstLineIsHonoured() {
    Result result =
        nacre
            .file("t.pl", "#!/usr/bin/perl -T\nprint ${^TAINT};\n")
            .commands("c")
            .run("term", "t.pl");

    assertThat(result.out()).isEqualTo("1");
  }

  @Test
  void withNoDisplayTheTerminalIsUsed() {
    Result result = nacre.commands("c").run("shop.pl");

    assertThat(result.err())
        .startsWith(
            "nacre: no display (DISPLAY is not set), so the terminal is used.\nShop::(shop.pl:2):");
    assertThat(result.out()).isEqualTo("total 21\n");
    assertThat(result.status()).isEqualTo(7);
  }

  @Test
  void stopsInsidePod2text() {
    String program =
        nacre
            .runOther(List.of("perl", "-MConfig", "-e", "print qq{$Config{scriptdirexp}/pod2text}"))
            .out();

    Result result =
        nacre
            .file("a.pod", "=head1 NAME\n\nHello - world\n")
            .commands(
                "b Pod::Text::cmd_head1",
                "c",
                "T",
                "y 1 method",
                "V Pod::Simple VERSION",
                "x 1 $_[0]",
                "c")
            .run("term", program, "a.pod");

    assertThat(result.err())
        .containsSubsequence(
            "= Pod::Text::cmd_head1(ref(Pod::Text), ref(HASH), 'NAME') called from",
            "= Pod::Simple::parse_file(ref(Pod::Text), 'a.pod') called from",
            "called from file '" + program + "' line",
            "$method = 'cmd_head1'",
            "$VERSION = 3.",
            "0  Pod::Text=HASH(0x");
    assertThat(result.out()).isEqualTo("NAME\n    Hello - world\n\n");
    assertThat(result.status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"end of input", "terminated", "killed", "killed while it runs"})
  void noPerlIsLeftBehind(String how) {
    try (Running running = nacre.start("term", "-e", "$| = 1; print 'looping'; 1 while 1")) {
      running.awaitErr("DB<1>");
      List<ProcessHandle> started = running.handle().descendants().toList();
      try {
        assertThat(started).isNotEmpty();
        if (how.endsWith("runs")) {
          running.send("c\n").awaitOut("looping");
        }
        if (how.startsWith("killed")) {
          running.handle().destroyForcibly();
        } else if (how.equals("terminated")) {
          running.handle().destroy();
        }
        running.finish();

        // A process that nobody has reaped yet counts as alive, but has no command any more.
        await()
            .atMost(Product.DEADLINE)
            .until(() -> started.stream().allMatch(perl -> perl.info().command().isEmpty()));
      } finally {
        started.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }
}
