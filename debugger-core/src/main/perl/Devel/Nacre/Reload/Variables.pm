package Devel::Nacre::Reload::Variables;

# Finds the variables that a new body is to capture. They are declared outside the file's subs, as in
# nacre.protocol.message.Reload.Variable. The code of a file has them only while it runs; after that they
# live on in the subs that use them.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory  pad_entry
  Internals::Pads    names_of
  Reload::FileSubs   is_prototype
);

my ( $OUTER, $STATE ) = ( 1, 2 );

# By name, the indexes of the declarations that a sub sees.
sub visible_in {
    my ( $variables, $sub ) = @_;
    return map { $variables->[$_]{name} => $_ }
      grep { $variables->[$_]{firstSub} <= $sub && $sub < $variables->[$_]{endSub} } 0 .. $#{$variables};
}

# By name, what a sub has captured from around it.
sub captures_of {
    my ($cv) = @_;
    return if $cv->XSUB || !${ $cv->ROOT } || is_prototype($cv);
    my $pad = $cv->PADLIST->ARRAYelt(1)->object_2svref;
    return map { $_->{name} => pad_entry( $pad, $_->{index} ) }
      grep { $_->{outer} && $_->{scope} ne 'OUR' } names_of( $cv->PADLIST );
}

sub _is_stale {
    my ( $pad, $index ) = @_;
    my $value = $pad->ARRAYelt($index);
    return ref $value eq 'B::SPECIAL' || $value->FLAGS & B::SVs_PADSTALE;
}

# By name, a sub's own state variables that have their first values. Perl follows one that has an initializer
# with a nameless one, which is stale until that has run.
sub states_of {
    my ($cv) = @_;
    return if $cv->XSUB || !${ $cv->ROOT } || is_prototype($cv);
    my ( $names, $pad ) = $cv->PADLIST->ARRAY;
    my ( $index, $latest, %state ) = -1;
    for my $name ( $names->ARRAY ) {
        $index++;
        next if !${$name} || !( $name->FLAGS & $STATE ) || $name->FLAGS & $OUTER;
        if    ( length $name->PV > 1 )      { $state{ $latest = $name->PV } = pad_entry( $pad->object_2svref, $index ) }
        elsif ( _is_stale( $pad, $index ) ) { delete $state{$latest} }
    }
    return %state;
}

# For each declaration, a hash that may have its index in the pad of the file's code. They are in the same order.
sub match_variables {
    my ( $variables, $file_cv ) = @_;
    my @found = map { +{} } @{$variables};
    my ( %written, %compiled );
    push @{ $written{ $variables->[$_]{name} } }, $_ for grep { !$variables->[$_]{home} } 0 .. $#found;
    unshift @{ $compiled{ $_->{name} } }, $_->{index}
      for grep { $_->{scope} ne 'OUR' } $file_cv ? names_of( $file_cv->PADLIST ) : ();
    for my $name ( grep { @{ $written{$_} } == @{ $compiled{$_} // [] } } keys %written ) {
        $found[$_]{index} = shift @{ $compiled{$name} } for @{ $written{$name} };
    }
    return \@found;
}

# References to the old text's variables, where there is just one of each. $file is as in Plan.
sub find_variables {
    my ($file) = @_;
    my ( $old, $known ) = ( $file->{edit}{oldVariables}, $file->{known} );
    my @found = map { $_->{held} } @{ $known->{variables} };
    for my $index ( 0 .. $#{ $known->{subs} } ) {
        my $sub     = $known->{subs}[$index];
        my %visible = visible_in( $old, $index );
        for my $cv ( map { @{ $file->{copies}{$_} // [] } } @{ $sub->{bodies} } ) {
            my %captured = captures_of($cv);
            for my $name ( grep { defined $visible{$_} && !$sub->{states}{$_} } keys %captured ) {
                my $at = $visible{$name};
                next if $old->[$at]{repeats} || $old->[$at]{field};
                $found[$at] //= $captured{$name};

                # A named sub would have kept it for good, and a later version may want it again.
                $known->{variables}[$at]{held} //= $found[$at] if $file->{edit}{oldSubs}[$index]{name};
            }
        }
    }
    my $pad = $file->{cv} && $file->{cv}->PADLIST->ARRAYelt(1);
    for my $at ( $pad ? grep { !$old->[$_]{repeats} && !$old->[$_]{field} } 0 .. $#{$old} : () ) {
        my $index = $known->{variables}[$at]{index} or next;
        $found[$at] //= pad_entry( $pad->object_2svref, $index ) if !_is_stale( $pad, $index );
    }
    return \@found;
}

1;
