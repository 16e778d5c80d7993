package Devel::Nacre::Inspect::CallTargets;

# The calls of a frame's statement, as StatementOps gives them: which sub each would run, as far as that
# can be told without running anything, and which of them has made a call that is running.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Magic         runs_code
  Internals::Memory        addresses_in
  Internals::Native        blessed reftype
  Internals::Stashes       all_stashes ancestry code_in glob_in name_of overloaded_by stash_of
  Internals::StatementOps  calls_and_statements line_uses_topic value_of variable_text
  Internals::Visit         $visit
  Transport::Requests      fail register
  Inspect::Classes         order_of
  Inspect::FrameCode       args_of code_of index_for pad_of statement_of
  Inspect::Frames          frame required_frame
  Inspect::Subs            label_of
  Inspect::VariablePaths   follow_path parse_path
);

sub calls_of {
    my ($frame) = @_;
    return @{ ( calls_and_statements( statement_of($frame) // return, code_of($frame) ) )[0] };
}

sub uses_topic {
    my ($frame) = @_;
    return line_uses_topic( statement_of($frame) // return, code_of($frame) );
}

# A reference to the value that an operand will have, if it is a constant or a variable.
sub _operand {
    my ( $call, $op, $frame ) = @_;
    return value_of( $op, code_of($frame) )->object_2svref if $op->name eq 'const';
    my $text = variable_text( $op, code_of($frame), $frame->{package} );
    return if $call->{is_inner} && $text =~ /\A\$[_ab]\b/;
    my ($place) = follow_path( $frame, parse_path($text) // return );
    return $place && !runs_code($place) ? $place : ();
}

sub _code_at {
    my ($place) = @_;
    return if !$place || reftype( ${$place} ) ne 'CODE';
    return length blessed( ${$place} ) && overloaded_by( blessed( ${$place} ) ) ? () : ${$place};
}

# A constant or a declaration is kept without a glob, and looking further would find the wrong sub.
sub _look_up {
    my ( $name, @classes ) = @_;
    for my $stash ( map { stash_of($_) } @classes ) {
        my $code = code_in( $stash, $name );
        return $code if $code;
        return 0     if exists $stash->{$name} && !glob_in( $stash, $name );
    }
    return;
}

sub _or_autoload {
    my ( $code, @classes ) = @_;
    return $code if defined $code && ( !$code || defined &{$code} );
    return scalar _look_up( AUTOLOAD => @classes );
}

# A reference to the name or the sub that stands after a method call's arrow.
sub _method_of {
    my ( $call, $frame ) = @_;
    return $call->{kind} eq 'METHOD' ? \$call->{name} : _operand( $call, $call->{callee}->first, $frame );
}

sub _method {
    my ( $call, $frame, $invocant ) = @_;
    my $method = _method_of( $call, $frame ) // return;
    return _code_at($method) if ref ${$method};
    my ( $class, $name ) = ( my $written = ${$method} ) =~ /\A(?:(.*)::)?(.+)\z/s or return;
    my $is_super = $class =~ s/(?:\A|::)SUPER\z//;
    if ( !length $class ) {
        $invocant //= _operand( $call, $call->{operands}[0], $frame );
        my $object = $invocant && !runs_code($invocant) ? ${$invocant} : undef;
        $class = $is_super ? $frame->{package} : ref $object ? blessed($object) : $object;
    }
    return if !length $class || !stash_of($class);
    my ( undef, @classes ) = ( order_of($class), ancestry('UNIVERSAL') );
    shift @classes if $is_super;
    return _or_autoload( scalar _look_up( $name, @classes ), @classes );
}

sub _function {
    my ( $call, $frame ) = @_;
    my $op = $call->{callee};
    return pad_of($frame)->ARRAYelt( $op->targ )->object_2svref if $op->name eq 'padcv';
    my $glob = value_of( $op, code_of($frame) );
    return $glob->RV->object_2svref if ref $glob ne 'B::GV';
    return _or_autoload( *{ $glob->object_2svref }{CODE}, $glob->STASH->NAME );
}

# The sub that a call would run now, or nothing. A reference to its invocant may be given.
sub target_of {
    my ( $call, $frame, $invocant ) = @_;
    my $sub =
        $call->{kind} eq 'FUNCTION' ? _function( $call, $frame )
      : $call->{kind} eq 'CODE'     ? _code_at( scalar _operand( $call, $call->{callee}, $frame ) )
      :                               _method( $call, $frame, $invocant );
    return reftype($sub) eq 'CODE' && defined &{$sub} ? $sub : ();
}

# Every sub that it may run, whatever its invocant turns out to be. Nothing when it may run any.
sub possible_targets {
    my ( $call, $frame ) = @_;
    my $method = $call->{kind} =~ /METHOD/ && _method_of( $call, $frame );
    return target_of( $call, $frame ) if !$method || ref ${$method} || !defined ${$method};
    my $name = ( my $written = ${$method} ) =~ s/.*:://sr;
    return
      grep { $_ } map { ( scalar code_in( $_, $name ), scalar code_in( $_, 'AUTOLOAD' ) ) } values %{ all_stashes() };
}

# As nacre.protocol.data.StatementCall.Body has it.
sub body_kind {
    my ($sub) = @_;
    my $cv = B::svref_2object( $sub // return 'UNKNOWN' );
    return $cv->CvFLAGS & B::CVf_CONST ? 'EMPTY' : 'XS' if $cv->XSUB;
    my $start = $cv->START;
    return $start->name eq 'stub' || $start->name eq 'nextstate' && $start->stashpv eq 'DB' ? 'EMPTY' : 'PERL';
}

sub _leads_to {
    my ( $call, $callee, $caller ) = @_;
    my $cv = code_of($callee)->{cv};
    my ($sub) = target_of( $call, $caller );
    return $sub ? $sub == ${$cv} : ( $call->{name} =~ s/.*:://sr ) eq ( name_of($cv) =~ s/.*:://sr );
}

# Perl passes a constant or a variable itself, so their addresses are in @_.
sub _has_passed {
    my ( $call, $callee, $caller ) = @_;
    my @passed = addresses_in( ${ args_of($callee) // return 1 }, scalar @{ $call->{operands} } );
    for my $op ( @{ $call->{operands} } ) {
        my $value =
            $op->name eq 'padsv'                 ? pad_of($caller)->ARRAYelt( $op->targ )
          : $op->name eq 'const' && !$op->folded ? value_of( $op, code_of($caller) )
          :                                        last;
        return 0 if ${$value} != shift @passed;
    }
    return 1;
}

# Those of some calls that may have made an activation, which has just begun. Its context tells where it
# returns to, but the branches of a condition share that, and the end of a sort block has no such place.
sub sites_of {
    my ( $callee, @calls ) = @_;
    my ( $caller, $retop ) = ( frame( $callee->{index} + 1 ), $callee->{call}{retop} );
    @calls = grep { $_->{retop} == $retop && ( $retop || _leads_to( $_, $callee, $caller ) ) } @calls;
    for my $test ( \&_leads_to, \&_has_passed ) {
        my @likely = @calls > 1 ? grep { $test->( $_, $callee, $caller ) } @calls : ();
        @calls = @likely if @likely;
    }
    return @calls;
}

sub _describe {
    my ( $call, $frame ) = @_;
    my $sub = target_of( $call, $frame );
    return { %{$call}{qw(kind name)}, body => body_kind($sub), sub => $sub && label_of( B::svref_2object($sub) ) };
}

sub _names {
    my ( $statement, $code ) = @_;
    return join q{ }, map { $_->{name} } @{ ( calls_and_statements( $statement, $code ) )[0] };
}

sub _statement_calls {
    my $frame = required_frame(0);
    fail( INVALID => 'This statement is already under way. Step to the next one first.' ) if !$visit->{is_statement};
    my $statement = statement_of($frame) // fail( INVALID => 'The calls of this statement are not known.' );
    my ( $names, $twins ) = ( _names( $statement, code_of($frame) ), 0 );
    for my $other ( @{ index_for($frame)->{on_line}{ $statement->{line} } } ) {
        last     if $other->{address} == $statement->{address};
        $twins++ if _names( $other, code_of($frame) ) eq $names;
    }
    return { calls => [ map { _describe( $_, $frame ) } calls_of($frame) ], twinsBefore => $twins };
}

register( CallsHere => \&_statement_calls );

1;
