package nacre.tests.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;
import nacre.core.state.ProgramState;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import nacre.core.summary.Summary;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import nacre.tests.oracles.Seeds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each summary says what the module's own methods say, on random values, and runs no overload. */
class KnownClassesTest {
  /** {@code is} takes an object and what its summary should be. The overloads are replaced last. */
  private static final String FRAME =
      """
      srand %d;
      my ( @objects, @expected, $overloads_run );
      sub is { push @objects, $_[0]; push @expected, "$_[1]" }
      sub any { $_[ rand @_ ] }
      sub upto { int rand $_[0] + 1 }
      sub word { join '', map { any 'a' .. 'f', 0 .. 2, @_ } 0 .. upto 4 }
      for my $round ( 1 .. %d ) { %s }
      require overload; require Scalar::Util;
      my ( %%classes, %%seen );
      for ( my @todo = @objects; @todo; ) {
          no overloading;
          my $next = shift @todo;
          my $type = ref $next && !$seen{ 0 + $next }++ && Scalar::Util::reftype($next) or next;
          $classes{ ref $next } = 1 if Scalar::Util::blessed($next) && overload::Overloaded($next);
          push @todo, grep { ref } $type eq 'HASH' && !tied %%$next ? values %%$next : $type eq 'ARRAY' ? @$next : ();
      }
      $classes{ ref $_ } = 1 for @objects;
      overload::OVERLOAD( $_, map { ( $_ => sub { ++$overloads_run } ) } qw( "" 0+ bool == eq ) ) for keys %%classes;
      """;

  private static void check(Debuggee perl, int rounds, String cases) {
    perl.stopAfter(FRAME.formatted(Seeds.first(), rounds, cases));
    ProgramState state = perl.selection().state();
    Previews previews =
        new Previews(state, () -> Optional.of(perl.selection().stop()), ClassRules.NONE);
    List<String> summaries =
        elements(perl, "@objects").stream()
            .map(
                value ->
                    previews
                        .summary(VariableNode.of("", value, null))
                        .map(Summary::text)
                        .orElse("(none)"))
            .toList();
    assertThat(summaries)
        .hasSizeGreaterThanOrEqualTo(rounds)
        .zipSatisfy(
            elements(perl, "@expected"),
            (summary, expected) -> assertThat(summary).isEqualTo(expected.text()));
    assertThat(perl.print("$overloads_run // 0")).isEqualTo("0");
  }

  private static List<Value> elements(Debuggee perl, String array) {
    return perl
        .selection()
        .state()
        .slots(perl.value(array).target().id(), 0, 10_000, 1000)
        .slots()
        .stream()
        .map(Slot::value)
        .toList();
  }

  @RegisterExtension final Debuggee system = new Debuggee();

  private void check(String modules, int rounds, String cases) {
    Stream.of(modules.split(" ")).forEach(Product::needsModule);
    check(
        system,
        rounds,
        Stream.of(modules.split(" "))
                .map(module -> "use " + module + " (); ")
                .collect(Collectors.joining())
            + cases);
  }

  @EveryPerl
  void bigNumbers(Debuggee perl) {
    check(
        perl,
        40,
        """
        use Math::BigFloat; use Math::BigRat;
        my $digits = any( '', '-' ) . join '', map { any 0, 0, upto 9 } 0 .. upto 60;
        is $_, $_->bstr for Math::BigInt->new($digits), Math::BigFloat->new( "${digits}e" . ( upto(30) - 20 ) ),
            Math::BigRat->new( "$digits/" . ( 1 + upto 99 ) ), any( Math::BigInt->bnan, Math::BigFloat->binf('-') ),
            Math::BigFloat->new( upto(9999) / 100 )->bfround( -upto 5 ), Math::BigFloat->new( 1 + upto(9999) / 100 )->bround( 1 + upto 8 );
        """);
  }

  @EveryPerl
  void coreBooleansVersionsAndTimes(Debuggee perl) {
    perl.environment.put("TZ", "EST5EDT");
    check(
        perl,
        40,
        """
        use JSON::PP (); use Time::Piece; use version;
        is $_, $_ ? 'true' : 'false' for JSON::PP->new->decode( any '[true]', '[false]' )->[0];
        is $_, $_->stringify for version->parse( upto(9) . '.' . upto 999 ), version->declare( join '.', map { upto 20 } 1 .. 3 );
        is $_, $_->datetime . ' UTC' for gmtime( upto 2e9 ) + upto 1e6;
        is $_, $_->datetime . ' local' for scalar localtime upto 2e9;
        is $_, $_->seconds . ' seconds' for gmtime( upto 1e6 ) - gmtime(0);
        """);
  }

  @Test
  void dateTimes() {
    check(
        "DateTime",
        100,
        """
        @Birthday::ISA = 'DateTime';
        my $zone = any qw( UTC floating America/Chicago Australia/Lord_Howe +0530 );
        my $date = any(qw( DateTime Birthday ))->from_epoch( epoch => upto(3e9) - 1e9, time_zone => $zone );
        $date->set_time_zone('UTC')->add( years => upto(5000) - 4000, months => upto 12 ) if $round % 3 == 0;
        $date->set_nanosecond( any 0, 0, 5e8, 1e3 * upto(999999), upto 999999999 ) if $round % 3 == 0;
        $date = DateTime->new( year => 2016, month => 12, day => 31, hour => 23, minute => 59, second => 60, time_zone => 'UTC' )
            ->set_time_zone( any 'UTC', 'Asia/Tokyo' ) if $round < 4;
        my $fraction = $date->strftime('.%9N') =~ s/(?:000)+$//r =~ s/[.]$//r;
        is $date, sprintf '%s%s %s', $date->iso8601, $fraction, $date->time_zone_long_name;
        is $date->time_zone, $date->time_zone->name;
        is $_, 'the infinite ' . ( $_ > $date ? 'future' : 'past' ) for any(qw( DateTime::Infinite::Past DateTime::Infinite::Future ))->new;
        """);
  }

  @Test
  void durations() {
    check(
        "DateTime::Duration",
        60,
        """
        my @units = qw( years months days hours minutes seconds nanoseconds );
        my $length = DateTime::Duration->new( map { ( $_ => any 0, 1, upto(200) - 100 ) } @units );
        my @counts = $length->in_units(@units);
        my @words = map { "$counts[$_] " . $units[$_] =~ s/s$/ abs $counts[$_] == 1 ? '' : 's' /er } grep { $counts[$_] } 0 .. $#units;
        is $length, join( ', ', @words ) || '0 seconds';
        """);
  }

  @Test
  void aDateThatContradictsItselfHasNoSummary() {
    check(
        "DateTime Time::Piece",
        1,
        """
        my @dates = map { DateTime->new( year => 2024, month => 3, day => 31 ) } 1 .. 4;
        $dates[0]{local_c}{day} = 30; $dates[1]{local_c}{month} = 2; $dates[2]{local_rd_secs} = 1; delete $dates[3]{local_c};
        my $piece = Time::Piece->strptime( '2020-01-01', '%Y-%m-%d' ); $piece->epoch; $piece->[3]++;
        is $_, '(none)' for @dates, $piece, bless( [], 'DateTime' ), bless( \\my $scalar, 'Time::Piece' ), bless sub { }, 'DateTime';
        """);
  }

  @Test
  void urls() {
    check(
        "URI URI::URL Mojo::URL",
        80,
        """
        my @odd = ( ' ', '%20', '+', "\\x{e9}", "\\x{263a}" );
        my $text = any( '', 'http://a.test', 'http+unix://%2Ftmp%2Fs', 'HTTPS://user:secret@b.test:8080' ) . join( '', map { '/' . word @odd } 1 .. upto 3 )
            . any( '', '/' ) . any( '', '?' . join '&', map { word(@odd) . '=' . word @odd } 0 .. upto 2 ) . any '', '#' . word @odd;
        is $_, $_->as_string =~ s/:secret@/:\\x{2026}@/r for URI->new($text), URI::URL->new($text);
        my ( $url, $twin ) = map { Mojo::URL->new($text) } 1, 2;
        if ( $round % 2 ) { $_->path->parts, $_->query->pairs for $url, $twin }
        is $url, $twin->to_string;
        """);
  }

  @Test
  void paths() {
    check(
        "Path::Tiny Path::Class Mojo::File",
        60,
        """
        my $text = any( '', '/', './', '../' ) . join '/', map { word ' ' } 0 .. upto 3;
        is $_, "$_" for Path::Tiny::path($text), Mojo::File->new($text), Path::Class::file($text), Path::Class::dir( any $text, '/' ),
            Path::Class::dir('a')->parent->subdir('b');
        """);
  }

  @Test
  void databaseHandlesRowsAndResultSets() {
    check(
        "DBD::SQLite DBIx::Class::Core DBIx::Class::Schema",
        20,
        """
        BEGIN {
            @Shop::Order::ISA = 'DBIx::Class::Core'; @Shop::ISA = 'DBIx::Class::Schema';
            Shop::Order->table('orders'); Shop::Order->add_columns( 'status', 'amount', id => { is_auto_increment => 1 } );
            Shop::Order->set_primary_key('id'); Shop->register_class( Order => 'Shop::Order' );
        }
        my $shop = Shop->connect('dbi:SQLite::memory:');
        my $dbh  = $shop->storage->dbh;
        push @::kept, $shop;
        $dbh->do('create table orders (id integer primary key, status, amount)');
        is $dbh, "dbi:$dbh->{Driver}{Name}:$dbh->{Name}";
        is $_, $_->{Statement} for $dbh->prepare( "select 'a   b', " . upto 99 );
        my $failed = DBI->connect( 'dbi:SQLite::memory:', '', '', { PrintError => 0 } );
        is $_, $_->{Statement} for $failed->prepare('select 1');
        $failed->do('select nothing');
        is $failed, 'dbi:SQLite::memory:, failed: ' . $failed->errstr;
        is $@, "$@" =~ s/\\s+$//r if !eval { $shop->resultset('None') };
        my $row = $shop->resultset('Order')->new( { id => $round, status => 'a' . word, amount => upto 999 } );
        $row->insert if $round % 3;
        $row->amount(-1) if $round % 2;
        is $row, sprintf "%s{id: %d, status: '%s', amount: %d}",
            !$row->in_storage ? 'not in storage ' : $row->is_changed ? 'dirty ' : '', map { $row->get_column($_) } qw( id status amount );
        is $_, $_->result_source->source_name . " where {id: $round}" for $shop->resultset('Order')->search_rs( { id => $round } );
        """);
  }

  @Test
  void requestsAndResponses() {
    check(
        "HTTP::Request HTTP::Response Plack::Request Mojolicious",
        20,
        """
        my ( $method, $path, $code ) = ( any(qw( GET PUT POST )), '/' . word . '?a=' . word, any 200, 404 );
        is $_, $_->method . ' ' . $_->uri for HTTP::Request->new( $method => "http://a.test$path" );
        is $_, $_->status_line for HTTP::Response->new( $code, word );
        is $_, $_->method . ' ' . $_->request_uri for Plack::Request->new( { REQUEST_METHOD => $method, REQUEST_URI => $path } );
        my $c = ( $::app //= Mojolicious->new )->build_controller;
        $c->req->parse("$method $path HTTP/1.1\\r\\n\\r\\n");
        $c->res->code($code);
        my $line = $c->req->method . ' ' . $c->req->url;
        is $c->req, $line; is $c->res, $c->res->code; is $_, "$line \\x{2192} $code" for $c, $c->tx;
        """);
  }

  @Test
  void collectionsPromisesAndFutures() {
    check(
        "Mojo::Collection Mojo::ByteStream Mojo::Date Mojo::Promise Future",
        20,
        """
        $SIG{__WARN__} = sub { };
        my @values = map { 1 + upto 99 } 0 .. upto 3;
        is $_, '[' . $_->join(', ') . ']' for Mojo::Collection->new(@values);
        is $_, "'$_'" for Mojo::ByteStream->new( word() x 20 );
        is $_, $_->to_datetime for Mojo::Date->new( upto 2e9 );
        require Tie::Hash; tie my %tied, 'Tie::StdHash'; is bless( \\%tied, 'Mojo::Promise' ), '(none)';
        my $how = any qw( resolve reject new );
        my ( $promise, $twin, $seen ) = ( ( map { $how eq 'new' ? Mojo::Promise->new : Mojo::Promise->$how(@values) } 1, 2 ), 'pending' );
        $twin->then( sub { $seen = 'resolved (' . join( ', ', @_ ) . ')' }, sub { $seen = 'rejected (' . join( ', ', @_ ) . ')' } );
        Mojo::IOLoop->start;
        is $promise, $seen;
        my $future = any( Future->new, Future->done(@values), Future->fail(@values), Future->new->cancel );
        my @outcome = $future->is_done ? $future->result : $future->is_failed ? $future->failure : ();
        is $future, $future->state . ( @outcome ? ' (' . join( ', ', @outcome ) . ')' : '' );
        """);
  }

  @Test
  void exceptions() {
    check(
        "Mojo::Exception Exception::Class Throwable::Error Types::Standard Moose Future Path::Tiny Template::Exception",
        3,
        """
        BEGIN { Exception::Class->import('My::Error'); @My::Mojo::ISA = 'Mojo::Exception' }
        { package Dog; Moose->import( { into => 'Dog' } ); Dog->meta->add_attribute( name => ( is => 'bare', required => 1 ) ) }
        my $words = 'no ' . word;
        for my $throw ( sub { My::Error->throw($words) }, sub { My::Mojo->throw($words) }, sub { Throwable::Error->throw($words) },
            sub { Types::Standard::Int()->assert_valid($words) }, sub { Dog->new }, sub { Future->fail( $words, 'http' )->get } ) {
            eval { $throw->() };
            is $@, $@->message;
        }
        is $@, $@->{msg} =~ s/\\s+$//r if !eval { Path::Tiny::path('/no/such')->slurp };
        is $@, $@->info if !eval { die Template::Exception->new( file => $words ) };
        is $@, 'mkdir failed: ' . $@->errno if !eval { use autodie 'mkdir'; mkdir '/no/such' };
        """);
  }
}
