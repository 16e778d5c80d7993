package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.Motion;
import nacre.tests.Product;
import nacre.tests.reach.Listener.Guest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The printed settings, given to real servers and to prove. */
class ServersTest {
  private static final Path MODULES = Path.of("/usr/lib/apache2/modules");

  @RegisterExtension final Listener nacre = new Listener();
  private int port;

  @BeforeEach
  void choosePort() throws IOException {
    port = Listener.freePort();
  }

  @Test
  void oneWorkerOfAPreforkingServerStopsWhileAnotherServes() throws Exception {
    needs(nacre.start(Map.of(), "perl", "-MMojolicious", "-e1").process().waitFor() == 0, "Mojo");
    nacre.file(
        "app.pl",
        """
        use Mojolicious::Lite -signatures;
        get '/pid' => sub ($c) { $c->render(text => "pid $$") };
        get '/greet/:name' => sub ($c) {
            my $name = $c->param('name');
            $c->render(text => "Hello, $name");
        };
        app->start;
        """);
    String address = "http://127.0.0.1:" + port;
    nacre
        .listen()
        .start(
            "perl",
            "app.pl",
            "prefork",
            "--workers=2",
            "--heartbeat-timeout=300",
            "--pid-file=pid",
            "-l",
            address);
    nacre.awaitTargets(3);

    // Set after the workers were forked.
    nacre.breakAt("app.pl", 5);
    CompletableFuture<String> greeting = request("/greet/Ada");
    assertThat(nacre.stop().location().line()).isEqualTo(5);
    assertThat(nacre.print("$name")).isEqualTo("Ada");
    assertThat(body(request("/pid"))).startsWith("pid ").isNotEqualTo(nacre.print("qq(pid $$)"));
    assertThat(nacre.session.targets())
        .filteredOn(target -> target.status() instanceof Status.Stopped)
        .singleElement()
        .matches(Target::selected);
    nacre.print("$name = 'Grace'");
    nacre.proceed();
    assertThat(body(greeting)).isEqualTo("Hello, Grace");

    nacre.session.close();
    assertThat(body(request("/greet/Alan"))).isEqualTo("Hello, Alan");
  }

  @Test
  void aTestUnderProveStopsAndItsTapIsIntact() throws Exception {
    nacre.file(
        "lib/Half.pm", "package Half;\nsub of {\n  my $n = shift;\n  return $n / 2;\n}\n1;\n");
    nacre.file("t/a.t", "use Test::More tests => 1;\npass 'first';\n");
    nacre.file(
        "t/b.t",
        "#!perl -T\nuse Test::More;\nuse Half;\nis Half::of(8), 4, 'halves';\ndone_testing;\n");
    String alone = nacre.start(Map.of(), "prove", "-lv", "t").finish();

    nacre.listen().breakAt("lib/Half.pm", 4);
    String export = nacre.attachInstructions.recipes().get(0).settings().get(0);
    Guest prove =
        nacre.start(Map.of(), "sh", "-c", export + "; HARNESS_PERL_SWITCHES=-d prove -lv t");
    assertThat(nacre.stop().location().sub()).isEqualTo("Half::of");
    assertThat(nacre.print("qq($0 $n)")).isEqualTo("t/b.t 8");
    nacre.proceed();
    assertThat(untimed(prove.finish())).isEqualTo(untimed(alone)).contains("ok 1 - halves", "PASS");
  }

  @Test
  void aCgiScriptStopsUnderApache() throws Exception {
    Path script =
        nacre.file(
            "cgi/echo.cgi",
            """
            #!/usr/bin/perl
            my $query = $ENV{QUERY_STRING};
            print "Content-Type: text/plain\\n\\nyou said $query";
            """);
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-xr-x"));
    nacre.listen().breakAt("cgi/echo.cgi", 3);
    apache(
        "prefork",
        module("alias") + module("env") + module("cgi") + "ScriptAlias /cgi/ ${HERE}/cgi/\n",
        "For CGI");

    for (String query : new String[] {"one", "two"}) {
      CompletableFuture<String> answer = request("/cgi/echo.cgi?" + query);
      assertThat(nacre.stop().location().line()).isEqualTo(3);
      assertThat(nacre.print("$query")).isEqualTo(query);
      nacre.proceed();
      assertThat(body(answer)).isEqualTo("you said " + query);
    }
    nacre.session.close();
    assertThat(body(request("/cgi/echo.cgi?alone"))).isEqualTo("you said alone");
    assertNothingWasLogged();
  }

  @ParameterizedTest
  @ValueSource(strings = {"prefork", "event"})
  void aModPerlHandlerStopsInAServerThatWasStartedFirst(String model) throws Exception {
    needs(Files.exists(MODULES.resolve("mod_perl.so")), "mod_perl");
    nacre.file(
        "lib/Hello.pm",
        """
        package Hello;
        use Apache2::RequestRec;
        use Apache2::RequestIO;
        sub handler {
            my $r    = shift;
            my $text = greet($r->args);
            $r->content_type('text/plain');
            $r->print($text);
            return 0;
        }
        sub greet { return "Hello, $_[0]" }
        1;
        """);
    nacre.listen().breakAt("lib/Hello.pm", 6);
    nacre.session.terminate();
    apache(
        model,
        module("perl")
            + """
            PerlSwitches -I${HERE}/lib
            PerlModule Hello
            <Location /hello>
              SetHandler perl-script
              PerlResponseHandler Hello
            </Location>
            """,
        "For mod_perl");
    assertThat(body(request("/hello?nobody"))).isEqualTo("Hello, nobody");

    nacre.session.start();
    for (String name : new String[] {"Ada", "Grace", "Alan"}) {
      CompletableFuture<String> answer = request("/hello?" + name);
      assertThat(nacre.stop().location().sub()).isEqualTo("Hello::handler");
      assertThat(nacre.print("$r->args")).isEqualTo(name);
      nacre.session.resume(Motion.STEP_OVER);
      assertThat(nacre.stop().location().line()).isEqualTo(7);
      nacre.print("$text .= '!'");
      nacre.proceed();
      assertThat(body(answer)).isEqualTo("Hello, " + name + "!");
      nacre.awaitTargets(0);
    }

    CompletableFuture<String> deserted = request("/hello?again");
    nacre.stop();
    nacre.session.close();
    assertThat(body(deserted)).isEqualTo("Hello, again");
    assertNothingWasLogged();
  }

  private void assertNothingWasLogged() throws IOException {
    assertThat(Files.readAllLines(nacre.folder.resolve("error.log")))
        .allMatch(line -> line.contains(":notice]") && !line.contains("signal"));
  }

  private static void needs(boolean present, String what) {
    assumeTrue(present || System.getenv("CI") != null, what + " is not installed");
  }

  private static String module(String name) {
    return "LoadModule " + name + "_module " + MODULES + "/mod_" + name + ".so\n";
  }

  private static String untimed(String report) {
    return report.replaceAll("(?m)^Files=.*$", "");
  }

  /** Starts Apache with the recipe whose purpose starts so. As root, it serves as another user. */
  private void apache(String model, String configuration, String purpose) throws Exception {
    needs(Files.exists(MODULES), "Debian's Apache");
    String recipe =
        nacre.attachInstructions.recipes().stream()
            .filter(each -> each.purpose().startsWith(purpose))
            .map(each -> String.join("\n", each.settings()))
            .findFirst()
            .orElseThrow();
    Path file =
        nacre.file(
            "httpd.conf",
            """
            Define HERE %s
            ServerName localhost
            Listen 127.0.0.1:%d
            User nobody
            Group nogroup
            PidFile ${HERE}/pid
            ErrorLog ${HERE}/error.log
            DefaultRuntimeDir ${HERE}
            """
                    .formatted(nacre.folder, port)
                + module("mpm_" + model)
                + module("authz_core")
                + configuration
                + recipe
                + "\nStartServers 1\n");
    nacre.start(Map.of(), "chmod", "-R", "a+rX", ".").finish();
    nacre.start(Map.of(), "setsid", "/usr/sbin/apache2", "-f", file.toString(), "-DFOREGROUND");
  }

  private CompletableFuture<String> request(String path) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    Listener.eventually()
        .ignoreExceptions()
        .until(
            () -> {
              Socket socket = new Socket("127.0.0.1", port);
              new Thread(() -> exchange(socket, path, answer)).start();
              return true;
            });
    return answer;
  }

  private static void exchange(Socket socket, String path, CompletableFuture<String> answer) {
    try (socket) {
      String request = "GET " + path + " HTTP/1.0\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
      answer.complete(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      answer.completeExceptionally(e);
    }
  }

  private String body(CompletableFuture<String> answer) throws Exception {
    String whole = answer.get(Product.DEADLINE.toSeconds(), TimeUnit.SECONDS);
    assertThat(whole).as(nacre.outputs()).matches("(?s)HTTP/1.. 200 .*");
    return whole.substring(whole.indexOf("\r\n\r\n") + 4);
  }
}
