package Devel::Nacre::Control::Callers;

# The activations in which a step over or out may end: those that were running when it began. A new
# call is not one of them, even if it is of the same sub and lies at the same depth. This is a hash of
#   copy     their contexts as they were
#   height   that of the innermost, for a perl whose contexts are not understood
#   passes   a test of a statement and its code, true for one that the step does not end at
#   armed    the lines of their statements that have been armed, by file

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  bottom_stackinfo copy_outside cut_copy has_place is_in_copy is_multicall outer_call
  Internals::Ops       arm disarm index_of
  Transport::Forks     has_threads
  Inspect::FrameCode   code_of_call is_at_entry
  Inspect::Frames      activation_of frame stack_height
  Inspect::Statements  is_there owner_of owner_of_call statements_in
);

my %IS_PHASE = map { $_ => 1 } qw(BEGIN UNITCHECK CHECK INIT END);

sub _height_of {
    my ($frame) = @_;
    return stack_height() - $frame->{record} + 1;
}

# An activation and those outside it, or only those.
sub callers_from {
    my ( $activation, $is_left ) = @_;
    my $context = $is_left ? $activation->{call} : frame(0)->{inner};
    return { height => _height_of($activation) - !!$is_left, copy => $context && copy_outside($context) };
}

# Whether the statement that is about to run is theirs. The first statement of a call shows that
# whatever ran at its depth is over. Perl runs its BEGIN and END blocks as if one followed another.
sub is_in_callers {
    my ($callers) = @_;
    my ( $copy, $activation ) = ( $callers->{copy}, activation_of( frame(0) ) );
    my $is_phase = $IS_PHASE{ $activation->{sub} =~ s/.*:://sr };
    return 1 if ( !$copy || $is_phase ) && _height_of($activation) <= $callers->{height};
    return 0 if !$copy;
    my $context = $activation->{call} or return exists $copy->{ bottom_stackinfo() };
    cut_copy( $copy, $context ) if is_at_entry() && !is_multicall($context);
    return is_in_copy( $copy, $context );
}

# The quick test of a call's place, as Contexts::place_at gives it. An eval may be new, and theirs.
sub are_callers_outside {
    my ( $callers, $info, $index, $type ) = @_;
    return $type eq 'SUB' && !has_place( $callers->{copy}, $info, $index );
}

# Arms all their statements, since an exception may land in any of them. False when some have yet to be compiled.
sub arm_callers {
    my ($callers) = @_;
    my $inner = frame(0)->{inner};
    return 0 if !$inner || !defined $^S || ${^GLOBAL_PHASE} eq 'START';
    my ( @found, %seen );
    while ($inner) {
        my $call = outer_call( $inner, 1 );
        if ( $call ? $call->{cv} && is_in_copy( $callers->{copy}, $call ) && !$seen{ $call->{cv} }++ : 1 ) {
            my $code = code_of_call( $call, $inner );
            return 0 if $call && ( !$code->{root} || $call->{type} eq 'SUB' && $code->{cv}->CvFLAGS & B::CVf_UNIQUE );
            push @found, [ $call, $code ] if $code->{root};
        }
        $inner = $call;
    }
    arm_code( $callers, @{$_} ) for @found;
    return 1;
}

# Arms the statements of some code, or those that pass a test.
sub arm_code {
    my ( $callers, $call, $code, $test ) = @_;
    my $owner  = !$call ? { is_main => 1 } : $call->{type} eq 'SUB' ? owner_of( $code->{cv} ) : owner_of_call($call);
    my $passes = $callers->{passes};
    return _arm( $callers, $owner,
        grep { $test ? $test->($_) : !$passes || !$passes->( $_, $code ) }
          @{ index_of( @{$code}{qw(root padlist)} )->{statements} } );
}

sub arm_file {
    my ( $callers, $file ) = @_;
    _arm( $callers, $_->{owner}, $_ ) for statements_in($file);
    return;
}

sub _arm {
    my ( $callers, $owner, @statements ) = @_;
    for my $statement (@statements) {
        arm( $statement->{address} );
        $callers->{armed}{ $statement->{file} }{ $statement->{line} } = 1;
    }
    push @{ $callers->{to_disarm} }, { owner => $owner, statements => \@statements };
    return;
}

# Threads share their statements, and another may be waiting for these.
sub disarm_callers {
    my ($callers) = @_;
    for my $armed ( @{ delete $callers->{to_disarm} // [] } ) {
        my $is_there = !has_threads() && is_there($armed);
        disarm( $_->{address}, $is_there ) for @{ $armed->{statements} };
    }
    delete $callers->{armed};
    return;
}

1;
