package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Objects that Moose, Moo, Class::Std, DBI and Mojolicious make. */
class FrameworksTest {
  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void showsAttributesRolesAndModifiers(String framework) throws Exception {
    Product.needsModule(framework);
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
        package Barks { use FRAMEWORK::Role; sub bark { 'woof' } }
        package Animal { use FRAMEWORK; has name => (is => 'ro', required => 1); sub speak { 1 } }
        package Dog { use FRAMEWORK; extends 'Animal'; with 'Barks';
          has tricks => (is => 'rw', lazy => 1, default => sub { print "built"; [] });
          has owner => (is => 'rw', weak_ref => 1); has friend => (is => 'rw');
          before speak => sub { 2 };
          around speak => sub { shift->(@_) };
          after speak => sub { 3 };
        }
        my $rex = Dog->new(name => 'Rex'); $rex->owner($rex);
        { my $stray = Dog->new(name => 'Stray'); $stray->friend($stray) } $DB::single = 1;
        1;
        """
                .replace("FRAMEWORK", framework));

    prompt
        .type("class $rex")
        .contains(
            "Dog " + framework + ", prog.pl",
            "with Barks",
            "has tricks rw, lazy, default, not built yet",
            "has name ro, required",
            "has owner rw, weak_ref",
            "bark own, from role Barks",
            "tricks own, accessor");
    prompt
        .type("which $rex->speak")
        .contains(
            "which is wrapped",
            " before prog.pl:6\n around prog.pl:7\n original prog.pl:2\n after prog.pl:8\n");
    prompt.type("objects").contains("Dog 2 (1 leaked)");
    prompt
        .type("leaks")
        .contains(
            "{friend} leads back",
            "1 unreachable cycle, keeping 1 object alive; 0 reachable cycles.");
    prompt.type("holders $rex").isEqualTo("$rex\n$rex->{owner} # weak\n");
    prompt.type("objects Dog").containsPattern("Rex.* blessed at prog.pl:10");
    assertThat(perl.out()).isEmpty();
    prompt.type("$rex->tricks", "class $rex").doesNotContain("not built yet");
  }

  @Test
  void showsTheFieldsOfClassStd() throws Exception {
    Product.needsModule("Class::Std");
    ObjectPrompt prompt =
        ObjectPrompt.plain(
            perl,
            """
        package Account { use Class::Std; my %owner_of :ATTR(:name<owner>); my %peer_of :ATTR;
          sub pair { $peer_of{ ident $_[0] } = $_[1] } }
        my $account = Account->new({ owner => 'Ann' }); $account->pair($account); $DB::single = 1;
        1;
        """);

    prompt
        .type("x $account")
        .containsPattern("field %?owner(_of)? => 'Ann'")
        .contains("field %peer_of");
    prompt.type("leaks").contains("-> field %peer_of leads back");
  }

  @Test
  void looksBehindTheTiesOfDbi() throws Exception {
    Product.needsModule("DBD::SQLite");
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
        use DBI; my $dbh = DBI->connect('dbi:SQLite::memory:', '', '', { RaiseError => 1 });
        my $sth = $dbh->prepare('select 1 union select 2'); $sth->execute; $sth->fetch; $DB::single = 1;
        print $sth->fetchrow_array;
        """);

    prompt.type("objects").contains("DBI::db 2", "DBI::st 2");
    prompt.type("inspect $sth").contains("tied to DBI::st");
    prompt.type("holders tied %$dbh").contains("tied(%{$dbh})\n");
    prompt.type("leaks").contains("No cycles");
    prompt.type("which $dbh->prepare").contains("DBI::db found");
    prompt.type("graph dbi.svg").startsWith("Saved");
    perl.finish();
    assertThat(perl.out()).isEqualTo("2");
  }

  @Test
  void findsTheControllerThatAMojoliciousActionLeaks() throws Exception {
    Product.needsModule("Mojolicious");
    ObjectPrompt prompt =
        ObjectPrompt.tracking(
            perl,
            """
        use Mojolicious::Lite; app->log->level('fatal');
        get '/' => sub { my $c = shift; $c->stash(later => sub { $c->app }); $c->render(text => 'hi') };
        for (1 .. 2) { my $tx = app->build_tx; $tx->req->url->parse('/'); app->handler($tx); print $tx->res->body }
        $DB::single = 1;
        1;
        """);

    prompt.type("objects").contains("Mojolicious::Controller 2 (2 leaked)");
    prompt
        .type("leaks")
        .contains("{stash}{later} -> captured $c leads back", "2 unreachable cycles");
    prompt.type("which app()->log").contains("Mojolicious found");
    perl.finish();
    assertThat(perl.out()).isEqualTo("hihi");
  }
}
