package Devel::Nacre::Heap::ObjectBreakpoints;

# The breakpoints on the start and the end of an object's life.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention  ask_attention
  Internals::FreeHooks  add_free_hook remove_free_hook
  Internals::Native     blessed reftype
  Internals::OwnCode    is_agent_file
  Internals::Stashes    all_stashes ancestry stash_of
  Internals::Visit      $evaluating $is_busy $is_stopped $nesting enter_agent
  Transport::Target     %setting
  Inspect::Sources      shown_name
  Control::Breakpoints  breakpoints_of on_event_breakpoints_changed
  Control::Conditions   hit_breakpoints
  Control::Pending      add_due_hit
  Control::Stop         stop_program
  Control::Watches      set_probe
  Heap::BlessLog        is_tracking set_bless_listener start_tracking
  Heap::ObjectNumbers   number_of numbered
);

my $WATCH_ID = -1;
my ( %free_hook, @on_bless );

sub start_object_breakpoints {
    start_tracking() if $setting{TRACK_OBJECTS} || breakpoints_of('BLESS');
    return update_object_breakpoints();
}

# Called whenever the breakpoints have changed.
sub update_object_breakpoints {
    my %wanted = map { $_->{id} => $_ } breakpoints_of('DESTROY');
    remove_free_hook( delete $free_hook{$_} ) for grep { !$wanted{$_} } keys %free_hook;
    _hook_destruction($_)                     for grep { !$free_hook{ $_->{id} } } values %wanted;

    @on_bless = grep { $_->{rule}{enabled} } breakpoints_of('BLESS');
    my $is_tracking = is_tracking();
    set_bless_listener( \&_on_bless, @on_bless && $is_tracking );
    set_probe( $WATCH_ID, @on_bless && !$is_tracking ? _counter() : undef );
    return;
}

sub _hook_destruction {
    my ($breakpoint) = @_;
    my ( $id, $number ) = ( $breakpoint->{id}, $breakpoint->{rule}{site}{name} );
    my $object = numbered($number);
    if ( !$object ) {
        $breakpoint->{problem} = "There is no object $number.";
        return;
    }
    my $name = ( blessed($object) // reftype($object) ) . " \$DB::object{$number}";
    $free_hook{$id} = add_free_hook( $object, _destruction_hook( $id, $name ) );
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
    for my $breakpoint (@on_bless) {
        my %classes = map { $_ => 1 } grep { length } $breakpoint->{rule}{site}{name}, keys %{ all_stashes() };
        push @counts, map { [ $breakpoint, $_, stash_of($_) ] } grep { _is_meant( $breakpoint, $_ ) } keys %classes;
    }
    my $probe = sub {
        my $is_ignored = $is_stopped || $evaluating;
        for my $count (@counts) {
            my ( $breakpoint, $class, undef, $before ) = @{$count};
            $count->[2] //= stash_of($class) // do { $count->[3] = 2; next };
            $count->[3] = B::svref_2object( $count->[2] )->REFCNT;
            next if $is_ignored || !$before || $count->[3] <= $before;
            add_due_hit(
                breakpoint => $breakpoint,
                reason     => 'BREAKPOINT',
                note       => "An object was just blessed into $class."
            );
        }
        return;
    };
    $probe->();
    return $probe;
}

sub _stop_at_bless {
    my ( $object, $before ) = @_;
    my $class = blessed($object);
    my ( $problem, @ids ) = hit_breakpoints( grep { _is_meant( $_, $class ) } @on_bless );
    return if !@ids;
    my $name = '$DB::object{' . number_of($object) . '}';
    my $note = defined $before ? "$name was re-blessed from $before into $class." : "$name was blessed into $class.";
    return stop_program( { reason => 'BREAKPOINT', breakpoints => \@ids, note => $problem // $note } );
}

sub _on_bless {
    my ( $object, $before ) = @_;
    enter_agent( sub { _stop_at_bless( $object, $before ) } );
    return;
}

# Perl is half way through freeing the object, which is no place to stop, so the next statement is.
sub _destruction_hook {
    my ( $id, $name ) = @_;
    return sub {
        return if $is_stopped && !$nesting;
        local $is_busy = 1;
        local $!;
        my ($breakpoint) = grep { $_->{id} == $id } breakpoints_of('DESTROY') or return;
        my $level = 0;
        $level++ while is_agent_file( ( caller $level )[1] // q{} );
        my ( undef, $file, $line ) = CORE::caller $level;
        my $note = "$name was destroyed at " . shown_name($file) . " line $line.";
        add_due_hit( breakpoint => $breakpoint, reason => 'BREAKPOINT', note => $note );
        ask_attention();
        return;
    };
}

on_event_breakpoints_changed( \&update_object_breakpoints );

1;
