package nacre.tests.installed;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorTest {
  @TempDir Path folder;

  @Test
  void reportsWhatItFoundAndNeedsNoDisplay() {
    Product product = new Product(folder);
    String version = product.runOther(List.of("perl", "-e", "printf '%vd', $^V")).out();
    Product.Result result = product.run("doctor");
    assertThat(result.out())
        .containsPattern("ok +Java +\\d\\d")
        .containsPattern("ok +perl +" + version + " at /")
        .containsPattern("warn +display .*DISPLAY is not set");
    assertThat(result.status()).isZero();
  }

  @Test
  void saysWhatToDoAboutAPerlThatWillNotServe() {
    Product.Result absent = new Product(folder).run("doctor", "--perl", "no-such-perl");
    assertThat(absent.out()).containsPattern("FAIL +perl +Cannot run 'no-such-perl'. Install");
    assertThat(absent.status()).isOne();

    Product.Result spoilt =
        new Product(folder)
            .file("Bad.pm", "$ENV{SEEN}++ and die 'spoilt'; 1")
            .environment("PERL5OPT", "-I. -MBad")
            .run("doctor");
    assertThat(spoilt.out()).contains("Check PERL5OPT", "spoilt");
    assertThat(spoilt.status()).isOne();
  }
}
