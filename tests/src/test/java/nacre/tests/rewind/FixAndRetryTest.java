package nacre.tests.rewind;

import static nacre.tests.rewind.Rewinding.read;
import static nacre.tests.rewind.Rewinding.start;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import nacre.protocol.data.Motion;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What {@code reload} has changed stays across a rewind, and a retried call runs the new body. */
class FixAndRetryTest {
  @RegisterExtension final Debuggee debuggee = new Debuggee();

  private static void fix(Debuggee perl, String from, String to) throws IOException {
    perl.file(Debuggee.PROGRAM, read(perl, Debuggee.PROGRAM).replace(from, to));
    perl.type("reload").contains("Reloaded");
  }

  @Test
  void aRequestThatDiedGetsItsAnswerFromTheFixedHandler() throws Exception {
    Product.needsModule("Mojolicious");
    start(
        debuggee,
        """
        use Mojolicious::Lite -signatures;
        use Mojo::Server::Daemon;
        sub price ($n) { $n % 7 }
        my %price = map { ( "item$_" => price($_) ) } 1 .. 200_000;
        my $served = 0;
        app->log->level('fatal');
        post '/price' => sub ($c) {
            $served++;
            my $price = $price{ $c->param('name') } // die 'no such item';
            $c->render( text => "$price, request $served" );
        };
        my $server = Mojo::Server::Daemon->new(
            app => app, listen => ['http://127.0.0.1'], silent => 1, inactivity_timeout => 0 );
        print 'started on ', $server->start->ports->[0], "\\n";
        Mojo::IOLoop->start;
        """);
    debuggee.type("catch escape");
    debuggee.selection().resume(Motion.CONTINUE);
    debuggee.awaitOutput("\n");
    String started = debuggee.out();
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + started.replaceAll("\\D", "") + "/price"))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString("name=12"))
            .build();
    CompletableFuture<HttpResponse<String>> first =
        client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
    assertThat(debuggee.stop().location().line()).isEqualTo(9);

    fix(debuggee, "$price{ $c->param", "$price{ 'item' . $c->param");
    debuggee.type("retry").contains("prog.pl:8");
    debuggee.selection().resume(Motion.CONTINUE);

    assertThat(first.get().body()).isEqualTo("5, request 1");
    assertThat(client.send(request, HttpResponse.BodyHandlers.ofString()).body())
        .isEqualTo("5, request 2");
    assertThat(debuggee.out()).isEqualTo(started);
  }

  @EveryPerl
  void aNamedSubBeginsAgainWithItsArgumentsAndItsCaller(Debuggee perl) throws IOException {
    start(
        perl,
        """
        my $calls = 0;
        sub double {
            $calls++;
            $_[0] *= 3;
            die;
        }
        my $n = 4;
        my @got = double($n, 'x');
        print "$n $calls @got";
        """);
    perl.type("catch die", "c");
    fix(perl, "*= 3;\n    die;", "*= 2;\n    return scalar @_, wantarray, (caller 0)[2, 3];");
    perl.type("retry").contains("main::double(prog.pl:3)");
    perl.finish();
    assertThat(perl.out()).isEqualTo("8 1 2 1 8 main::double");
  }

  @EveryPerl
  void aClosureCanBeFixedAndRetriedTwice(Debuggee perl) throws IOException {
    start(
        perl,
        """
        use feature 'signatures'; no warnings;
        sub adder ($n) {
            my $other = sub { 'other' };
            return sub ($m) {
                die 'first' if $n;
            };
        }
        my $add = adder(10);
        print $add->(5), $add->(6);
        """);
    perl.type("catch die", "c");
    fix(perl, "'first'", "'second'");
    perl.type("retry", "c").contains("second");
    fix(perl, "die 'second' if $n", "$n + $m");
    perl.type("retry");
    perl.finish();
    assertThat(perl.out()).isEqualTo("1516");
  }

  @Test
  void aReloadStaysAcrossARewindWithItsBreakpoints() throws IOException {
    start(debuggee, "sub word {\n  'old';\n}\n1;\nprint word();\n1;\n");
    debuggee.type("n", "n", "b 2");
    fix(debuggee, "{\n  'old'", "{\n  my $w = 'new';\n  $w");
    debuggee.type("rewind 2", "c").contains("main::word(prog.pl:");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("oldnew");
  }

  @Test
  void anAsyncSubThatDiedAfterAnAwaitBeginsAgainWithItsNewBody() throws IOException {
    Product.needsModule("Future::AsyncAwait");
    start(
        debuggee,
        """
        use Future::AsyncAwait;
        async sub share {
            my ($later) = @_;
            my $parts = await $later;
            return 12 / $parts;
        }
        my $later = Future->new;
        my $share = share($later);
        $later->done(0);
        print $share->get;
        """);
    debuggee.type("catch die", "c");
    fix(debuggee, "/ $parts", "/ ($parts + 1)");
    debuggee.type("retry").contains("main::share(prog.pl:3)");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("12");
  }

  @Test
  void aFileStaysInThePackageThatLoadedItWhenItIsReloadedOnBothSidesOfARewind() {
    debuggee.file("part.pl", "sub value { 1 }\n");
    start(debuggee, "package Home; do './part.pl';\nmy $x = 1;\nprint value();\n");
    debuggee.type("c 2", "n");
    debuggee.file("part.pl", "sub value { 2 }\n");
    debuggee.type("reload", "rewind");
    debuggee.file("part.pl", "sub value { __PACKAGE__ }\n");
    debuggee.type("reload").contains("changed Home::value");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("Home");
  }
}
