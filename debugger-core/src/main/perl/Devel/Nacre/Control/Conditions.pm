package Devel::Nacre::Control::Conditions;

# What happens when a breakpoint is reached: its condition, hit count, log text or action.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  $has_compartment_copies
  Internals::Native        weaken
  Internals::SigHooks      %real_sig
  Internals::Visit         $evaluating $is_busy $visit
  Transport::Requests      report
  Inspect::Compile         $typed_args $typed_error bind_variables compile compile_in_scope tidy_message without_jumps
  Inspect::FrameCode       code_of index_for
  Inspect::Frames          frame frame_outside
  Inspect::Iterators       restore_places save_places
  Inspect::Lexicals        args_seen_by
  Inspect::Text            message_of printed readable
  Inspect::VariablePaths   lexical_named
  Control::Breakpoints     note_change report_placements
  Control::Console         flush_output
  Control::DepthLimit      with_depth_limit
  Control::Placement       is_meant is_selective
);

# Calls compiled Perl for a rule, and hands its values to $take. Returns what it died with, if it did.
sub run_rule {    ## no critic (RequireArgUnpacking)
    my ( $compiled, $take ) = @_;
    local $real_sig{__DIE__} if $real_sig{__DIE__};    ## no critic (ProhibitConditionalDeclarations)
    local $real_sig{__WARN__} = \&_ignore_warning;
    my $status = $?;
    my @places = $compiled->{hashes} ? save_places( $compiled->{hashes} ) : ();
    my $done   = eval {
        local $evaluating = 'rule';
        if ( $compiled->{may_recurse} ) {
            with_depth_limit( sub { $take->( $compiled->{sub} ) } );
        }
        else { $take->( $compiled->{sub} ) }
        1;
    };
    $? = $status;                                      ## no critic (RequireLocalizedPunctuationVars)
    restore_places(@places) if @places;
    undef *{ $_->[0] } for @{ $compiled->{bindings} };
    return $done ? undef : readable( tidy_message( message_of($@) ) );
}

sub _ignore_warning { return }

# A condition such as ++$hits > 3 means to make its variable.
sub _keeps_count {
    my ($perl) = @_;
    return scalar $perl =~ m{[+][+]|--|(?<![=!<>])=(?![=~>])};
}

sub _run_here {
    my ( $breakpoint, $part, $take ) = @_;
    my $frame = frame(0);
    my $key   = join q{ }, $part, @{$frame}{qw(file line)};
    my $perl  = $breakpoint->{rule}{$part};
    my $check = $part eq 'condition' && !_keeps_count($perl);
    my $code  = $breakpoint->{compiled}{$key} //= ( $check ? \&compile_in_scope : \&compile )->( $frame, $perl )
      // return readable( tidy_message($@) );
    $_->[1] = lexical_named( $frame, $_->[1]{name} ) // { name => $_->[1]{name} } for @{ $code->{bindings} };
    my ($missing) = grep { $check && $perl =~ /[\$\@%#][{]?\Q${\ substr $_, 1}\E\b/ } bind_variables($code);

    if ($missing) {
        undef *{ $_->[0] } for @{ $code->{bindings} };
        $_->[1] = { name => $_->[1]{name} } for @{ $code->{bindings} };
        return "$missing was not captured here.";
    }
    _prepare_shortcut( $breakpoint, $code, $frame ) if $part eq 'condition';

    # A variable keeps its pad, and so all of a closure's values.
    $_->[1] = { name => $_->[1]{name} } for @{ $code->{bindings} };
    local $typed_args  = args_seen_by($frame);
    local $typed_error = $visit->{error};
    local $!           = $visit->{errno};
    my $error;
    without_jumps( sub { $error = run_rule( $code, $take ) } );
    return $error;
}

# What is_condition_false needs to test the condition again without reading the stack.
sub _prepare_shortcut {
    my ( $breakpoint, $compiled, $frame ) = @_;
    my $code       = code_of($frame);
    my $is_closure = $code->{cv} && $code->{cv}->CvFLAGS & B::CVf_CLONED || index_for($frame)->{is_async};
    delete $breakpoint->{shortcut};
    return if is_selective($breakpoint);
    return
         if !$code->{padlist}
      || $has_compartment_copies
      || $breakpoint->{rule}{condition} =~ /\b(?:next|last|redo|goto)\b/;
    my %shortcut = ( compiled => $compiled, is_closure => $is_closure, places => [] );
    if ( $code->{cv} && frame_outside( $frame, 'EVAL_BLOCK' )->{kind} eq 'SUB' ) {
        weaken( $shortcut{sub} = $code->{cv}->object_2svref );
    }
    for my $binding ( @{ $compiled->{bindings} } ) {
        my ( $glob, $variable ) = @{$binding};
        return if !$variable->{pad} || ( $is_closure && !$variable->{own} );
        my $place = [ $glob, $variable->{index}, $variable->{own} && exists $shortcut{sub}, $variable->{pad} ];
        weaken( $place->[3] );
        push @{ $shortcut{places} }, $place;
    }
    $breakpoint->{shortcut} = \%shortcut;
    return;
}

# The quick test of a condition that has been tested before. When it is not false, the outcome is
# kept for hit_breakpoint. $args is the program's @_, as a B::AV.
sub is_condition_false {
    my ( $breakpoint, $args ) = @_;
    my $shortcut = $breakpoint->{shortcut} or return;
    my $pad;
    if ( exists $shortcut->{sub} ) {
        my $cv = B::svref_2object( $shortcut->{sub} // return );
        $pad = $cv->PADLIST->ARRAYelt( $cv->DEPTH || return );
        return if $shortcut->{is_closure} && ${ $pad->ARRAYelt(0) } != ${$args};
        $pad = $pad->object_2svref;
    }
    return if grep { !$_->[2] && !$_->[3] } @{ $shortcut->{places} };
    *{ $_->[0] } = \( $_->[2] ? $pad : $_->[3] )->[ $_->[1] ] for @{ $shortcut->{places} };
    local $typed_args  = $args->object_2svref;
    local $typed_error = $@;
    local $is_busy     = 1;
    my ( $errno, $holds ) = 0 + $!;
    local $@;
    my $error = run_rule( $shortcut->{compiled}, sub { $holds = $_[0]->() && 1 } );
    $! = $errno;    ## no critic (RequireLocalizedPunctuationVars)
    return 1 if !$holds && !defined $error;
    $breakpoint->{outcome} = [ $holds, $error ];
    return;
}

# Returns whether to stop, and anything to say at the stop.
sub hit_breakpoint {
    my ($breakpoint) = @_;
    my $rule = $breakpoint->{rule};
    return if !$rule->{enabled} || $breakpoint->{spent} || !is_meant($breakpoint);
    if ( defined $rule->{condition} ) {
        my ( $holds, $error ) = @{ delete $breakpoint->{outcome} // [] };
        $error = _run_here( $breakpoint, 'condition', sub { $holds = $_[0]->() && 1 } ) if !$holds && !defined $error;
        return ( 1, "The condition '$rule->{condition}' failed: $error" ) if defined $error;
        return                                                            if !$holds;
    }
    note_change($breakpoint);
    return if ++$breakpoint->{hits} < $rule->{fromHit};
    $breakpoint->{spent} = 1 if $rule->{once};
    my $part = defined $rule->{log} ? 'log' : defined $rule->{action} ? 'action' : return 1;
    my $text;
    my $error =
      _run_here( $breakpoint, $part, $part eq 'log' ? sub { $text = printed( $_[0]->() ) } : sub { $_[0]->() } );
    $text = "The $part '$rule->{$part}' failed: $error" if defined $error;

    if ( defined $text ) {
        flush_output();
        report( Logged => { text => $text } );
    }
    report_placements() if $breakpoint->{spent};
    return;
}

# The same for all the breakpoints on an event. Returns the first thing to say, and the ids of those that stop.
sub hit_breakpoints {
    my (@breakpoints) = @_;
    my ( $problem, @ids );
    for my $breakpoint (@breakpoints) {
        my ( $stops, $note ) = hit_breakpoint($breakpoint);
        push @ids, $breakpoint->{id} if $stops;
        $problem //= $note;
    }
    return ( $problem, @ids );
}

1;
