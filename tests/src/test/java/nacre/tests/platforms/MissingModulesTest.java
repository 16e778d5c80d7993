package nacre.tests.platforms;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A perl that was installed without some of its core modules. */
class MissingModulesTest {
  /** Copies the compiled modules into {@code only}, but for those that are named. */
  private static final String COPY =
      """
      use File::Copy;
      use File::Path 'make_path';
      for my $module (qw(List::Util Digest::SHA Socket Cwd Fcntl POSIX Time::HiRes PerlIO::via)) {
          next if grep { $_ eq $module } @ARGV;
          my @words = split /::/, $module;
          my $folder = join '/', 'auto', @words;
          my ($file) = grep { -e } map { "$_/$folder/$words[-1].so" } @INC;
          make_path "only/$folder";
          copy $file, "only/$folder/$words[-1].so" or die $!;
      }
      chmod 0755, 'cut';
      """;

  @TempDir Path folder;

  private Product without(String... modules) {
    Product nacre =
        new Product(folder)
            .file("prog.pl", "sub f {\n  my $n = shift;\n  return $n;\n}\nprint f(7);\n")
            .file(
                "cut",
                """
                #!/bin/sh
                PERL5DB='BEGIN { require B; @INC = "only" } '$PERL5DB exec perl "$@"
                """);
    Product.Result copied =
        nacre.runOther(List.of("sh", "-c", "perl -e \"$0\" $1", COPY, String.join(" ", modules)));
    assertThat(copied.status()).as(copied.err()).isZero();
    return nacre;
  }

  @ParameterizedTest
  @CsvSource({"Digest::SHA, perl-Digest-SHA", "Socket, perl-Socket"})
  void aModuleThatIsNeededIsNamedWithItsPackages(String module, String onRhel) {
    Product.Result result = without(module).run("term", "--perl", "./cut", "prog.pl");
    assertThat(result.err())
        .isEqualTo(
            "nacre: './cut' lacks %s. Install the package perl on Debian, or %s on RHEL.\n",
            module, onRhel);
    assertThat(result.status()).isOne();
  }

  @Test
  void doctorGivesTheReasonWhyALibraryWillNotLoad() {
    Product.Result result =
        without("Socket")
            .file("only/auto/Socket/Socket.so", "damaged")
            .run("doctor", "--perl", "./cut");
    assertThat(result.out())
        .containsPattern("FAIL +perl +'./cut' cannot load Socket \\(.*Socket.so: .+\\)\\. Install")
        .doesNotContain("Native.pm");
    assertThat(result.status()).isOne();
  }

  @Test
  void doctorWarnsOfAnOptionalModule() {
    Product.Result result = without("Time::HiRes").run("doctor", "--perl", "./cut");
    assertThat(result.out())
        .containsPattern("warn +perl +This perl lacks Time::HiRes, so .*perl-Time-HiRes on RHEL");
    assertThat(result.status()).isZero();
  }

  @Test
  void debuggingGoesOnWithoutTheOptionalModulesAndEachLossIsToldOnce() {
    String[] optional = {"Cwd", "Fcntl", "POSIX", "Time::HiRes", "PerlIO::via"};
    Product.Result result =
        without(optional)
            .commands("b " + folder + "/prog.pl:3", "c", "y", "p $n * 6", "r", "c", "q")
            .run("term", "--perl", "./cut", "prog.pl");
    for (String module : optional) {
      assertThat(result.err()).containsOnlyOnce("This perl lacks " + module + ", so ");
    }
    assertThat(result.err()).contains("$n = 7\n", "42\n").doesNotContain("agent failed");
    assertThat(result.out()).isEqualTo("7");
  }
}
