package Devel::Nacre::Heap::Details;

# One value in depth: what there is to know about it besides its contents.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes    keys_of plain_elements slot_addresses
  Internals::Magic     descriptor_of tie_of
  Internals::Native    blessed reftype
  Internals::SigHooks  %real_sig
  Internals::Stashes   ancestry stash_of
  Transport::Requests  fail register
  Transport::Target    set_detached
  Inspect::Fields      fields_of
  Inspect::FrameCode   code_of
  Inspect::Frames      activation_of required_frame
  Inspect::Referents   agent_references required_at
  Inspect::Values      referent_json
  Heap::BlessOverride  withdraw_override
  Heap::ObjectNumbers  number_of
  Heap::Walk           instances
);

my $TALLIED = 20_000;
my %MODE    = (
    '<' => 'read',
    '>' => 'write',
    'a' => 'append',
    '+' => 'read and write',
    '|' => 'pipe',
    's' => 'socket',
    '-' => 'standard stream',
);

sub operators_of {
    my ($class) = @_;
    my %seen;
    my @operators = sort { $a cmp $b } grep { !$seen{$_}++ } map { /\A[(]([^()].*)\z/s ? $1 : () }
      map { keys_of( stash_of($_) // {} ) } ancestry($class);
    return @operators;
}

# Asking for the position makes some layers flush, or run code.
sub handle_of {
    my ( $reference, $is_untouched ) = @_;
    my $descriptor = descriptor_of($reference) // return;
    my $io         = reftype($reference) eq 'GLOB' ? *{$reference}{IO} : $reference;
    my $facts      = B::svref_2object($io);

    my @layers   = PerlIO::get_layers( $reference, output => $facts->IoTYPE =~ /[>a]/ ? 1 : 0 );
    my $is_risky = $is_untouched && grep { !/\A(?:unix|perlio|stdio|crlf|utf8|scalar)\z/ } @layers;

    # Tell makes this the handle that $. is about.
    local $.;
    return {
        descriptor => $descriptor,
        mode       => $MODE{ $facts->IoTYPE } // 'open',
        layers     => \@layers,
        line       => $facts->LINES,
        position   => $is_risky ? -1 : tell $io,
    };
}

sub _details {
    my ($request) = @_;
    my $reference = required_at( $request->{id} );
    my $type      = reftype $reference;
    my $class     = blessed $reference;
    my %details   = (
        references => B::svref_2object($reference)->REFCNT - 1 - agent_references()->{ $request->{id} },
        operators  => [ defined $class ? operators_of($class) : () ],
        fields     => scalar( () = fields_of($reference) ),
    );
    $details{prototype} = prototype $reference  if $type eq 'CODE';
    $details{handle}    = handle_of($reference) if $type eq 'GLOB' || $type eq 'IO';
    ( $details{instance} ) = instances($reference);
    return \%details;
}

# B::Deparse loads a dozen modules, so a copy of the process does it, and is then killed.
sub _deparse {
    my ($request) = @_;
    my $sub = required_at( $request->{id} );
    fail( INVALID => 'That is not a sub.' )                  if reftype($sub) ne 'CODE';
    fail( INVALID => 'That sub is not written in Perl.' )    if B::svref_2object($sub)->XSUB;
    fail( INVALID => 'Deparsing needs a system with fork.' ) if $^O eq 'MSWin32';
    local $?;
    pipe my $reader, my $writer or fail( INTERNAL => "Cannot make a pipe: $!." );
    my $child = fork // fail( INTERNAL => "Cannot fork: $!." );
    _deparse_and_end( $sub, $writer ) if !$child;
    close $writer;
    binmode $reader;
    my $text = q{};
    1 while sysread $reader, $text, 65_536, length $text;
    waitpid $child, 0;
    utf8::decode($text);
    return length $text ? $text : fail( INVALID => 'B::Deparse could not read that sub.' );
}

sub _deparse_and_end {
    my ( $sub, $writer ) = @_;
    set_detached(1);
    local ( $^P, @real_sig{qw(__DIE__ __WARN__)} ) = ( 0, undef, sub { } );
    withdraw_override();
    my $text = eval { require B::Deparse; 'sub ' . B::Deparse->new('-si4')->coderef2text($sub) } // q{};
    utf8::encode($text);
    binmode $writer;
    substr $text, 0, syswrite( $writer, $text ) || length $text, q{} while length $text;
    return kill KILL => $$;
}

# How many elements refer to each class or type. The rest of a very large container is left uncounted.
sub _tally {
    my ($request) = @_;
    my $container = required_at( $request->{id} );
    return {} if tie_of($container);
    my ( %count, $counted );

    # The window asks at every stop, and ref is five times as quick as B. But it would run a scalar's magic.
    if ( reftype($container) eq 'ARRAY' ) {
        $counted = plain_elements( $container, $TALLIED );
        $count{ ref $container->[$_] }++ for 0 .. $counted - 1;
        delete $count{q{}};
    }
    my ( $refers, $is_magical ) = ( B::SVf_ROK, B::SVs_GMG );
    for my $slot ( $counted ? () : slot_addresses( $container, $TALLIED ) ) {
        next if ( B::SV::FLAGS( \$slot ) & ( $refers | $is_magical ) ) != $refers;
        $count{ ref ${ B::SV::object_2svref( \$slot ) } }++;
    }
    return \%count;
}

# The number of the hash or variable that holds a field which is kept outside its object.
sub _field_home {
    my ($request) = @_;
    my $name      = $request->{name};
    my ($field) = grep { $_->[0] eq $name || substr( $_->[0], 1 ) eq $name } fields_of( required_at( $request->{id} ) )
      or return { number => 0 };
    my ( undef, $variable, $hash, $key ) = @{$field};
    return { number => number_of( $hash // $variable ), type => reftype( $hash // $variable ), key => $key };
}

sub _running_sub {
    my ($request) = @_;
    my $frame     = activation_of( required_frame( $request->{frame} ) );
    my $cv        = $frame->{kind} eq 'SUB' && code_of($frame)->{cv};
    return \referent_json( ( $cv || fail( NOT_FOUND => 'This frame is not in a sub. Name one.' ) )->object_2svref );
}

register(
    RunningSub => \&_running_sub,
    Details    => \&_details,
    Deparse    => \&_deparse,
    Tally      => \&_tally,
    FieldHome  => \&_field_home
);

1;
