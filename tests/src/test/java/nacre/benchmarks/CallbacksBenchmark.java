package nacre.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import nacre.tests.Product;
import nacre.tests.TestFolder;

/**
 * Programs that do little but schedule callbacks, under plain perl and with {@code o asyncStacks}
 * off and on.
 */
public final class CallbacksBenchmark {
  private static final int ROUNDS = Integer.getInteger("nacre.rounds", 5);

  /**
   * @param work the body of a sub that is timed
   */
  private record Case(String name, String modules, String work) {}

  private static final List<Case> CASES =
      List.of(
          new Case(
              "Mojolicious, 2,000 requests to itself",
              "use Mojolicious::Lite; app->log->level('fatal'); get '/' => sub { shift->render(text => 'hi') };",
              """
    my ($ua, $n, $next) = (app->ua, 2000);
    $next = sub { $ua->get_p('/')->then(sub { --$n ? $next->() : Mojo::IOLoop->stop; () }) };
    $next->(); Mojo::IOLoop->start;"""),
          new Case(
              "Mojo::Promise, 20,000 in chains",
              "use Mojo::Promise;",
              """
    for (1 .. 2000) { my $p = Mojo::Promise->resolve(0); $p = $p->then(sub { $_[0] + 1 }) for 1 .. 10; $p->wait }"""),
          new Case(
              "Mojo::IOLoop, 50,000 timers",
              "use Mojo::IOLoop;",
              """
    my $n = 50_000; sub tick { Mojo::IOLoop->timer(0 => sub { tick($_[0]) if --$n }) } tick(); Mojo::IOLoop->start;"""),
          new Case(
              "Future, 50,000 in chains",
              "use Future;",
              """
    for (1 .. 5000) { my $f = my $first = Future->new; $f = $f->then(sub { Future->done($_[0] + 1) }) for 1 .. 10; $first->done(0) }"""),
          new Case(
              "IO::Async, 20,000 awaits",
              "use IO::Async::Loop; use Future::AsyncAwait;",
              """
    my $loop = IO::Async::Loop->new; (async sub { for my $n (1 .. 20_000) { await $loop->delay_future(after => 0) } })->()->get;"""),
          new Case(
              "AnyEvent, 50,000 lines through a socket",
              "use AnyEvent::Loop; use AnyEvent::Handle;",
              """
    my ($n, $done, $next) = (50_000, AE::cv);
    my ($to, $from) = map { AnyEvent::Handle->new(fh => $_) } AnyEvent::Util::portable_socketpair;
    $next = sub { $to->push_write("line\\n"); $from->push_read(line => sub { --$n ? $next->() : $done->send }) };
    $next->(); $done->recv;"""),
          new Case(
              "AnyEvent, 100,000 empty timers",
              "use AnyEvent::Loop;",
              """
    my ($n, $done, $timer, $next) = (100_000, AE::cv);
    $next = sub { $timer = AnyEvent->timer(after => 0, cb => sub { --$n ? $next->() : $done->send }) };
    $next->(); $done->recv;"""));

  private CallbacksBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = TestFolder.create();
    System.out.println("| Work | perl | Off ÷ perl | On ÷ perl | On ÷ off |");
    System.out.println("|---|--:|--:|--:|--:|");
    try {
      CASES.forEach(work -> measure(folder, work));
    } finally {
      TestFolder.delete(folder);
    }
  }

  private static void measure(Path folder, Case work) {
    Product product =
        new Product(folder)
            .file(
                "work.pl",
                """
    use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID); %s
    sub work { %s }
    my $start = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
    work();
    print clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $start;
    """
                    .formatted(work.modules, work.work));
    double plain = Double.MAX_VALUE;
    double off = Double.MAX_VALUE;
    double on = Double.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      plain = Math.min(plain, seconds(product.input("").runOther(List.of("perl", "work.pl"))));
      off = Math.min(off, seconds(product.commands("c", "q").run("term", "work.pl")));
      on =
          Math.min(on, seconds(product.commands("o asyncStacks", "c", "q").run("term", "work.pl")));
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f s | %.2f | %.2f | %.2f |%n",
        work.name,
        plain,
        off / plain,
        on / plain,
        on / off);
  }

  private static double seconds(Product.Result result) {
    if (result.out().isEmpty()) {
      throw new IllegalStateException("The program did not finish: " + result);
    }
    return Double.parseDouble(result.out());
  }
}
