package Devel::Nacre::Control::Temporaries;

# Tells when the program is done with a statement, by leaving a temporary in it. Perl frees that at
# the next statement of the same block, or as the block is left, and at none of the statements that
# are called or nested in between. Await and coroutines carry it along. The program cannot see it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  $has_compartment_copies
  Internals::Contexts      are_contexts_known context_at first_context previous_of top_of values_above
  Internals::FreeHooks     add_free_hook
  Internals::Interpreter   saved_at temporaries_to
  Internals::Memory        is_among object_at
  Internals::Visit         $visit
  Transport::Target        $is_detached
);

# Undef, or those that are to be left in the statement that is about to run.
our $temporaries_asked;

my ( $are_understood, $die_frees );

sub are_temporaries_understood { return $are_understood }
sub can_leave_temporary        { return $are_understood && $visit->{is_statement} && !$has_compartment_copies }

# Whether an exception that is caught would leave a temporary unfreed, as it does in perl 5.26.
sub may_outlive_die { return !$die_frees && $visit->{in_eval} }

# Asks for a temporary in the statement that is about to run, and returns a hash that will have its
# address for as long as it lives. The listener runs in the middle of the program. It is given a hash
# of op (the one that frees it) and hook (a context just inside the program's innermost).
sub leave_temporary {
    my ($listener) = @_;
    my $temporary = { listener => $listener };
    push @{$temporaries_asked}, $temporary;
    return $temporary;
}

# For when that statement will not run after all.
sub cancel_temporaries {
    undef $temporaries_asked;
    return;
}

# Runs other statements first, which must not get the temporaries that were meant for this one.
sub with_own_temporaries {
    my ($work) = @_;
    local $temporaries_asked;
    return $work->();
}

# Whether one is waiting to be freed here, and is neither gone nor put aside by an await or a coroutine.
# With a call, it must be that call's own.
sub is_temporary_waiting {
    my ( $temporary, $call ) = @_;
    my $address = $temporary->{address} or return 0;
    return is_among( $address, temporaries_to( context_at(0)->{old_tmpsfloor} ) )
      && !( $call && is_among( $address, temporaries_to( $call->{old_tmpsfloor} ) ) );
}

# DB::DB ends by going here. A sub's own temporaries are freed as it returns, but goto makes one of
# @_ after that, and this XSUB does nothing. A destructor would not do in place of the free hook: perl
# would drop what a signal handler of the program's throws in it.
sub place_temporaries {    ## no critic (RequireArgUnpacking)
    my ( $asked, $array ) = ( $temporaries_asked, [] );
    undef $temporaries_asked;
    $_->{address} = 0 + $array for @{$asked};
    add_free_hook( $array, sub { _call_listeners($asked) } );
    local *_ = $array;
    goto &PerlIO::Layer::NoWarnings;
}

# Perl calls the free hook on a stackinfo of its own, just after it has saved PL_op.
sub _call_listeners {
    my ($asked) = @_;
    delete $_->{address} for @{$asked};
    return if $is_detached;
    my $hook    = first_context();
    my $op      = saved_at( $hook->{oldsaveix} - 2 );
    my %freeing = ( op => $op && object_at( $op, 'B::OP' ), hook => $hook );
    delete( $_->{listener} )->( \%freeing ) for @{$asked};
    return;
}

sub _probe { return ( place_temporaries(), 'value' ) }

sub _self_test {
    my ( $op, @values );
    my $temporary = leave_temporary(
        sub { ( $op, @values ) = ( ${ $_[0]{op} }, values_above( top_of( previous_of( $_[0]{hook}{info} ) ) ) ) } );
    my @returned = ( 'before', _probe() );
    return $op == ${ B::svref_2object( \&_probe )->ROOT } && @values == 1 && !$temporary->{address};
}

sub _is_freed_by_die {
    local ( $@, $SIG{__DIE__} );
    my $temporary = leave_temporary( sub { } );
    return eval { die place_temporaries(), "\n" } || !$temporary->{address};
}

$are_understood = are_contexts_known() && defined &PerlIO::Layer::NoWarnings && _self_test();
$die_frees      = $are_understood && _is_freed_by_die();

1;
