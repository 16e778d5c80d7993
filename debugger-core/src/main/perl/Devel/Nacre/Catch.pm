package Devel::Nacre::Catch;

# Stops at die and warn. Perl has one hook for each, and the program may want it too. So once
# something is caught, %SIG becomes a tied stand-in: it keeps the program's two hooks, which are
# called after the agent's, and passes everything else on to the real %SIG.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%real_sig State::ask_attention Breakpoints::of_kind Conditions::reached Stop::stop Frames::frame
  Values::scalar_json Handles::own Stashes::ancestry Stashes::code_named Native::blessed Native::reftype
  Tripwire::lay Tripwire::cut
);

my %HOOK = ( __DIE__ => \&on_die, __WARN__ => \&on_warn );
my ( %is_caught, %programs, %wire, $stand_in, $last_stopped_at, $put_off );

# Typed Perl has hooks of its own, which must not be taken for the program's.
sub _is_in_typed_perl { return $now{nesting} || $now{only_tracing} }

# Under -W nothing can switch the agent's own warnings off, so they are caught and dropped.
my $WARNS_ALWAYS = do { local $^W = 0; $^W };

sub follow {
    my ( $dies, $warnings ) = @_;
    return if $put_off = _is_in_typed_perl() && [ $dies, $warnings ];
    $warnings ||= $WARNS_ALWAYS;
    my %wanted = ( __DIE__ => !!$dies, __WARN__ => !!$warnings );
    if ( !$stand_in && ( $dies || $warnings ) ) {
        tie %{ $stand_in = {} }, __PACKAGE__;
        *SIG = $stand_in;    ## no critic (RequireLocalizedPunctuationVars)
    }
    for my $name ( grep { $wanted{$_} xor $is_caught{$_} } keys %wanted ) {
        $is_caught{$name} = $wanted{$name};
        cut( delete $wire{$name} );
        next if $is_caught{$name};
        if ( exists $programs{$name} ) { $real_sig{$name} = delete $programs{$name} }
        else                           { delete $real_sig{$name} }
    }
    return take_hooks();
}

# Also after a "local $SIG{__DIE__}" from before the stand-in has put an old hook back.
sub take_hooks {
    return                       if _is_in_typed_perl();
    return follow( @{$put_off} ) if $put_off;
    for my $name ( grep { $is_caught{$_} && ( ref $real_sig{$_} ? $real_sig{$_} : 0 ) != $HOOK{$_} } keys %HOOK ) {
        if ( exists $real_sig{$name} ) { $programs{$name} = $real_sig{$name} }
        else                           { delete $programs{$name} }
        $real_sig{$name} = $HOOK{$name};
        cut( $wire{$name} );
        $wire{$name} = lay( \$real_sig{$name}, \&ask_attention );
    }
    return;
}

# Global destruction would take the stand-in's object away.
sub give_back {
    follow( 0, 0 );
    *SIG = \%real_sig;    ## no critic (RequireLocalizedPunctuationVars)
    return;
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
    my @ids = map { $_->{id} } grep { _passes_filter( $_->{rule}{site}{name}, $thrown ) && ( reached($_) )[0] } @rules
      or return;
    $last_stopped_at = ref $thrown ? undef : $thrown;
    return stop( { reason => $reason, breakpoints => \@ids, thrown => \scalar_json( own( \$thrown ) ) } );
}

# Perl does not call a hook that is running already.
sub _programs_hook {
    my ($name) = @_;
    my $hook = $programs{$name};
    $hook = code_named( $hook =~ /::/ ? $hook =~ s/\A[*]//r : "main::$hook" ) if !ref $hook && length $hook;
    $hook = *{$hook}{CODE}                                                    if reftype($hook) eq 'GLOB';
    return if reftype($hook) ne 'CODE' || !defined &{$hook};
    my $cv = B::svref_2object($hook);
    return $cv->XSUB || !$cv->DEPTH ? $hook : undef;
}

sub _may_stop_at_die {
    return !$^S || ${^GLOBAL_PHASE} ne 'RUN' || of_kind('DIE');
}

sub _table { my ($name) = @_; return $is_caught{$name} ? \%programs : \%real_sig }

package DB;    ## no critic (ProhibitMultiplePackages)

## no critic (RequireArgUnpacking, ProtectPrivateSubs)
sub Devel::Nacre::Catch::on_die {
    my ( $thrown, $in_eval ) = ( $_[0], $^S );
    if ( !$Devel::Nacre::State::now{busy} && Devel::Nacre::Catch::_may_stop_at_die() ) {
        Devel::Nacre::Hooks::inside( sub { Devel::Nacre::Catch::_examine( DIE => $thrown, $in_eval ) } );
    }
    my $hook = $programs{__DIE__} && Devel::Nacre::Catch::_programs_hook('__DIE__') or return;
    goto &{$hook};
}

sub Devel::Nacre::Catch::on_warn {
    my ( $thrown, $in_eval ) = ( $_[0], $^S );
    return if $WARNS_ALWAYS && Devel::Nacre::State::is_agent_file( (caller)[1] );
    if ( !$Devel::Nacre::State::now{busy} && Devel::Nacre::Breakpoints::of_kind('WARN') ) {
        Devel::Nacre::Hooks::inside( sub { Devel::Nacre::Catch::_examine( WARN => $thrown, $in_eval ) } );
    }
    my $hook = Devel::Nacre::Catch::_programs_hook('__WARN__');
    goto &{$hook} if $hook;
    warn $thrown;
    return;
}

sub Devel::Nacre::Catch::TIEHASH { return bless [], $_[0] }
sub Devel::Nacre::Catch::FETCH   { return Devel::Nacre::Catch::_table( $_[1] )->{ $_[1] } }
sub Devel::Nacre::Catch::STORE   { return Devel::Nacre::Catch::_table( $_[1] )->{ $_[1] } = $_[2] }
sub Devel::Nacre::Catch::EXISTS  { return exists Devel::Nacre::Catch::_table( $_[1] )->{ $_[1] } }
sub Devel::Nacre::Catch::DELETE  { return delete Devel::Nacre::Catch::_table( $_[1] )->{ $_[1] } }
sub Devel::Nacre::Catch::NEXTKEY { return shift @{ $_[0] } }

sub Devel::Nacre::Catch::FIRSTKEY {
    @{ $_[0] } = grep { exists $stand_in->{$_} } keys %Devel::Nacre::State::real_sig;
    return shift @{ $_[0] };
}
sub Devel::Nacre::Catch::CLEAR { delete @{$stand_in}{ keys %Devel::Nacre::State::real_sig }; return }

1;
