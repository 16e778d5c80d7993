package Devel::Nacre::Blessing;

# Notes where each object is blessed, by overriding bless before the program is compiled. What XS
# code or CORE::bless blesses is not seen.

use v5.26;
use Devel::Nacre::Inert qw(State::%now Native::weaken Native::blessed Native::reftype Sources::shown);

# Pairs of a site and a weak reference, oldest first. A site is a package, a file and a line, and
# then the class that the object had before, and the library that blessed it for that line, if any.
my @log;
my $sweep_at = 20_000;

my ( $is_on, @listeners, %is_users );
my $LEVELS_SEARCHED = 8;
my %IS_USUAL        = ( HASH => 1, ARRAY => 1 );
my $FIXED           = B::SVf_READONLY | B::SVf_PROTECT;

sub start {
    no strict 'refs';
    *{'CORE::GLOBAL::bless'} = \&quickly;
    $is_on = 1;
    return;
}

# Calls that were compiled meanwhile still go through the glob.
sub stop {
    no strict 'refs';
    *{'CORE::GLOBAL::bless'} = \&CORE::bless if $is_on && \&{'CORE::GLOBAL::bless'} == \&quickly;
    ( $is_on, @log ) = 0;
    return;
}

sub is_on { return $is_on }

# The sub is given each object just after it is blessed, and the class that it had. It runs in the
# middle of the program.
sub add_listener {
    my ($listener) = @_;
    @listeners = ( ( grep { $_ != $listener } @listeners ), $listener );
    return;
}

sub remove_listener {
    my ($listener) = @_;
    @listeners = grep { $_ != $listener } @listeners;
    return;
}

# The live objects among those blessed last, or all.
sub tracked {
    my ($most) = @_;
    my $first = $most && @log > 2 * $most ? @log - 2 * $most : 0;
    return grep { ref } @log[ $first .. $#log ];
}

# For each of some objects, by address, a list of nacre.protocol.heap.Blessing.
sub histories_of {
    my (@objects) = @_;
    my %history = map { 0 + $_ => [] } @objects;
    for ( my $at = 1 ; $at < @log ; $at += 2 ) {
        my $events = $history{ 0 + ( $log[$at] // next ) } or next;
        my ( undef, $file, $line, $before, $library ) = split /\0/, $log[ $at - 1 ];
        $events->[-1]{className} = $before if @{$events} && length $before;
        push @{$events},
          { className => blessed( $log[$at] ) // next, file => shown($file), line => $line, library => $library };
    }
    return \%history;
}

# Perl sends no sub that was compiled in DB through DB::sub.
package DB;    ## no critic (ProhibitMultiplePackages)
## no critic (RequireArgUnpacking, ProtectPrivateSubs, ProhibitSubroutinePrototypes)

sub Devel::Nacre::Blessing::_sweep {
    if ( 4 * grep( { ref } @log ) < @log ) {
        @log = map { ref $log[ 2 * $_ + 1 ] ? @log[ 2 * $_, 2 * $_ + 1 ] : () } 0 .. @log / 2 - 1;
        ref && Devel::Nacre::Blessing::weaken($_) for @log;
    }
    $sweep_at = 20_000 + 4 * @log;
    return;
}

# A constructor of Moose or the like blesses everything on one line, so the user's call is noted.
sub Devel::Nacre::Blessing::_site {
    my ($before) = @_;
    local ( $!, $Devel::Nacre::State::now{busy} ) = ( 0, 1 );
    my @first = ( CORE::caller 1 )[ 0 .. 2 ];
    my $site  = join "\0", @first;
    return "$site\0$before" if $is_users{$site} //= !Devel::Nacre::Sources::is_library( $first[1] );
    for my $level ( 2 .. $LEVELS_SEARCHED ) {
        my ( $package, $file, $line ) = CORE::caller $level or last;
        next if Devel::Nacre::State::is_agent_file($file) || $file eq '(expression)';
        next if !( $is_users{"$package\0$file\0$line"} //= !Devel::Nacre::Sources::is_library($file) );
        return join "\0", $package, $file, $line, $before, $first[0];
    }
    return "$site\0$before";
}

sub Devel::Nacre::Blessing::quickly : prototype($;$) {
    my $site = join "\0", caller;
    goto &Devel::Nacre::Blessing::carefully
      if !$is_users{$site} || @listeners || ref $_[1] || !$_[1] || !$IS_USUAL{ ref $_[0] } || @log > $sweep_at;
    splice @log, -2 if @log && !$log[-1];
    push @log, $site, $_[0];
    Devel::Nacre::Blessing::weaken( $log[-1] );
    return CORE::bless $_[0], $_[1];
}

sub Devel::Nacre::Blessing::carefully {
    my ( $object, $class ) = @_;
    $class = caller if @_ < 2;

    # Perl's own bless then complains at the program's line.
    goto &CORE::bless
      if !length ref $object
      || ref $class
      || !length $class
      || B::SV::FLAGS( \( 0 + $object ) ) & $FIXED
      || Devel::Nacre::Blessing::reftype($object) eq 'OBJECT';
    my $before = Devel::Nacre::Blessing::blessed($object);
    CORE::bless $object, $class;
    Devel::Nacre::Blessing::_sweep() if @log > $sweep_at;
    push @log, Devel::Nacre::Blessing::_site($before), $object;
    Devel::Nacre::Blessing::weaken( $log[-1] );
    if ( !$Devel::Nacre::State::now{busy} ) {
        for my $listener ( @{ [@listeners] } ) { $listener->( $object, $before ) }
    }
    return $object;
}

1;
