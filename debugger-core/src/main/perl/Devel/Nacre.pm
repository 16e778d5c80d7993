package Devel::Nacre;

# The part of Nacre that lives inside the debugged perl. This file loads the other parts and
# starts them. It has to compile on perls that are too old, in order to say that they are.

use strict;

# Perl compiles PERL5DB, and so this file, a second time when a #! line has -n or -p.
our ( $started, $hooks_before );

BEGIN {
    # The agent itself is compiled without debugging hooks, so that it cannot be stepped into.
    ( $hooks_before, $^P, ${^WARNING_BITS} ) = ( $^P, 0, "\0" x 32 );    ## no critic (RequireLocalizedPunctuationVars)
}

# Nacre reads this list to know which files to unpack.
my @PARTS = qw(
  Inert State Native Layout Memory Faults Magic WeakRefs Captures
  Interpreter Contexts Tripwire Temporaries Compartments
  Json Descriptors Link Requests Signals Handlers Sources Compile Ops Stashes Handles
  Values Slots Symbols Frames Running Arguments Lexicals Path Iterators Evaluate
  Calls Returns Callers Awaiting Step
  Statements NamedSubs TemplateToolkit Templates Placing
  Footprint Mirror Marks Record
  DoFiles Installs Breakpoints Conditions SigHooks Catch Watches Trace Console Stop Hooks Lifetime
  Offspring Served Workarounds Support
  Numbers BlessLog Uninitialized Blessing Lives ObjectPad Fields Roots Heap Details Classes Aliases Locals
);

# Lines, no optimising, postponed, places of subs, source. The bits that rename evals and
# anonymous subs stay off: programs print those names, and next::method depends on them.
my $HOOKS = 0x41e;

# Exit statuses by which Nacre knows why a perl will not serve.
my %STATUS = ( old => 97, without_b => 98, link => 99 );

sub _load {
    return [ old => 'perl 5.26 or later is needed' ] if $] < 5.026;
    local ( $@, $!, $SIG{__DIE__} );
    local $SIG{__WARN__} = sub { };
    {
        local $^P = $HOOKS;
        return [ without_b => 'this perl has no B module' ] if !eval { require B; 1 };
    }
    ( my $folder = __FILE__ ) =~ s{/?Devel/Nacre[.]pm\z}{};
    local @INC = ( length $folder ? $folder : q{.}, @INC );
    for my $part (@PARTS) {
        return [ without_b => $@ ] if !eval { require "Devel/Nacre/$part.pm" };    ## no critic (RequireBarewordIncludes)
    }
    delete @INC{ map { "Devel/Nacre/$_.pm" } @PARTS };
    return;
}

# Options: port, host, secret (a file that holds it), wait (until Nacre listens), served (by
# mod_perl), and launched when Nacre started this perl. With nobody listening, nothing is said.
sub import {
    my ( undef, %option ) = @_;
    my $is_fresh = grep { defined } delete @INC{ __FILE__, 'Devel/Nacre.pm' };
    if ( $started++ ) {
        $^P = $hooks_before if $is_fresh;    ## no critic (RequireLocalizedPunctuationVars)
        return;
    }
    my $problem = _load();
    if ( !$problem ) {
        my $failure = Devel::Nacre::Lifetime::start( \%option );
        return                          if $failure && !$option{launched} && Devel::Nacre::Link::is_absence($failure);
        $problem = [ link => $failure ] if $failure;
    }
    if ($problem) {
        exit $STATUS{ $problem->[0] } if $option{launched} && $problem->[0] ne 'link';
        print {*STDERR} "nacre: $problem->[1]\n";
        exit $STATUS{link} if $option{launched};
        return;
    }
    $^P = $HOOKS;    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

1;
