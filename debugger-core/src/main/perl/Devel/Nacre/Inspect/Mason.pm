package Devel::Nacre::Inspect::Mason;

# Tells the statements of a Mason component from those that Mason puts around them. Those have the
# component's file too, with whatever line perl has counted to.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops    cop_of index_of kids_of
  Inspect::Sources  text_of
);

sub is_mason_sub {
    my ($cv) = @_;
    return ref $cv->STASH eq 'B::HV' && $cv->STASH->NAME eq 'HTML::Mason::Commands';
}

# The line of a statement that is filler, and 1. Nothing for one that the user wrote.
sub filler_at {
    my ( $cv, $address ) = @_;
    my $index = index_of( $cv->ROOT, $cv->PADLIST );
    my $line  = ( $index->{mason_filler} //= _find_filler( $cv, @{ $index->{statements} } ) )->{$address};
    return $line ? ( $line, 1 ) : ();
}

sub _op_of {
    my ($statement) = @_;
    return cop_of($statement)->sibling;
}

# The name of the method that a statement calls, perhaps under an "if". With threads it is in the pad.
sub _method_called {
    my ( $cv, $statement ) = @_;
    my $op = _op_of($statement);
    $op = ( kids_of($op) )[-1] // return while ${$op} && $op->name =~ /\A(?:null|and|entersub)\z/;
    return if !${$op} || $op->name ne 'method_named';
    return ( ${ $op->meth_sv } ? $op->meth_sv : $cv->PADLIST->ARRAYelt(1)->ARRAYelt( $op->targ ) )->PV;
}

# Mason's prologue ends with a call of debug_hook, which perl folds away when Mason sees no debugger.
sub _ends_prologue {
    my ( $cv, $statement ) = @_;
    my $op = _op_of($statement);
    return ${$op} && $op->name eq 'null' && $op->targ == B::opnumber('const')
      || _method_called( $cv, $statement ) eq 'debug_hook';
}

# The lines of <%args> come after the loops of the block that sorts out the arguments.
sub _binds_argument {
    my ($statement) = @_;
    my $block = cop_of($statement)->parent;
    my ( $follows_loop, $is_passed );
    return 0 if $block->parent->name ne 'leaveloop';
    for my $op ( kids_of($block) ) {
        $is_passed ||= ${$op} == $statement->{address};
        next     if $op->name ne 'leaveloop';
        return 0 if $is_passed;
        $follows_loop = 1;
    }
    return $follows_loop;
}

# The line to show for each statement of filler, by address. A sub inside a component has none.
sub _find_filler {
    my ( $cv, @statements ) = @_;
    my $return = _op_of( $statements[-1] // return {} );
    return {} if !${$return} || $return->name ne 'return' || kids_of($return) > 1;
    my ($end)  = grep { _ends_prologue( $cv, $statements[$_] ) } 0 .. $#statements or return {};
    my %filler = map  { $_->{address} => 1 } grep { !_binds_argument($_) } @statements[ 0 .. $end ];
    my $text   = text_of( $statements[-1]{file} );

    # The #line that follows <& ... &> is not at the start of a line, so perl takes it for a comment.
    for my $index ( $end + 1 .. $#statements ) {
        my $before = $statements[ $index - 1 ];
        my $line   = $filler{ $before->{address} } // $before->{line};
        $filler{ $statements[$index]{address} } = $line
          if $index == $#statements || $text->[$line] =~ /<&/ && _method_called( $cv, $before ) eq 'comp';
    }
    return \%filler;
}

1;
