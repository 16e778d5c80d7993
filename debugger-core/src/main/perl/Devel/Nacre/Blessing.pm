package Devel::Nacre::Blessing;

# Notes where each object is blessed, by overriding bless before the program is compiled. What XS
# code or CORE::bless blesses is not seen.

use v5.26;
use Devel::Nacre::Inert qw(Native::weaken Native::blessed Native::reftype Sources::shown);

# Pairs of a site and a weak reference, oldest first. A site is a file's base plus a line. That may
# be followed by the class that the object had before, and the library that blessed it for that line.
my @log      = ( 0, undef );
my $sweep_at = 20_000;

my $LINES_IN_FILE   = 2**32;
my $LEVELS_SEARCHED = 8;
my $FIXED           = B::SVf_READONLY | B::SVf_PROTECT;
my ( $is_on, @listeners, @files, %base_of, $file_now, $site_now );

# By file, class and type: the file's base, if such a bless has been seen to need no special care.
my %usual;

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
    %usual     = ();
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
        my ( $site, $before, $library ) = split /\0/, $log[ $at - 1 ];
        my $index = int( $site / $LINES_IN_FILE );
        my ( $file, $line ) = ( $files[ $index - 1 ], $site - $index * $LINES_IN_FILE );
        $events->[-1]{className} = $before if @{$events} && length $before;
        push @{$events},
          {
            className => blessed( $log[$at] ) // next,
            file      => shown($file),
            line      => $line,
            library   => $library || undef
          };
    }
    return \%history;
}

# Perl sends no sub that was compiled in DB through DB::sub.
package DB;    ## no critic (ProhibitMultiplePackages)
## no critic (RequireArgUnpacking, ProtectPrivateSubs, ProhibitSubroutinePrototypes)

sub Devel::Nacre::Blessing::_sweep {
    if ( 4 * grep( { ref } @log ) < @log ) {
        @log =
          ( ( map { ref $log[ 2 * $_ + 1 ] ? @log[ 2 * $_, 2 * $_ + 1 ] : () } 0 .. @log / 2 - 2 ), $log[-2], undef );
        ref && Devel::Nacre::Blessing::weaken($_) for @log;
    }
    $sweep_at = 20_000 + 4 * @log;
    return;
}

# A constructor of Moose or the like blesses everything on one line, so the user's call is noted.
sub Devel::Nacre::Blessing::_site {
    my ( $object, $class, $before ) = @_;
    local ( $!, $Devel::Nacre::State::now{busy} ) = ( 0, 1 );
    my ( $package, $file, $line ) = CORE::caller 1;
    my ( $is_library, $library ) = Devel::Nacre::Sources::is_library($file);
    for my $level ( $is_library ? ( 2 .. $LEVELS_SEARCHED ) : () ) {
        my ( undef, $outer, $outer_line ) = CORE::caller $level or last;
        next
          if Devel::Nacre::State::is_agent_file($outer)
          || $outer eq '(expression)'
          || Devel::Nacre::Sources::is_library($outer);
        ( $file, $line, $library ) = ( $outer, $outer_line, $package );
        last;
    }
    my $base = $base_of{$file} //= $LINES_IN_FILE * push @files, $file;
    my $type = Devel::Nacre::Blessing::reftype($object);
    $usual{$file}{$class}{$type} = $base if !$is_library && !@listeners && ( $type eq 'HASH' || $type eq 'ARRAY' );
    return join "\0", $base + $line, $before, $library;
}

# Every operation here shows in the time of a program that makes many objects. Most of those die
# young, and then the last entry of the log is used again.
sub Devel::Nacre::Blessing::quickly : prototype($;$) {
    ( undef, $file_now, $site_now ) = caller;
    $site_now += $usual{$file_now}{ $_[1] }{ ref $_[0] } || goto &Devel::Nacre::Blessing::carefully;
    if ( $log[-1] ) { Devel::Nacre::Blessing::_sweep() if push( @log, $site_now, undef ) > $sweep_at }
    else            { $log[-2] = $site_now }
    Devel::Nacre::Blessing::weaken( $log[-1] = $_[0] );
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
    my $site = Devel::Nacre::Blessing::_site( $object, $class, $before );
    if ( $log[-1] ) { Devel::Nacre::Blessing::_sweep() if push( @log, $site, undef ) > $sweep_at }
    else            { $log[-2] = $site }
    Devel::Nacre::Blessing::weaken( $log[-1] = $object );

    if ( !$Devel::Nacre::State::now{busy} ) {
        for my $listener ( @{ [@listeners] } ) { $listener->( $object, $before ) }
    }
    return $object;
}

1;
