package Devel::Nacre::Heap::BlessLog;

# Logs where each object is blessed, from an override of bless. What XS code or CORE::bless blesses is not seen.
#
# The override stands in for perl's bless only where that is sure to succeed in silence, and hands any
# other call over to it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory    addresses_in is_class
  Internals::Native    blessed reftype weaken
  Internals::OwnCode   is_agent_file
  Internals::Stashes   stash_of
  Internals::Visit     $is_busy
  Internals::WeakRefs  array_object_at
  Inspect::Sources     is_library shown_name
  Heap::BlessOverride  install_override remove_override withdraw_override
  Heap::Uninitialized  warn_of_undefined
);

# Pairs of a site and an object, oldest first. A site is an origin's base plus a line. That may be followed
# by the class that the object had before, and the library that blessed it for that line. An object is a
# weak reference, but an array is an address (see WeakRefs), which a later array may have too.
my @log      = ( 0, undef );
my $sweep_at = 20_000;

my $LINES_IN_FILE   = 2**32;
my $SAMPLE          = 16;
my $LEVELS_SEARCHED = 8;
my $FIXED           = B::SVf_READONLY | B::SVf_PROTECT;

# Safe looks an override up again by its name, in the compartment's own symbol table. B::Deparse prints
# its name if it has a prototype. Each blesses an object of its own before it does so.
my %WOULD_NOTICE = map { $_ => 1 } qw(Safe B::Deparse);

my ( @origins, %base_of, $is_on, $override, @listeners, %is_class, $file_now, $site_now, $base_now );

# By file, class and type: the base of their sites, if such a bless has been seen to need no special care.
my %usual;

sub start_tracking {
    $is_on = 1;
    return install_override($override);
}

sub stop_tracking {
    remove_override();
    ( $is_on, %usual ) = 0;
    @log = ( 0, undef );
    return;
}

sub is_tracking { return $is_on }

# Adds or removes a sub that is given each object just after it is blessed, and the class that it had. It
# runs in the middle of the program.
sub set_bless_listener {
    my ( $listener, $is_wanted ) = @_;
    @listeners = ( ( grep { $_ != $listener } @listeners ), $is_wanted ? $listener : () );
    %usual     = () if $is_wanted;
    return;
}

# An origin is a file, and a class that is blessed into there.
sub _base_of {
    my ( $file, $class ) = @_;
    return $base_of{$file}{$class} //= $LINES_IN_FILE * push @origins, [ $file, $class ];
}

# The file, line, class, earlier class and library of the entry at an index.
sub _site_at {
    my ($at) = @_;
    my ( $site, $before, $library ) = split /\0/, $log[ $at - 1 ];
    my $index = int( $site / $LINES_IN_FILE );
    my ( $file, $class ) = @{ $origins[ $index - 1 ] };
    return ( $file, $site - $index * $LINES_IN_FILE, $class, $before, $library );
}

# The live objects among those blessed last, or all.
sub tracked_objects {
    my ($most) = @_;
    my $first = $most && @log > 2 * $most ? @log - 2 * $most : 0;
    my @objects;
    for ( my $at = $first + 1 ; $at < @log ; $at += 2 ) {
        push @objects, ref $log[$at] ? $log[$at] : array_object_at( $log[$at] // next ) // next;
    }
    return @objects;
}

# Gives a sub the address and the site of each live object, and the index of that entry. It copies no list.
sub each_tracked {
    my ($work) = @_;
    for ( my $at = 1 ; $at < @log ; $at += 2 ) {
        next if !ref $log[$at] && !array_object_at( $log[$at] // next );
        $work->( 0 + $log[$at], $log[ $at - 1 ], $at );
    }
    return;
}

# The entry at an index, as nacre.protocol.heap.Instance.Blessing.
sub blessing_at {
    my ($at) = @_;
    my ( $file, $line, $class, undef, $library ) = _site_at($at);
    return { className => $class, file => shown_name($file), line => $line, library => $library || undef };
}

# For each of some objects, by address, a list of nacre.protocol.heap.Instance.Blessing.
sub histories_of {
    my (@objects) = @_;
    my %object    = map { 0 + $_ => $_ } @objects;
    my %history   = map { $_     => [] } keys %object;
    my %is_unsure;
    for ( my $at = 1 ; $at < @log ; $at += 2 ) {
        my $address = 0 + ( $log[$at] // next );
        my $events  = $history{$address} or next;
        my $before  = ( _site_at($at) )[3];
        next if !ref $log[$at] && !array_object_at($address);
        $is_unsure{$address} = !ref $log[$at];

        # Unless it goes on from the entry before, that was about an earlier array at this address.
        @{$events} = () if $is_unsure{$address} && @{$events} && $events->[-1]{className} ne $before;
        push @{$events}, blessing_at($at);
    }
    for my $address ( grep { $is_unsure{$_} } keys %is_unsure ) {
        $history{$address} = [] if $history{$address}[-1]{className} ne blessed( $object{$address} );
    }
    return \%history;
}

# Judged by a sample of entries. One is stale when its object has gone, or its address comes again.
sub _is_mostly_stale {
    my @sample    = map  { 1 | $_ * @log / $SAMPLE } 0 .. $SAMPLE - 1;
    my @arrays    = grep { $log[$_] && !ref $log[$_] } @sample;
    my $addresses = @arrays && pack 'J*', @log;
    my $size      = length pack 'J', 0;
    my $replaced  = grep { index( $addresses, pack( 'J', $log[$_] ), $size * ( $_ + 1 ) ) >= 0 } @arrays;
    return 2 * ( $replaced + grep { !$log[$_] } @sample ) > $SAMPLE;
}

# Drops the entries of freed objects, and those of arrays from before the latest array at that address was
# first blessed. The last entry is being written.
sub _sweep {
    if ( _is_mostly_stale() ) {
        my ( @kept, %is_done );
        for ( my $at = $#log - 2 ; $at > 0 ; $at -= 2 ) {
            next if !$log[$at] || !ref $log[$at] && $is_done{ $log[$at] };
            $is_done{ $log[$at] } = !length( ( split /\0/, $log[ $at - 1 ] )[1] ) if !ref $log[$at];
            push @kept, $at;
        }
        @log = ( ( map { @log[ $_ - 1, $_ ] } reverse @kept ), $log[-2], undef );
        ref && weaken($_) for @log;
    }
    $sweep_at = 20_000 + 4 * @log;
    return;
}

# The addresses in a new thread's copy of the log are those of another thread's arrays.
sub CLONE {
    for ( my $at = 1 ; $at < @log ; $at += 2 ) {
        undef $log[$at] if !ref $log[$at];
    }
    return;
}

## no critic (RequireArgUnpacking, ProhibitSubroutinePrototypes)

# Whether perl's bless would neither die, warn nor run code.
sub _is_plain {
    my ( $object, $class ) = @_;
    return
         length ref $object
      && !length ref $class
      && length $class
      && !( B::SV::FLAGS( \( 0 + $object ) ) & $FIXED )
      && reftype($object) ne 'OBJECT'
      && !( $is_class{$class} //= is_class( scalar stash_of($class) ) );
}

# With one argument, perl takes the stash that the call was compiled in. Its name leads elsewhere once
# it has been deleted, and inside a Safe compartment.
sub _is_named {
    my ($package) = @_;
    no strict 'refs';
    return \%{'main::'} == \%main:: && UNIVERSAL::isa( $package, $package );    ## no critic (ProhibitUniversalIsa)
}

sub _has_warned {
    my ( $arguments, @call ) = @_;
    return if $is_busy;
    return warn_of_undefined( ( addresses_in($arguments) )[1], 'bless', @call );
}

# A constructor of Moose or the like blesses everything on one line, so the user's call is noted.
sub _log {
    my ( $object, $before, $is_usual ) = @_;
    local ( $!, $is_busy ) = ( 0, 1 );
    my ( $package, $file, $line ) = CORE::caller 1;
    withdraw_override() if $WOULD_NOTICE{$package};
    my ( $is_library, $library ) = is_library($file);
    for my $level ( $is_library ? ( 2 .. $LEVELS_SEARCHED ) : () ) {
        my ( undef, $outer, $outer_line ) = CORE::caller $level or last;
        next
          if is_agent_file($outer)
          || $outer eq '(expression)'
          || is_library($outer);
        ( $file, $line, $library ) = ( $outer, $outer_line, $package );
        last;
    }
    my $class = ref $object;
    my $base  = _base_of( $file, $class );
    my $type  = reftype($object);
    $usual{$file}{$class}{$type} = $base
      if $is_usual && !$is_library && !@listeners && ( $type eq 'HASH' || $type eq 'ARRAY' );
    my $site = join "\0", $base + $line, $before, $library;
    if ( $log[-1] ) { _sweep() if push( @log, $site, undef ) > $sweep_at }
    else            { $log[-2] = $site }
    if ( $type eq 'ARRAY' ) { $log[-1] = 0 + $object }
    else                    { weaken( $log[-1] = $object ) }
    return;
}

# Like perl's bless, it reads each argument once and returns the first itself. That also marks a temporary
# as one again, without which it would outlive the sub that made it. Perl's errors at compile time name
# a lexical sub without a package. Perl 5.26 loads attributes.pm for one unless its prototype comes first.
#
# Every operation of the first part shows in the time of a program that makes many objects. Most of those
# die young, and then the last entry of the log is used again.
state sub bless ($;$) : lvalue {    ## no critic (ProhibitBuiltinHomonyms)
    my ( $object, $class ) = @_;
    ( undef, $file_now, $site_now ) = caller;
    if ( ( $base_now = $usual{$file_now}{$class}{ ref $object } ) && !&Internals::SvREADONLY($object) ) {
        $log[-1] && $log[-1] != $object
          ? push( @log, $base_now + $site_now, undef ) > $sweep_at && _sweep()
          : ( $log[-2] = $base_now + $site_now );
        ref $object eq 'HASH'
          ? weaken( $log[-1] = CORE::bless $object, $class )
          : ( $log[-1] = 0 + CORE::bless $object, $class );
        return &Internals::SvREADONLY( \$_[0] ) ? $object : $_[0];
    }
    $class = caller if @_ < 2;
    if ( !_is_plain( $object, $class ) || @_ < 2 && !_is_named($class) ) {
        $class = q{} if !defined $class && _has_warned( \@_, CORE::caller 0 );
        @_     = ( $object, @_ < 2 ? () : $class );
        goto &CORE::bless;
    }
    my $before = blessed($object);
    CORE::bless $object, $class;
    _log( $object, $before, @_ > 1 );
    if ( !$is_busy ) {
        for my $listener ( @{ [@listeners] } ) { $listener->( $object, $before ) }
    }

    # An lvalue sub may not return what is read-only.
    return &Internals::SvREADONLY( \$_[0] ) ? $object : $_[0];
}
$override = \&bless;

1;
