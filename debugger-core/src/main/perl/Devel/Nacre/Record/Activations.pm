package Devel::Nacre::Record::Activations;

# Knows which call is running and at which statement, without reading the frames again at each step.
# An activation is a call, a file or the main program, as a hash of
#   key, call     its context's key and the context, which the main program does not have
#   kind          SUB, EVAL or MAIN
#   code          what all activations of the same code share
#   cv, padlist, array   B objects of those and of its own @_
#   pad, args     the addresses of its pad and of that @_
#   is_beginning  whether it has had no step yet
#   outer         the activation that called it, if that was seen
# Other modules keep what they have learnt of an activation, its code or a statement under keys of their own.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  are_contexts_known call_of_key is_key_running is_multicall running_calls running_statement
  Internals::Layout    %is_known
  Internals::Memory    object_at
  Internals::Ops       may_return statement_number
  Inspect::FrameCode   index_for statement_of
  Inspect::Frames      frame
);

my $CODES_KEPT  = 2000;
my $CXp_HASARGS = 0x20;
my $CAN_LOCATE  = are_contexts_known() && $is_known{bodies};

my ( $current, %code, %call_of, $is_wanted );

# The sub says whether the statement of a frame is a step.
sub set_step_test {
    ($is_wanted) = @_;
    return;
}

sub forget_activations {
    undef $current;
    %code = %call_of = ();
    return;
}

# Returns the running activation, its statement, the key of the innermost frame, and for a new one that of the frame outside it.
# Nothing where that cannot be known quickly. A statement is a hash of address, first_op, number, is_entry, is_exit, may_return,
# is_in_eval, begins_autoload, is_signature and is_step.
sub locate {
    return if !$CAN_LOCATE || !defined $^S;
    my ( $address, @top ) = running_statement() or return;
    for my $known ( $current ? ( $current, $current->{outer} // () ) : () ) {
        my $statement = $known->{code}{statements}{$address} or next;
        last if $statement->{is_entry} || $statement->{is_in_eval} || $statement->{is_odd};
        next if $known->{call} && !is_key_running( $known->{key}, @top );
        my $found = $known;
        return ( $current = $found, $statement, $found->{key} );
    }
    return _locate_anew( $address, running_calls(@top) );
}

sub _locate_anew {
    my ( $address, @calls ) = @_;
    my ( $key, $outer_key );
    for ( my $at = 0 ; $at < @calls ; $at += 2 ) {
        next if $calls[ $at + 1 ];
        ( defined $key ? $outer_key : $key ) = $calls[$at];
    }
    return if !defined $key;
    my $known = $current;
    $known = $known->{outer} while $known && $known->{key} ne $key;

    # One call from a statement has the same key as the next.
    my $statement = $known && $known->{code}{statements}{$address};
    if ( !$statement || $statement->{is_entry} ) {
        my $activation = _activation( $key, $outer_key ) or return;
        $statement = $activation->{code}{statements}{$address} //= _statement( $activation, $address ) // return;
        $known     = $activation   if $statement->{is_entry} || !$known || $known->{code} != $activation->{code};
        $known->{is_beginning} = 1 if $statement->{is_entry} && $known->{call};
    }
    $current = $known;
    return $statement->{is_odd} ? () : ( $current, $statement, $calls[0], $calls[2] );
}

sub _activation {
    my ( $key, $outer_key ) = @_;
    %call_of = () if keys %call_of > $CODES_KEPT;
    my $call    = $call_of{$key} //= call_of_key($key);
    my $kind    = $call ? $call->{type} : 'MAIN';
    my $address = $call ? $call->{cv}   : ${ B::main_cv() };
    return if !$address || $kind eq 'FORMAT' || $call && ( $call->{is_multicall} //= 0 + is_multicall($call) );
    my $cv      = bless \$address, 'B::CV';
    my $padlist = $cv->PADLIST;
    return if !${$padlist};
    my $pad   = $padlist->ARRAYelt( $kind eq 'SUB' ? $call->{olddepth} + 1 : 1 );
    my $array = $kind eq 'SUB' && $call->{flags} & $CXp_HASARGS && $pad->ARRAYelt(0);
    my $outer = $current;
    $outer = $outer->{outer} while $outer && $outer->{key} ne $outer_key;
    %code  = () if keys %code > $CODES_KEPT;
    return {
        key     => $key,
        call    => $call,
        kind    => $kind,
        code    => $code{ $padlist->id } //= { statements => {}, scopes => {} },
        cv      => $cv,
        padlist => $padlist,
        pad     => ${$pad},
        array   => $array,
        args    => $array && ${$array},
        outer   => $outer,
    };
}

sub _statement {
    my ( $activation, $address ) = @_;
    my $frame = frame(0);
    return if !$frame->{inner} || $frame->{inner}{oldcop} != $address;
    my $index     = $activation->{code}{index} //= index_for($frame);
    my $statement = statement_of($frame) or return { is_odd => 1 };
    return {
        address         => $address,
        first_op        => ${ object_at( $address, 'B::OP' )->next },
        number          => statement_number($address),
        is_odd          => $index->{is_async} || !$index->{statements}[0]{is_entry},
        is_signature    => $statement->{signature},
        is_step         => $is_wanted->($frame),
        is_in_eval      => $frame->{kind} eq 'EVAL_BLOCK',
        begins_autoload => $statement->{is_entry} && scalar( $frame->{sub} =~ /::AUTOLOAD\z/ ),
        may_return      => may_return( $statement, $index ),
        %{$statement}{qw(is_entry is_exit)},
    };
}

1;
