package Devel::Nacre::Calls;

# The DB::sub wrapper, which is the only way to see what a sub returns. It makes calls slower, so it
# is in place only while it is wanted, or while a call that went through it is still running: caller
# hides its frames only for as long as it is DB::sub.

use v5.26;
use Devel::Nacre::Inert qw(State::%now Lexicals::names_of);

my ( $installed, $wrapper, $sub_index );

# How many calls the wrapper passes on unwatched before Unwrapping takes it away.
my $FIRST_PATIENCE = 10_000;
my ( $passed_on, $patience ) = ( 0, $FIRST_PATIENCE );

# How many calls are being watched for their values.
our $watched = 0;

# A glob's sub cannot be taken away by itself, so two globs take turns as DB::sub.
our ( $with, $without );

sub start {
    *with    = $_ for \%DB::sub, \$DB::sub;
    *without = $_ for \%DB::sub, \$DB::sub;
    *with    = \&wrapper;
    $wrapper = B::svref_2object( \&wrapper );
    ($sub_index) = map { $_->{index} } grep { $_->{name} eq '$sub' } names_of( $wrapper->PADLIST );
    $wrapper = ${$wrapper};
    return;
}

# A new thread has a copy of the wrapper, and none of the calls that went through it.
sub after_clone {
    ( $wrapper, $watched ) = ( 0 + \&wrapper, 0 );
    return;
}

sub withdraw {
    *DB::sub   = *without if $installed;
    $installed = 0;
    return;
}

sub settle {
    ( $passed_on, $patience ) = ( 0, $FIRST_PATIENCE ) if $now{capture};
    return withdraw() if !$now{capture} && ( !$watched || $now{unwrapped} );
    *DB::sub   = *with if !$installed;
    $installed = 1;
    return;
}

# A program that keeps using caller would otherwise spend its time on arming and disarming.
sub lose_patience {
    ( $passed_on, $now{to_unwrap} ) = ( 0, 1 );
    $patience *= 2;
    return Devel::Nacre::State::ask_attention();
}

sub _cv { return bless \( my $address = $wrapper ), 'B::CV' }

# The depth of the wrapper's call that has this many others inside it.
sub wrapper_depth {
    my ($inside) = @_;
    return _cv()->DEPTH - $inside;
}

# That call's @_, and the sub that it called.
sub wrapper_pad {
    my ($inside) = @_;
    my $pad = _cv()->PADLIST->ARRAYelt( wrapper_depth($inside) );
    return { args => $pad->ARRAYelt(0), sub => ${ $pad->ARRAYelt($sub_index)->object_2svref } };
}

package DB;    ## no critic (ProhibitMultiplePackages)

# No compiled function may be called before the sub. Perl would take it for the one that the program
# called, and the errors of that one would then name this file.
sub Devel::Nacre::Calls::wrapper {    ## no critic (RequireArgUnpacking)
    no strict 'refs';
    my $sub = $DB::sub;
    if ( !$Devel::Nacre::State::now{capture} || $Devel::Nacre::State::now{busy} ) {
        Devel::Nacre::Calls::lose_patience() if !( ++$passed_on % $patience );
        return &{$sub};
    }
    $watched++;
    my $leaving = bless [], 'Devel::Nacre::Calls';
    my $wants   = wantarray;
    my $trace   = $Devel::Nacre::State::setting{TRACE_CALLS} && Devel::Nacre::Trace::entering( $sub, $wants );
    my @values;
    local $Devel::Nacre::State::now{recorded_call};
    if    ($wants)           { @values = &{$sub} }
    elsif ( defined $wants ) { $values[0] = &{$sub} }
    else                     { &{$sub} }
    Devel::Nacre::Trace::leaving( $trace, \@values ) if $trace;
    Devel::Nacre::Step::note_return( \@values )      if $Devel::Nacre::State::now{awaited_return};
    Devel::Nacre::Record::leaving( \@values )        if $Devel::Nacre::State::now{recorded_call};
    return $wants ? @values : $values[0];
}

sub Devel::Nacre::Calls::DESTROY {
    Devel::Nacre::Calls::withdraw() if !--$watched && !$Devel::Nacre::State::now{capture};
    return;
}

# An lvalue sub must hand its value straight to its caller.
sub lsub : lvalue {    ## no critic (RequireFinalReturn)
    no strict 'refs';
    goto &{$DB::sub};
}

1;
