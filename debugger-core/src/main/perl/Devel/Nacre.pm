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

# The modules in the order of their loading: layer by layer, and each after all that it uses. Nacre reads
# this list to know which files to unpack.
my @PARTS = qw(
  Pragma
  Internals/Native Internals/Attention Internals/Compartments Internals/SigHooks Internals/OwnCode Internals/Faults
  Internals/Visit Internals/Captures Internals/Layout Internals/Memory Internals/Interpreter Internals/Contexts
  Internals/FreeHooks Internals/Types Internals/Magic Internals/Hashes Internals/Stashes Internals/Ops Internals/Pads
  Internals/WeakRefs Internals/Elements Internals/Environment Internals/StatementOps
  Internals/MergedOps Internals/ExpressionTree Internals/Syscalls
  Transport/Descriptors Transport/Json Transport/Link Transport/Target Transport/Requests Transport/Forks
  Transport/LinkSignal Transport/Probe Transport/SignalMask
  Inspect/FilePaths Inspect/Text Inspect/Revisions Inspect/Sources Inspect/Frames Inspect/FrameCode Inspect/ObjectPad Inspect/Fields
  Inspect/Subs Inspect/Values Inspect/Referents Inspect/Lexicals Inspect/Declared
  Inspect/Aliases Inspect/Arguments Inspect/Modifiers Inspect/DiskSources
  Inspect/NamedSubs Inspect/Symbols Inspect/Classes Inspect/ClassOutlines Inspect/VariablePaths Inspect/Iterators
  Inspect/Compile Inspect/Mason Inspect/TemplateToolkit Inspect/Templates Inspect/Statements Inspect/Listings
  Inspect/Locals Inspect/Locations Inspect/MethodParts Inspect/Slots Inspect/AsyncStacks
  Inspect/Stack Inspect/FileLexicals Inspect/CodeTrees
  Inspect/Catchers Inspect/Comparisons Inspect/CallTargets
  Control/Temporaries Control/AsyncSteps Control/Pending Control/Placement Control/ClassBuilders Control/DoFiles
  Control/SubInstalls Control/Breakpoints Control/Callers Control/Calls Control/Console Control/DepthLimit
  Control/Conditions Control/Returns Control/Callees Control/CallResults Control/Into
  Control/Step Control/Evaluate Control/Prompt Control/Watches Control/Stop
  Control/Escapes Control/Catch Control/Assertions
  Control/Interrupts Control/Trace Control/Workarounds Control/Schedulers
  Heap/BlessOverride Heap/Uninitialized Heap/BlessLog Heap/ObjectNumbers Heap/Roots Heap/Links Heap/Graph
  Heap/Walk Heap/Details Heap/ObjectBreakpoints
  Reload/FileSubs Reload/Variables Reload/Compiler Reload/Imports Reload/Replace Reload/Roles Reload/Keywords
  Reload/Trial Reload/Plan Reload/RunningClosures Reload/Apply
  Record/ChangeDetector Record/WrittenPages Record/Pages Record/Watchlist
  Record/OutputMarks Record/Nodes Record/Contents Record/RecordedValues
  Record/RecordedPackages Record/Places Record/Effects Record/Activations Record/Forecast Record/Scopes
  Record/RecordedFrames Record/LibraryCalls Record/Recorder
  Snapshot/Lines Snapshot/SavedValues Snapshot/Writer
  Rewind/Channels Rewind/OpenFiles Rewind/StandIn Rewind/Effects Rewind/Copies Rewind/Limits Rewind/AsyncCalls
  Rewind/Checkpoints Rewind/Entries Rewind/TailCall
  Entry/Hooks Entry/CompileFailure Entry/Limitations Entry/Lifetime Entry/ModPerl Entry/Attach Entry/Crash
);

# Lines, no optimising, postponed, places of subs, source. The bits that rename evals and
# anonymous subs stay off: programs print those names, and next::method depends on them.
my $HOOKS = 0x41e;

# Exit statuses by which Nacre knows why a perl will not serve.
my %STATUS = ( old => 97, load => 98, link => 99 );

sub debugging_hooks { return $HOOKS }

# For Standby, which starts the agent itself. Returns nothing, or the kind of problem and its text.
sub load_late { return _load( \&_require_b_late ) }

# The program may use B too, which is therefore compiled with its hooks.
sub _require_b {
    local $^P = $HOOKS;
    return require B;
}

# XSLoader's file tests would replace the "_" handle of a program that is running.
sub _require_b_late {
    return 1 if $INC{'B.pm'};
    require XSLoader;
    _require_parts(qw(Pragma Internals/Native));
    local *XSLoader::load = sub { Devel::Nacre::Internals::Native::boot('B') };
    return require B;
}

sub _require_parts {
    my (@parts) = @_;
    ( my $folder = __FILE__ ) =~ s{[/\\]?Devel[/\\]Nacre[.]pm\z}{};
    local @INC = ( length $folder ? $folder : q{.}, @INC );
    for my $part (@parts) { require "Devel/Nacre/$part.pm" }    ## no critic (RequireBarewordIncludes)
    return 1;
}

sub _load {
    my ($require_b) = @_;
    return [ old => 'perl 5.26 or later is needed' ] if $] < 5.026;
    local ( $@, $!, $SIG{__DIE__} );
    local $SIG{__WARN__} = sub { };
    my $has_b    = eval           { $require_b->() };
    my $is_whole = $has_b && eval { _require_parts(@PARTS) };
    delete @INC{ map { "Devel/Nacre/$_.pm" } @PARTS };
    return if $is_whole;
    return [ load => $Devel::Nacre::Internals::Native::unmet
          || ( $has_b ? 'cannot load the agent: ' . _first_line($@) : _without_b($@) ) ];
}

sub _first_line {
    my ($error) = @_;
    $error =~ s/ in \@INC\b.*|[.]?\n.*//s;
    return "$error.";
}

sub _without_b {
    my ($error) = @_;
    my $remedy = $^O eq 'linux' ? ' Install the package perl on Debian, or perl-B on RHEL.' : q{};
    return 'lacks B or another core module. ' . _first_line($error) . $remedy;
}

# Nacre looks for the reason beside the secret, to show it wherever the program's errors may go.
sub _leave_reason {
    my ( $secret, $reason ) = @_;
    open my $file, '>', "$secret.load-error" or return;
    print {$file} $reason;
    return close $file;
}

# Options: port, host, secret (a file that holds it), wait (until Nacre listens), served (by
# mod_perl), launched when Nacre started this perl, and command when Nacre started a command that did,
# with application for the file that it will serve. With nobody listening, nothing is said.
sub import {
    my ( undef, %option ) = @_;
    my $is_fresh = grep { defined } delete @INC{ __FILE__, 'Devel/Nacre.pm' };
    if ( $started++ ) {
        $^P = $hooks_before if $is_fresh;    ## no critic (RequireLocalizedPunctuationVars)
        return;
    }
    my $problem = _load( \&_require_b );
    if ( !$problem ) {
        my $failure = Devel::Nacre::Entry::Lifetime::start_agent( \%option );
        return if $failure && !$option{launched} && Devel::Nacre::Transport::Link::is_nobody_listening($failure);
        $problem = [ link => $failure ] if $failure;
    }
    if ($problem) {
        my ( $kind, $reason ) = @{$problem};
        _leave_reason( $option{secret}, $reason ) if $option{launched} && $kind eq 'load';
        exit $STATUS{$kind}                       if $option{launched} && $kind ne 'link';
        print {*STDERR} $kind eq 'load' ? "nacre: this perl $reason\n" : "nacre: $reason\n";
        exit $STATUS{link} if $option{launched};
        return;
    }
    $^P = $HOOKS;    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

1;
