package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Programs and frameworks from elsewhere behave under Nacre as they do alone. */
class RealProgramsTest {
  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  private void tool(String name, String input, String sign, String... arguments) throws Exception {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isRegularFile)
            .findFirst();
    Product.needs(name, "command -v " + name);
    perl.arguments.addAll(List.of(arguments));
    compare(found.orElseThrow().toString(), input, sign);
  }

  private void using(String module, String sign, String program) throws Exception {
    Product.needsModule(module);
    perl.file(Debuggee.PROGRAM, program);
    compare(Debuggee.PROGRAM, "", sign);
  }

  /** These programs are short, or spend their steps in a template's compiler, so they get fewer. */
  private void usingFile(String module, String sign, String name) throws Exception {
    Product.needsModule(module);
    perl.file(name, Files.readString(UnchangedTest.PROGRAMS.resolve(name)));
    harness(name, "", sign).compare(Integer.getInteger("nacre.steps", 600), 6);
  }

  private void compare(String program, String input, String sign) throws Exception {
    harness(program, input, sign).compare(Integer.getInteger("nacre.steps", 4000), 16);
  }

  private Harness harness(String program, String input, String sign) throws Exception {
    Harness harness = new Harness(perl, program, input);
    assertThat(harness.alone().out()).as(harness.alone().err()).contains(sign);
    return harness;
  }

  @Test
  void pod2man() throws Exception {
    String pod = "=head1 NAME\n\nshell - a B<hard> case\n\n=over\n\n=item one\n\n=back\n";
    tool("pod2man", pod, "hard", "--name=shell", "--date=today");
  }

  @Test
  void jsonPp() throws Exception {
    tool("json_pp", "{\"b\":[1,2.5,\"3\"],\"a\":null}", "2.5", "-json_opt", "canonical,pretty");
  }

  @Test
  void prove() throws Exception {
    perl.file("t/one.t", "print qq{1..2\\nok 1\\nnot ok 2\\n};\n")
        .file(
            "Brief.pm",
            "package Brief; use parent 'TAP::Formatter::File';\n"
                + "sub summary { print 'failed: ', scalar $_[1]->failed } 1;\n");
    tool("prove", "", "failed: 1", "--norc", "--formatter", "Brief", "t");
  }

  @Test
  void perltidy() throws Exception {
    tool("perltidy", "if($x){print 1}else{f(2,3)}\n", "f( 2, 3 )", "-npro", "-st", "-se");
  }

  @Test
  void moose() throws Exception {
    using(
        "Moose",
        "loud Rex barks",
        """
        package Named { use Moose::Role; has name => (is => 'ro', isa => 'Str', required => 1) }
        package Dog { use Moose; with 'Named';
          has sound => (is => 'ro', lazy => 1, default => sub { 'barks' });
          sub speak { $_[0]->name . ' ' . $_[0]->sound }
          around speak => sub { my ($next, $self) = @_; 'loud ' . $self->$next };
          __PACKAGE__->meta->make_immutable }
        print Dog->new(name => 'Rex')->speak, "\\n";
        eval { Dog->new(name => []) };
        print ref $@, "\\n";
        """);
  }

  @Test
  void dbixClass() throws Exception {
    using(
        "DBIx::Class",
        "pearl,shell",
        """
        package Shop::Item { use base 'DBIx::Class::Core'; __PACKAGE__->table('item');
          __PACKAGE__->add_columns(qw(id name)); __PACKAGE__->set_primary_key('id') }
        package Shop { use base 'DBIx::Class::Schema'; __PACKAGE__->register_class(Item => 'Shop::Item') }
        my $shop = Shop->connect('dbi:SQLite::memory:');
        $shop->storage->dbh->do('create table item (id integer primary key, name text)');
        my $items = $shop->resultset('Item');
        $shop->txn_do(sub { $items->create({ name => $_ }) for qw(shell pearl) });
        my @rows = $items->search({}, { order_by => 'name' });
        print join(',', map { $_->name } @rows), "\\n";
        """);
  }

  @Test
  void mojolicious() throws Exception {
    using(
        "Mojolicious",
        "Hello, class!",
        """
        use Mojolicious::Lite -signatures;
        app->log->level('fatal');
        get '/:who' => sub ($c) { $c->render(inline => 'Hello, <%= $who %>!') };
        my $tx = app->build_tx;
        $tx->req->url->parse('/class');
        app->handler($tx);
        print $tx->res->code, ' ', $tx->res->body;
        """);
  }

  @Test
  void futureAsyncAwait() throws Exception {
    usingFile("Future::AsyncAwait", "total 33\nfreed first", "async.pl");
  }

  @Test
  void callbacksOfMojoAndFuture() throws Exception {
    Product.needsModule("Future");
    usingFile("Mojo::IOLoop", "freed cancelled 1\nfreed cancelled 2", "callbacks.pl");
  }

  @Test
  void objectPad() throws Exception {
    usingFile("Object::Pad", "3 items, 16", "object-pad.pl");
  }

  @Test
  void coro() throws Exception {
    usingFile("Coro", "red 1\nblue 1\nred 2", "coro.pl");
  }

  @Test
  void want() throws Exception {
    usingFile("Want", "v=0\nv=5", "want.pl");
  }

  @Test
  void scopeUpper() throws Exception {
    usingFile("Scope::Upper", "body\nreaped\nafter", "scope-upper.pl");
  }

  @Test
  void templateToolkit() throws Exception {
    usingFile("Template", "<li>PEARL: 6</li>", "template-toolkit.pl");
  }

  @Test
  void mason() throws Exception {
    usingFile("HTML::Mason", "<li>pearl: 6</li>", "mason.pl");
  }

  @Test
  void mojoliciousTemplates() throws Exception {
    usingFile("Mojolicious", "<li>pearl: 6</li>", "mojo-template.pl");
  }
}
