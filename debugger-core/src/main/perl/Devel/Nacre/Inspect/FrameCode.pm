package Devel::Nacre::Inspect::FrameCode;

# The compiled code that a frame is running, the pad that it is using, and its statement. They come
# from its context, so it does not matter what the sub is called, or whether any name leads to it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory  object_at
  Internals::Ops     index_of root_above
  Inspect::Frames    activation_of frame frame_outside
  Inspect::Sources   is_typed
);

my %IS_STATEMENT = map { B::opnumber($_) => 1 } qw(dbstate nextstate);

# A hash of cv, padlist, depth and root. A file that is being compiled has no root. Empty when not known.
sub code_of {
    my ($frame) = @_;
    return $frame->{code} //= _find_code($frame);
}

sub _find_code {
    my ($frame) = @_;
    return code_of( frame_outside( $frame, 'EVAL_BLOCK' ) ) if $frame->{kind} eq 'EVAL_BLOCK';
    return {} if !$frame->{inner} || ( $frame->{kind} eq 'EVAL_STRING' && is_typed( $frame->{file} ) );
    return code_of_call( $frame->{call}, $frame->{inner} );
}

# The same for the context of a call, or none for the main program, and that of a call that it is making.
sub code_of_call {
    my ( $call, $inner ) = @_;

    # The main program is freed in the course of global destruction.
    my $address = $call ? $call->{cv} : ${ B::main_cv() } or return {};
    my $cv      = object_at( $address, $call && $call->{type} eq 'FORMAT' ? 'B::FM' : 'B::CV' );
    my %code    = ( cv => $cv, padlist => $cv->PADLIST, depth => 1 );
    return {} if !${ $code{padlist} };
    if ( $call && $call->{type} eq 'EVAL' ) {
        my $statement = _statement_op($inner);
        $code{root} = $statement && root_above($statement);
    }
    else {
        $code{root}  = $call                  ? $cv->ROOT             : B::main_root();
        $code{depth} = $call->{type} eq 'SUB' ? $call->{olddepth} + 1 : $cv->DEPTH || 1 if $call;
    }
    delete $code{root} if !$code{root} || !${ $code{root} };
    return \%code;
}

# While perl compiles, its place is kept in something that is no statement.
sub _statement_op {
    my ($inner) = @_;
    my $op = object_at( $inner->{oldcop} || return, 'B::COP' );
    return $IS_STATEMENT{ $op->type } ? $op : undef;
}

# What Ops::index_of knows of a frame's code.
sub index_for {
    my ($frame) = @_;
    my $code = code_of($frame);
    return $code->{index} //= $code->{root} ? index_of( @{$code}{qw(root padlist)} ) : {};
}

# The pad that a frame is using, as a B::PAD.
sub pad_of {
    my ($frame) = @_;
    my $code = code_of($frame);
    return $code->{padlist} && $code->{padlist}->ARRAYelt( $code->{depth} );
}

# The @_ that a frame's call made, as a B::AV.
sub args_of {
    my ($frame) = @_;
    my $pad     = pad_of($frame) or return;
    my $args    = $pad->ARRAYelt(0);
    return ref $args eq 'B::AV' ? $args : undef;
}

sub statement_of {
    my ($frame) = @_;
    my $statements = index_for($frame)->{at_address} or return;
    return $statements->{ $frame->{inner}{oldcop} };
}

# The sequence number of a frame's statement, which says what is in scope.
sub seq_of {
    my ($frame) = @_;
    my $op      = $frame->{inner} && _statement_op( $frame->{inner} );
    return $op && $op->cop_seq;
}

# Whether the statement that is about to run is the first of its activation.
sub is_at_entry {
    my $frame     = frame(0);
    my $statement = statement_of($frame);
    return $statement && $statement->{is_entry} && code_of($frame) == code_of( activation_of($frame) );
}

# Whether a frame is of an async sub that has been resumed. That is a copy of the sub, with magic.
sub has_awaited {
    my ($frame) = @_;
    my $cv = code_of($frame)->{cv};
    return $cv && may_have_awaited($cv) && index_for($frame)->{is_async};
}

# The magic of a sub that has been given a name is of the same type, but has a glob.
sub may_have_awaited {
    my ($cv) = @_;
    return scalar grep { $_->TYPE eq q{~} && ref $_->OBJ ne 'B::GV' } $cv->MAGIC;
}

1;
