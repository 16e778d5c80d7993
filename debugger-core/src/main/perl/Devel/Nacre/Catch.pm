package Devel::Nacre::Catch;

# Stops at die and warn, and then does what perl would have done: calls the program's own hook, or
# prints the warning.

use v5.26;

# Compiled before overloading is switched off.
sub _as_text {
    my ($object) = @_;
    return "$object";
}

use Devel::Nacre::Inert qw(
  State::%now State::%real_sig Breakpoints::of_kind Conditions::reached Stop::stop Frames::frame
  Values::scalar_json Handles::own Stashes::ancestry Native::blessed Native::reftype
);

my %MAKER     = ( __DIE__ => \&die_hook, __WARN__ => \&warn_hook );
my $NOT_A_SUB = 'Not a subroutine reference';
my ( %is_caught, $last_stopped_at );

# Under -W nothing can switch the agent's own warnings off, so they are caught and dropped.
my $WARNS_ALWAYS = do { local $^W = 0; $^W };

sub follow {
    my ( $dies, $warnings ) = @_;
    my %wanted = ( __DIE__ => $dies, __WARN__ => $warnings || $WARNS_ALWAYS );
    for my $name ( grep { $wanted{$_} xor $is_caught{$_} } keys %wanted ) {
        if ( $wanted{$name} ) {
            $is_caught{$name} = 1;
            Devel::Nacre::SigHooks::install( $name, $MAKER{$name} );
        }
        else {
            delete $is_caught{$name};
            Devel::Nacre::SigHooks::remove($name);
        }
    }
    return;
}

# For when perl has changed its hooks without %SIG: after a warning, or in another Coro thread.
sub take_hooks {
    Devel::Nacre::SigHooks::renew($_) for keys %is_caught;
    return;
}

# Nothing stops in global destruction.
sub give_back {
    return follow( 0, 0 );
}

sub _passes_filter {
    my ( $filter, $thrown ) = @_;
    return 1 if !length $filter;
    my $class = blessed($thrown);
    my ( $pattern, $flags ) = $filter =~ m{\A/(.*)/([imsx]*)\z}s;

    # Without slashes it is a class, or else a pattern for exceptions that are not objects.
    return grep { $_ eq $filter } ancestry($class) if !defined $pattern && $class;
    return                                         if !defined $pattern && Devel::Nacre::Stashes::stash_of($filter);
    $pattern //= $filter;
    local ( $@, $real_sig{__DIE__} );
    my $text =
      $class && reftype($thrown) eq 'HASH' && !tied %{$thrown}
      ? join "\n", $class, $thrown->{message} // ()
      : "$thrown";
    return eval { Devel::Nacre::Sources::readable($text) =~ /(?$flags:$pattern)/ };
}

# At run time $^S knows. But it takes the evals around BEGIN and its like for ones that catch.
sub _is_uncaught {
    my ($in_eval) = @_;
    return !$in_eval if defined $in_eval && ( !$in_eval || ${^GLOBAL_PHASE} eq 'RUN' );
    my ( $rethrown, $inner );
    for (
        my $level = Devel::Nacre::Frames::way_in() + 1 ;
        my @call = @{ Devel::Nacre::State::call_at($level) } ;
        $level++
      )
    {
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

sub _examine {
    my ( $reason, $thrown, $in_eval ) = @_;

    # A program that does not compile has no frames worth stopping in.
    return if ( !defined $in_eval && ${^GLOBAL_PHASE} eq 'START' && !frame(1) ) || _is_repeat($thrown);
    $now{scene}{thrown} = $thrown;
    my @rules =
      $reason eq 'WARN'
      ? of_kind('WARN')
      : ( of_kind('DIE'), of_kind('UNCAUGHT') && _is_uncaught($in_eval) ? of_kind('UNCAUGHT') : () );
    my @hooks = Devel::Nacre::SigHooks::detached();
    my ( @ids, $problem );
    for my $rule (@rules) {
        my ( $stops, $note ) = _passes_filter( $rule->{rule}{site}{name}, $thrown ) && reached($rule);
        push @ids, $rule->{id} if $stops;
        $problem //= $note;
    }
    Devel::Nacre::SigHooks::reattach( splice @hooks );
    return if !@ids;
    $last_stopped_at = ref $thrown ? undef : $thrown;
    return stop(
        { reason => $reason, breakpoints => \@ids, note => $problem, thrown => \scalar_json( own( \$thrown ) ) } );
}

# What typed Perl throws is shown as its outcome.
sub _is_programs {
    return !$now{busy} && !$now{nesting} && !$now{only_tracing};
}

# The hooks leave by goto, so that no frame of theirs is seen. The subs in CORE have no statement of
# their own, and so use the place and the warnings of the program's.

## no critic (RequireArgUnpacking, RequireLocalizedPunctuationVars)
sub die_hook {
    my ($programs) = @_;
    return sub {
        if ( ( !$^S || ${^GLOBAL_PHASE} ne 'RUN' || of_kind('DIE') )
            && _is_programs() )
        {
            my ( $thrown, $in_eval ) = ( $_[0], $^S );
            Devel::Nacre::Hooks::inside( sub { _examine( DIE => $thrown, $in_eval ) } );
        }
        return if !$programs;
        my ( $code, $is_invalid ) = Devel::Nacre::SigHooks::callable( ${$programs} );
        goto &{$code} if $code;

        # The refusal comes through this hook too.
        return if !$is_invalid || ( !ref $_[0] && rindex( $_[0], $NOT_A_SUB, 0 ) == 0 );
        @_ = $NOT_A_SUB;
        goto &CORE::die;
    };
}

sub warn_hook {
    my ($programs) = @_;
    return sub {
        return if $WARNS_ALWAYS && Devel::Nacre::State::is_agent_file( (caller)[1] );
        if ( _is_programs() && of_kind('WARN') ) {
            my ( $thrown, $in_eval ) = ( $_[0], $^S );
            Devel::Nacre::Hooks::inside( sub { _examine( WARN => $thrown, $in_eval ) } );
        }
        my ( $code, $is_invalid ) = $programs ? Devel::Nacre::SigHooks::callable( ${$programs} ) : ();
        goto &{$code} if $code;

        # Perl adds the place to an object only when it has no hook, and newer perls keep theirs in here.
        @_ = _as_text( $_[0] ) if ref $_[0] && !$programs && ${ B::warnhook() };
        goto &CORE::warn       if !$is_invalid;
        @_ = $NOT_A_SUB;
        goto &CORE::die;
    };
}

1;
