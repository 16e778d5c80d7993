package Devel::Nacre::Control::Evaluate;

# Runs Perl that the user typed at a stop.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory       element_of
  Internals::SigHooks     %real_sig
  Internals::Visit        $evaluating $visit clear_visit_cache return_to_program run_nested
  Transport::SignalMask   with_signals_unblocked
  Inspect::Compile        $typed_args $typed_error bind_variables compile compile_in_scope tidy_message without_jumps
  Inspect::Iterators      restore_places save_places
  Inspect::Lexicals       args_seen_by
  Inspect::Declared       declared_by keep_declared remarks_on
  Inspect::Referents      hold weaken_shown
  Inspect::Sources        with_typed
  Inspect::Text           message_of printed readable
  Inspect::Values         referent_json variable_json
  Inspect::VariablePaths  follow_path parse_path
  Control::Console        flush_output
  Control::DepthLimit     with_depth_limit
  Control::Step           begin_nested_step
  Control::Temporaries    with_own_temporaries
);

my $VALUES_SHOWN = 100;

sub _aliases { return \@_ }    ## no critic (RequireArgUnpacking)

sub _outcome {
    my ( $list, %more ) = @_;
    my $shown = @{$list} < $VALUES_SHOWN ? @{$list} : $VALUES_SHOWN;
    return {
        values => [ map { \variable_json( element_of( $list, $_ ) ) } 0 .. $shown - 1 ],
        list   => \referent_json( hold($list) ),
        %more
    };
}

sub _failure {
    my ( $error, @warnings ) = @_;
    return { values => [], error => readable( tidy_message($error) ), warnings => \@warnings };
}

sub _read_path {
    my ( $frame, $perl, $mode ) = @_;
    my $path = parse_path($perl) or return;
    return if $mode ne 'PATH' && $perl !~ /\A\s*\$/;
    my $place = follow_path( $frame, $path ) or return;
    return { values => [ \variable_json($place) ], warnings => [] } if $perl !~ /\A\s*\$/;
    return _outcome( _aliases( ${$place} ), warnings => [] );
}

# The outcome of an expression that needs no code to be run, or of one that may not run any. Else nothing.
sub evaluate_by_reading {
    my ( $frame, $perl, $mode ) = @_;
    return if $mode ne 'PATH' && $mode ne 'LIST' && $mode ne 'WATCH';
    return _read_path( $frame, $perl, $mode )
      || ( $mode eq 'PATH' ? _failure('That cannot be read without running code.') : () );
}

sub _mentions {
    my ( $perl, $pattern ) = @_;
    return scalar $perl =~ $pattern;
}

sub _run_nested {
    my ( $run, $manner ) = @_;
    begin_nested_step() if $manner eq 'stepped';
    return with_own_temporaries( sub { run_nested( $run, $manner eq 'traced' ) } );
}

# With a $manner, its statements come to the agent: they are 'stepped', 'traced' or 'stopping'.
# With $keeps, the variables that it declares last.
sub evaluate {
    my ( $frame, $perl, $mode, $manner, $keeps ) = @_;
    return with_typed( $perl, sub { _evaluate( $frame, $perl, $mode, $manner, $keeps ) } );
}

sub _evaluate {
    my ( $frame, $perl, $mode, $manner, $keeps ) = @_;
    my ( @warnings, @values, $text, $error );
    my $about_hooks = _mentions( $perl, qr/\bSIG\b/ );
    local $real_sig{__DIE__} if !$about_hooks;    ## no critic (ProhibitConditionalDeclarations)
    local $real_sig{__WARN__} = sub { push @warnings, readable( tidy_message( message_of( $_[0] ) ) ) }
      if !$about_hooks;                           ## no critic (ProhibitConditionalDeclarations)
    my $has_hooks = ( $manner && $manner ne 'stopping' ) || _mentions( $perl, qr/\b(?:sub\s+\w|use\s)/ );
    my $compiled  = ( $mode eq 'WATCH' ? \&compile_in_scope : \&compile )->( $frame, $perl, $has_hooks )
      or return _failure( $@, @warnings );
    push @warnings, map { "$_ was not captured here, so it is empty." } bind_variables($compiled);
    local $typed_args  = args_seen_by($frame);
    local $typed_error = $visit->{error};
    my $sub      = delete $compiled->{sub};
    my @declared = $keeps ? declared_by($sub) : ();
    my $run      = sub {
        my $status = $?;
        my $done   = eval {
            local $evaluating = 'typed';
            $!      = $visit->{errno};                                  ## no critic (RequireLocalizedPunctuationVars)
            @values = $mode eq 'SCALAR' ? scalar $sub->() : $sub->();
            return_to_program( errno => 0 + $! ) if _mentions( $perl, qr/\$!\s*=[^=]/ );
            return_to_program( error => $@ )     if _mentions( $perl, qr/\$\@\s*=[^=]/ );
            $text   = printed( splice @values ) if $mode eq 'PRINT';
            @values = ()                        if $mode eq 'STATEMENT';
            1;
        };
        $error = message_of($@) if !$done;
        keep_declared( splice @declared );

        # Not "local", which would also undo the status that exit gives.
        $? = $status if !_mentions( $perl, qr/\$[?]\s*=[^=]/ );    ## no critic (RequireLocalizedPunctuationVars)
    };
    my $limited = $compiled->{may_recurse} ? sub { with_depth_limit($run) } : $run;
    my @places  = $mode eq 'STATEMENT'     ? ()                             : save_places( $compiled->{hashes} // [] );
    weaken_shown();
    with_signals_unblocked(
        sub {
            without_jumps( $manner ? sub { _run_nested( $limited, $manner ) } : $limited );
        }
    );
    restore_places( splice @places );
    flush_output();
    clear_visit_cache();
    push @warnings, remarks_on( $frame, $perl, \@values ) if $keeps;
    return defined $error ? _failure( $error, @warnings ) : _outcome( \@values, text => $text, warnings => \@warnings );
}

1;
