package Devel::Nacre::Record::Forecast;

# At each step, lists what the program may write before its next statement, and where it may then be. If the next
# statement that is seen is one of those, nothing else has changed. Otherwise anything may have.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory  op_at packed_addresses sv_u_of word_at
  Record::Effects    $UNKNOWN effects_from
  Record::Places     resolve_place
);

# How many callers a return is followed through.
my $MOST_LEGS = 4;

# Perl has run that no forecast covers. DB::DB sets it for a statement of a library that is not followed.
our $has_run_unseen = 1;

# A leg is what one activation may do: its effects, the activation, and what may have happened before it.
my ( @legs, @values, @slots );

# What may have been written since the last step, as resolve_place lists it.
our %written = ( values => \@values, slots => \@slots );

sub cancel_forecast {
    $has_run_unseen = 1;
    return;
}

sub _effects {
    my ( $activation, $address ) = @_;
    my %code = ( %{$activation}{qw(cv padlist)}, %{ $activation->{code} }{qw(index scopes)} );
    return $activation->{code}{effects}{$address} = effects_from( \%code, op_at($address) );
}

# Takes the address of the first op after a statement's own, and that of the program's $_. Returns the effects of the statement itself.
sub forecast {
    my ( $activation, $start, $topic ) = @_;
    my ( $before,     $first, %scene ) = 0;
    @legs = ();
    while (1) {
        my $effects = $activation->{code}{effects}{$start};
        $effects = _effects( $activation, $start )
          if !$effects
          || @{ $effects->{callees} } && grep { ${ B::GV::CV( \$_->[0] ) } != $_->[1] } @{ $effects->{callees} };
        $first //= $effects;
        if ( @{ $effects->{places} } ) {
            @scene{qw(pad SV AV is_late values slots)} = (
                packed_addresses( $activation->{pad} ),
                $topic, $activation->{args}, $scene{assigned}, \@values, \@slots
            );
            last if grep { !resolve_place( $_, \%scene ) } @{ $effects->{places} };
            last if $scene{read} && $scene{assigned} && _overlap( @scene{qw(read assigned)} );
        }
        push @legs, [ $effects, $activation, $before ];
        last if !defined $effects->{returns} || ( $before |= $effects->{returns} ) & $UNKNOWN || @legs >= $MOST_LEGS;

        # A call that perl or XS code has made returns to no op.
        $start      = ( $activation->{call} // last )->{retop} or last;
        $activation = $activation->{outer}                     or last;

        # Leaving a loop gives $_ back what it had.
        undef $topic if $effects->{has_loop};
    }
    return $first;
}

# Whether the statement can only return, and its caller only go on to a statement of its own.
sub is_plain_return {
    return 0 if @legs != 2;
    my ( $own, $callers ) = ( $legs[0][0], $legs[1][0] );
    return !%{ $own->{ends} } && !%{ $own->{calls} } && !%{ $callers->{calls} } && !defined $callers->{returns};
}

sub _overlap {
    my ( $read, $assigned ) = @_;
    my %is_assigned = map { $_ => 1 } @{$assigned};
    return scalar grep { $is_assigned{$_} } @{$read};
}

# What may have happened on the way to this statement (see Effects).
sub outcome_at {
    my ( $activation, $statement, $topic ) = @_;
    return $UNKNOWN if $has_run_unseen || $statement->{begins_autoload};
    my ( $from, $table, $at ) =
      $statement->{is_entry} && $activation->{call}
      ? ( $activation->{outer}, calls => $activation->{call}{retop} )
      : ( $activation, ends => $statement->{address} );
    for my $leg (@legs) {
        my ( $effects, $running, $before ) = @{$leg};
        next if $running != $from;
        my $outcome = $effects->{$table}{$at} // last;
        push @values, map { $_ ? word_at( sv_u_of( $from->{pad} ), $_ ) : $topic } @{ $effects->{loop_variables} };
        return $outcome | $before;
    }
    return $UNKNOWN;
}

# For when they have been dealt with.
sub clear_writes {
    $has_run_unseen = @values = @slots = ();
    return;
}

1;
