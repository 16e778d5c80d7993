package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.protocol.data.Frame;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whether code that is named by a {@code #line} counts as the user's or as a library's. */
class OwnCodeTest {
  @RegisterExtension final Debuggee perl = new Debuggee().with(Setting.STOP_AT_ENTRY, 0);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Eval::Closure  | Eval::Closure::eval_closure(source => 'sub { main::here() }', description => 'check of Int')->()
      Specio::OO     | Specio::OO::_eval_or_die('sub { main::here() }', 'Some::Class->new')->()
      Eval::TypeTiny | Eval::TypeTiny::eval_closure(source => 'sub { main::here() }', description => 'compiled check')->()
      Sub::Quote     | Sub::Quote::quote_sub('main::here()')->()
      Moose          | has size => (is => 'ro', lazy => 1, default => \\&here); main->new->size
      Moo            | has size => (is => 'lazy', builder => 'here'); main->new->size
      """)
  void whatALibraryGeneratesIsTheLibrarys(String module, String code) {
    assertThat(callerOfHere(module, code).library()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      strict         | eval(qq{#line 1 "rule for size"\\nsub { here() }})->()
      Mojo::Template | Mojo::Template->new(name => 'front page')->render('<%= main::here() %>')
      Template       | Template->new(EVAL_PERL => 1)->process(\\'[% RAWPERL %]main::here();[% END %]')
      """)
  void templatesAndTheProgramsOwnEvalsAreTheUsers(String module, String code) {
    assertThat(callerOfHere(module, code).library()).isFalse();
  }

  @Test
  void aRecordingHasNoStepsInTheCodeThatDateTimeGenerates() {
    Product.needs("DateTime", "perl -MDateTime -e1");
    perl.with(Setting.RECORD, 2)
        .start("use DateTime;\nmy $day = DateTime->new(year => 2020);\n$DB::single = 1;\n1;\n");
    assertThat(perl.session().recording().orElseThrow().size()).isEqualTo(3);
  }

  private Frame callerOfHere(String module, String code) {
    Product.needs(module, "perl -M" + module + " -e1");
    perl.start("use " + module + ";\nsub here { $DB::single = 1; 1 }\n" + code + ";\n");
    return perl.frames().get(1);
  }
}
