package Devel::Nacre::Heap::BlessOverride;

# Notes where each object is blessed, by overriding bless before the program is compiled. What XS
# code or CORE::bless blesses is not seen.
#
# The override stands in for perl's bless only where that is sure to succeed in silence, and hands any
# other call over to it. It is withdrawn before anything could tell it by its name.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory    addresses_in is_class
  Internals::Native    %constant blessed reftype weaken
  Internals::Stashes   stash_of
  Internals::State     %now is_agent_file
  Inspect::Sources     is_library
  Heap::BlessLog       $sweep_at base_of clear_log sweep_log
  Heap::Uninitialized  warn_of_undefined
);

our @log;
*log = \@Devel::Nacre::Heap::BlessLog::log;

my $LEVELS_SEARCHED = 8;
my $FIXED           = B::SVf_READONLY | B::SVf_PROTECT;

# Safe looks an override up again by its name, in the compartment's own symbol table. B::Deparse prints
# its name if it has a prototype. Each blesses an object of its own before it does so.
my %WOULD_NOTICE = map { $_ => 1 } qw(Safe B::Deparse);

# The glob that compiled calls go through, and whether calls that are compiled now will.
my ( $glob, $is_installed );
my ( $is_on, $override, @listeners, %is_read, %is_class, $file_now, $site_now, $base_now );

# By file, class and type: the base of their sites, if such a bless has been seen to need no special care.
my %usual;

sub start_tracking {
    $is_on = 1;
    return if exists $CORE::GLOBAL::{bless} || exists $INC{'Safe.pm'} || _mentions_override($0);
    no strict 'refs';
    ( $glob, $is_installed ) = ( \*{'CORE::GLOBAL::bless'}, 1 );
    *{$glob} = $override;
    return;
}

# What is compiled from now on gets perl's own bless. The calls that have been compiled are still seen.
sub withdraw_override {
    return if !$is_installed;
    $is_installed = 0;
    return if *{$glob}{CODE} != $override;
    delete $CORE::GLOBAL::{bless};
    *{$glob} = \&without_prototype;
    return;
}

sub stop_tracking {
    withdraw_override();
    *{$glob} = \&CORE::bless if $glob && *{$glob}{CODE} == \&without_prototype;
    ( $is_on, %usual ) = 0;
    return clear_log();
}

sub is_tracking { return $is_on }

# Perl has begun to compile a file. If that has an override of its own, it must find the name unused.
sub withdraw_if_overridden_in {
    my ($file) = @_;
    withdraw_override() if $is_installed && index( $file, '(' ) && !$is_read{$file}++ && _mentions_override($file);
    return;
}

# Only a file that can be read twice is read.
sub _mentions_override {
    my ($file) = @_;

    # A seek makes this the handle that $. and messages are about.
    local ( $!, $^E, $. );
    sysopen my $handle, $file, $constant{O_NONBLOCK} // 0 or return 0;
    binmode $handle;
    my ( $length, $text ) = ( sysseek( $handle, 0, 2 ) // 0, q{} );
    sysread $handle, $text, $length if $length > 0 && sysseek $handle, 0, 0;
    return scalar $text =~ /(?<!&CORE::)GLOBAL::bless/;
}

# The sub is given each object just after it is blessed, and the class that it had. It runs in the
# middle of the program.
sub add_bless_listener {
    my ($listener) = @_;
    @listeners = ( ( grep { $_ != $listener } @listeners ), $listener );
    %usual     = ();
    return;
}

sub remove_bless_listener {
    my ($listener) = @_;
    @listeners = grep { $_ != $listener } @listeners;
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
    return if $now{busy};
    return warn_of_undefined( ( addresses_in($arguments) )[1], 'bless', @call );
}

# A constructor of Moose or the like blesses everything on one line, so the user's call is noted.
sub _log {
    my ( $object, $before, $is_usual ) = @_;
    local ( $!, $now{busy} ) = ( 0, 1 );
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
    my $base  = base_of( $file, $class );
    my $type  = reftype($object);
    $usual{$file}{$class}{$type} = $base
      if $is_usual && !$is_library && !@listeners && ( $type eq 'HASH' || $type eq 'ARRAY' );
    my $site = join "\0", $base + $line, $before, $library;
    if ( $log[-1] ) { sweep_log() if push( @log, $site, undef ) > $sweep_at }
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
          ? push( @log, $base_now + $site_now, undef ) > $sweep_at && sweep_log()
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
    if ( !$now{busy} ) {
        for my $listener ( @{ [@listeners] } ) { $listener->( $object, $before ) }
    }

    # An lvalue sub may not return what is read-only.
    return &Internals::SvREADONLY( \$_[0] ) ? $object : $_[0];
}
$override = \&bless;

sub without_prototype : lvalue { goto &{$override} }

1;
