package Devel::Nacre::Lives;

# The breakpoints on the start and the end of an object's life.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting Breakpoints::of_kind Conditions::reached
  Numbers::number_of Numbers::numbered Stashes::ancestry Stashes::all_stashes Stashes::stash_of
  Native::blessed Native::reftype Stop::stop
);

my $WATCH_ID = -1;
my ( %wire, @blessings );

sub start {
    Devel::Nacre::Blessing::start() if $setting{TRACK_OBJECTS} || of_kind('BLESS');
    return follow();
}

# Called whenever the breakpoints have changed.
sub follow {
    my %wanted = map { $_->{id} => $_ } of_kind('DESTROY');
    Devel::Nacre::Tripwire::cut( delete $wire{$_} ) for grep { !$wanted{$_} } keys %wire;
    _lay_wire($_)                                   for grep { !$wire{ $_->{id} } } values %wanted;

    @blessings = grep { $_->{rule}{enabled} } of_kind('BLESS');
    my $is_tracking = Devel::Nacre::Blessing::is_on();
    if   ( @blessings && $is_tracking ) { Devel::Nacre::Blessing::add_listener( \&on_bless ) }
    else                                { Devel::Nacre::Blessing::remove_listener( \&on_bless ) }
    Devel::Nacre::Watches::set_probe( $WATCH_ID, @blessings && !$is_tracking ? _counter() : undef );
    return;
}

sub _lay_wire {
    my ($breakpoint) = @_;
    my ( $id, $number ) = ( $breakpoint->{id}, $breakpoint->{rule}{site}{name} );
    my $object = numbered($number);
    if ( !$object ) {
        $breakpoint->{problem} = "There is no object $number.";
        return;
    }
    my $name = ( blessed($object) // reftype($object) ) . " \$DB::object{$number}";
    $wire{$id} = Devel::Nacre::Tripwire::lay( $object, _announcer( $id, $name ) );
    return;
}

sub _is_meant {
    my ( $breakpoint, $class ) = @_;
    my $name = $breakpoint->{rule}{site}{name};
    return !length $name || grep { $_ eq $name } ancestry($class);
}

# When bless has not been overridden, all that shows is that each object counts as a reference to the
# stash of its class. So those counts are compared before every statement.
sub _counter {
    my @counts;
    for my $breakpoint (@blessings) {
        my %classes = map { $_ => 1 } grep { length } $breakpoint->{rule}{site}{name}, keys %{ all_stashes() };
        push @counts, map { [ $breakpoint, $_, stash_of($_) ] } grep { _is_meant( $breakpoint, $_ ) } keys %classes;
    }
    my $probe = sub {
        my $is_quiet = $now{stopped} || $now{evaluating};
        for my $count (@counts) {
            my ( $breakpoint, $class, undef, $before ) = @{$count};
            $count->[2] //= stash_of($class) // do { $count->[3] = 2; next };
            $count->[3] = B::svref_2object( $count->[2] )->REFCNT;
            next if $is_quiet || !$before || $count->[3] <= $before;
            push @{ $now{due} },
              { breakpoint => $breakpoint, reason => 'BREAKPOINT', note => "An object was just blessed into $class." };
        }
        return;
    };
    $probe->();
    return $probe;
}

sub _stop_at_bless {
    my ( $object, $before ) = @_;
    my ( $class, @ids, $problem ) = blessed($object);
    for my $breakpoint ( grep { _is_meant( $_, $class ) } @blessings ) {
        my ( $stops, $note ) = reached($breakpoint);
        push @ids, $breakpoint->{id} if $stops;
        $problem //= $note;
    }
    return if !@ids;
    my $name = '$DB::object{' . number_of($object) . '}';
    my $note = defined $before ? "$name was re-blessed from $before into $class." : "$name was blessed into $class.";
    return stop( { reason => 'BREAKPOINT', breakpoints => \@ids, note => $problem // $note } );
}

sub on_bless {
    my ( $object, $before ) = @_;
    Devel::Nacre::Hooks::inside( sub { _stop_at_bless( $object, $before ) } );
    return;
}

# Perl is half way through freeing the object, which is no place to stop, so the next statement is.
sub _announcer {
    my ( $id, $name ) = @_;
    return sub {
        return if $now{stopped} && !$now{nesting};
        local $now{busy} = 1;
        local $!;
        my ($breakpoint) = grep { $_->{id} == $id } of_kind('DESTROY') or return;
        my $level = 0;
        $level++ while Devel::Nacre::State::is_agent_file( ( caller $level )[1] // q{} );
        my ( undef, $file, $line ) = CORE::caller $level;
        my $note = "$name was destroyed at " . Devel::Nacre::Sources::shown($file) . " line $line.";
        push @{ $now{due} }, { breakpoint => $breakpoint, reason => 'BREAKPOINT', note => $note };
        Devel::Nacre::State::ask_attention();
        return;
    };
}

1;
