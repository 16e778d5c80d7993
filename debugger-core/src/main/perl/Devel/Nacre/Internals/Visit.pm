package Devel::Nacre::Internals::Visit;

# A visit is one stretch of the agent's work in the middle of the program. This is the one place that saves
# and restores the program's state around it, and it says what sort of work is going on.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  with_own_packages
  Internals::Faults        rethrow
);

# What is known of this visit. It starts as a hash of
#   error, errno, in_eval   the program's $@, $! and $^S
#   is_statement            a statement is about to run
#   is_compiling            perl is in the middle of compiling
#   is_offline              the work needs no link
#   signalled               the program has set $DB::signal
#   skipped                 how many calls next to the agent's are perl's, and not the program's
#   no_more_frames          the program is not running, and has no frames
# A module may add keys of its own. Those that typed Perl could make untrue go under "cache".
our $visit;

# The agent is running, so statements are not the program's to stop at. The quick paths that make no visit
# localize this themselves.
our $is_busy;

# Perl of the user's is running: 'typed' at a stop, or 'rule' for a condition or watch. Whoever runs it
# localizes this.
our $evaluating;

# The agent is answering requests at a stop.
our $is_stopped;

# How many typed expressions are being stepped through, and whether the innermost is only being traced.
our ( $nesting, $is_only_tracing );

# Only with this flag of $^D does perl call DB::DB from inside itself.
our $DB_RECURSES = 1 << 30;

# Elsewhere $^E is $!.
my $HAS_LAST_ERROR = $^O eq 'MSWin32';

my ( $run_visit, $before_nested );

# The first sub runs the work of each visit, which it is given. The second is called before nested Perl runs.
sub set_visit_callbacks {
    ( $run_visit, $before_nested ) = @_;
    return;
}

# A sort block has stacks of its own. On the program's, the work could make perl move them, and XS code
# such as that of await keeps pointers into them across a call.
sub enter_agent {
    my ( $work, %facts ) = @_;
    my $last_error = $HAS_LAST_ERROR && 0 + $^E;
    my $this       = { error => $@, errno => 0 + $!, in_eval => $^S // 1, %facts };
    my $result;
    {
        local ( $@, $visit, $is_busy, $evaluating, $is_stopped ) = ( q{}, $this, 1 );
        my $run    = sub { $run_visit->($work) };
        my @unused = sort { $result = with_own_packages($run); 0 } 1, 2;
    }
    ( $@, $! ) = @{$this}{qw(error errno)};    ## no critic (RequireLocalizedPunctuationVars)
    $^E = $last_error if $HAS_LAST_ERROR;      ## no critic (RequireLocalizedPunctuationVars)
    rethrow( $this->{exception} ) if exists $this->{exception};
    return $result;
}

# A visit for work that needs no link and no packages, and catches its own faults.
sub enter_briefly {
    my ( $work, $is_statement ) = @_;
    my $last_error = $HAS_LAST_ERROR && 0 + $^E;
    my $this       = { error => $@, errno => 0 + $!, in_eval => $^S // 1, is_statement => $is_statement };
    my $result;
    {
        local ( $@, $visit, $is_busy ) = ( q{}, $this, 1 );
        my @unused = sort { $result = $work->(); 0 } 1, 2;
    }
    $!  = $this->{errno};                    ## no critic (RequireLocalizedPunctuationVars)
    $^E = $last_error if $HAS_LAST_ERROR;    ## no critic (RequireLocalizedPunctuationVars)
    rethrow( $this->{exception} ) if exists $this->{exception};
    return $result;
}

# The same as enter_agent for the start of the agent, before there is a link or a program.
sub first_visit {
    my ($work) = @_;
    local ( $@, $!, $^E, $is_busy, $visit ) = ( q{}, 0, 0, 1, { no_more_frames => 1 } );
    return $work->();
}

# Sets the error or errno that the program gets back, or an exception that is thrown at it.
sub return_to_program {
    my ( $name, $value ) = @_;
    $visit->{$name} = $value;
    return;
}

sub clear_visit_cache {
    delete $visit->{cache};
    return;
}

sub while_stopped {
    my ($work) = @_;
    local $is_stopped = 1;
    return $work->();
}

# Runs typed Perl from a stop, in such a way that its statements come to the agent too.
sub run_nested {
    my ( $run, $is_traced ) = @_;
    local $nesting         = $nesting + !$is_traced;
    local $is_only_tracing = $is_traced;
    local $^D              = $^D | $DB_RECURSES;
    $before_nested->();
    local $is_busy = 0;
    $run->();
    return;
}

1;
