package Devel::Nacre::Control::Catch;

# Stops at die and warn, and then does what perl would have done: calls the program's own hook, or
# prints the warning.

use v5.26;

# Compiled before overloading is switched off.
sub _as_text {
    my ($object) = @_;
    return "$object";
}

use Devel::Nacre::Pragma qw(
  Internals::Contexts   caller_at
  Internals::Native     blessed reftype
  Internals::OwnCode    is_agent_file
  Internals::SigHooks   %real_sig callable_hook detached_hooks install_sig_hook reattach_hooks remove_sig_hook
  Internals::Stashes    ancestry stash_of
  Internals::Visit      $is_busy $is_only_tracing $nesting $visit enter_agent
  Transport::Target     %setting
  Inspect::Catchers     describe_catcher exception_route
  Inspect::Frames       entry_level frame
  Inspect::Referents    hold
  Inspect::Text         readable
  Inspect::Values       scalar_json
  Control::Breakpoints  breakpoints_of on_event_breakpoints_changed
  Control::Conditions   hit_breakpoints
  Control::Escapes      is_escaping is_kept_by_library is_rethrown note_die_hook note_escape note_harmless unknown_paths
  Control::Stop         stop_program
);

my %MAKER     = ( __DIE__ => \&_die_hook, __WARN__ => \&_warn_hook );
my $NOT_A_SUB = 'Not a subroutine reference';
my ( %is_caught, %has_rules, $last_stopped_at );

# Under -W nothing can switch the agent's own warnings off, so they are caught and dropped.
my $WARNS_ALWAYS = do { local $^W = 0; $^W };

sub set_catching {
    my ( $dies, $warnings ) = @_;
    my %wanted = ( __DIE__ => $dies, __WARN__ => $warnings || $WARNS_ALWAYS );
    for my $name ( grep { $wanted{$_} xor $is_caught{$_} } keys %wanted ) {
        if ( $wanted{$name} ) {
            $is_caught{$name} = 1;
            install_sig_hook( $name, $MAKER{$name} );
        }
        else {
            delete $is_caught{$name};
            remove_sig_hook($name);
        }
    }
    return;
}

# Nothing stops in global destruction.
sub stop_catching {
    return set_catching( 0, 0 );
}

sub passes_filter {
    my ( $filter, $thrown ) = @_;
    return 1 if !length $filter;
    my $class = blessed($thrown);
    my ( $pattern, $flags ) = $filter =~ m{\A/(.*)/([imsx]*)\z}s;

    # Without slashes it is a class, or else a pattern for exceptions that are not objects.
    return grep { $_ eq $filter } ancestry($class) if !defined $pattern && $class;
    return                                         if !defined $pattern && stash_of($filter);
    $pattern //= $filter;
    local ( $@, $real_sig{__DIE__} );
    my $text =
      $class && reftype($thrown) eq 'HASH' && !tied %{$thrown}
      ? join "\n", $class, $thrown->{message} // ()
      : "$thrown";
    return eval { readable($text) =~ /(?$flags:$pattern)/ };
}

# At run time $^S knows. But it takes the evals around BEGIN and its like for ones that catch.
sub is_uncaught {
    my ($in_eval) = @_;
    return !$in_eval if defined $in_eval && ( !$in_eval || ${^GLOBAL_PHASE} eq 'RUN' );
    my ( $rethrown, $inner );
    for ( my $level = entry_level() + 1 ; my @call = @{ caller_at($level) } ; $level++ ) {
        if ( $call[3] eq '(eval)' ) {
            return 0 if !$call[7] && $inner !~ /::(?:BEGIN|UNITCHECK|CHECK|INIT|END)\z/;
            $rethrown = 1;
        }
        $inner = $call[3];
    }
    return $rethrown;
}

sub _is_repeat {
    my ($thrown) = @_;
    return
        !ref $thrown
      && length $last_stopped_at
      && rindex( $thrown, $last_stopped_at, 0 ) == 0
      && $thrown =~ /^(?:Compilation failed in require|\w+ failed--).*\n\z/m;
}

# Of the rules for every exception, "just my code" leaves only those that log, for one that a library keeps to itself.
sub _rules_for_die {
    my ( $thrown, $in_eval, $paths ) = @_;
    my @rules = breakpoints_of('DIE');
    my $route = ( $has_rules{ESCAPE} || @rules && $setting{JUST_MY_CODE} ) && exception_route();
    @rules = grep { defined $_->{rule}{log} } @rules if $route && $setting{JUST_MY_CODE} && is_kept_by_library($route);
    if ( $has_rules{ESCAPE} ) {
        note_harmless( $route, $paths ) if $paths;
        return @rules, grep { defined $_->{rule}{log} } _uncaught_rules($in_eval) if is_rethrown($thrown);
        push @rules, breakpoints_of('ESCAPE') if is_escaping( $route, $thrown );
    }
    return @rules, _uncaught_rules($in_eval);
}

sub _uncaught_rules {
    my ($in_eval) = @_;
    return $has_rules{UNCAUGHT} && is_uncaught($in_eval) ? breakpoints_of('UNCAUGHT') : ();
}

sub _examine {
    my ( $reason, $thrown, $in_eval, $paths ) = @_;

    # A program that does not compile has no frames worth stopping in.
    return if ( !defined $in_eval && ${^GLOBAL_PHASE} eq 'START' && !frame(1) ) || _is_repeat($thrown);
    $visit->{thrown} = $thrown;
    my @rules = $reason eq 'WARN' ? breakpoints_of('WARN') : _rules_for_die( $thrown, $in_eval, $paths );
    my @hooks = detached_hooks();
    my ( $problem, @ids ) = hit_breakpoints( grep { passes_filter( $_->{rule}{site}{name}, $thrown ) } @rules );
    reattach_hooks( splice @hooks );
    return if !@ids;
    $last_stopped_at = ref $thrown ? undef : $thrown;
    my %stops = map { $_ => 1 } @ids;
    note_escape($thrown) if grep { $stops{ $_->{id} } } breakpoints_of('ESCAPE');
    my %stop =
      ( reason => $reason, breakpoints => \@ids, note => $problem, thrown => \scalar_json( hold( \$thrown ) ) );
    $stop{catcher} = describe_catcher( exception_route()->{first} ) if $reason eq 'DIE';
    return stop_program( \%stop );
}

# What typed Perl throws is shown as its outcome.
sub _is_programs {
    return !$is_busy && !$nesting && !$is_only_tracing;
}

# The hooks leave by goto, so that no frame of theirs is seen. The subs in CORE have no statement of
# their own, and so use the place and the warnings of the program's.

## no critic (RequireArgUnpacking, RequireLocalizedPunctuationVars)
sub _die_hook {
    my ($programs) = @_;
    return sub {
        my $needs_visit = !$^S || ${^GLOBAL_PHASE} ne 'RUN' || $has_rules{DIE};
        my $paths       = !$needs_visit && $has_rules{ESCAPE} && _is_programs() && unknown_paths();
        if ( $paths || $needs_visit && _is_programs() ) {
            my ( $thrown, $in_eval ) = ( $_[0], $^S );
            enter_agent( sub { _examine( DIE => $thrown, $in_eval, $paths ) } );
        }
        my ( $code, $is_invalid ) = $programs ? callable_hook( ${$programs} ) : ();
        note_die_hook($code) if $has_rules{ESCAPE} && !$is_busy && !$nesting;
        goto &{$code}        if $code;

        # The refusal comes through this hook too.
        return if !$is_invalid || ( !ref $_[0] && rindex( $_[0], $NOT_A_SUB, 0 ) == 0 );
        @_ = $NOT_A_SUB;
        goto &CORE::die;
    };
}

sub _warn_hook {
    my ($programs) = @_;
    return sub {
        return if $WARNS_ALWAYS && is_agent_file( (caller)[1] );
        if ( _is_programs() && breakpoints_of('WARN') ) {
            my ( $thrown, $in_eval ) = ( $_[0], $^S );
            enter_agent( sub { _examine( WARN => $thrown, $in_eval ) } );
        }
        my ( $code, $is_invalid ) = $programs ? callable_hook( ${$programs} ) : ();
        goto &{$code} if $code;

        # Perl adds the place to an object only when it has no hook, and newer perls keep theirs in here.
        @_ = _as_text( $_[0] ) if ref $_[0] && !$programs && ${ B::warnhook() };
        goto &CORE::warn       if !$is_invalid;
        @_ = $NOT_A_SUB;
        goto &CORE::die;
    };
}

sub _follow_rules {
    $has_rules{$_} = breakpoints_of($_) for qw(DIE UNCAUGHT ESCAPE WARN);
    return set_catching( $has_rules{DIE} || $has_rules{UNCAUGHT} || $has_rules{ESCAPE}, $has_rules{WARN} );
}

on_event_breakpoints_changed( \&_follow_rules );

1;
