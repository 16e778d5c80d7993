package Devel::Nacre::Control::Console;

# The text that the user of the debugger sees besides the program's: prints to $DB::OUT, and the backtraces
# of the dieLevel and warnLevel options.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  $has_compartment_copies
  Internals::OwnCode       is_agent_file
  Internals::Visit         $is_busy $visit enter_agent
  Transport::Link          notify
  Inspect::Sources         shown_name
  Inspect::Text            printed
);

sub tie_console {
    tie *DB::OUT, __PACKAGE__;
    $DB::OUT = \*DB::OUT;
    return;
}

# So that what the program has printed is seen before what the debugger says next.
sub flush_output {

    # An attach may have found perl in the middle of writing that very buffer.
    return if $visit && $visit->{is_attaching};
    ## no critic (ProhibitOneArgSelect, RequireLocalizedPunctuationVars)
    my $is_selected = select() eq 'main::STDOUT';

    # Select gives a name, which inside a compartment would lead to another handle.
    return if !$is_selected && $has_compartment_copies;
    my $selected = select STDOUT;
    if ( !$| ) { $| = 1; $| = 0 }
    select $selected if !$is_selected;
    return;
}

sub _write {
    my ($text) = @_;
    my $send = sub { notify( Logged => { text => $text } ) };
    if   ($is_busy) { $send->() }
    else            { enter_agent($send) }
    return 1;
}

# For a log point on an exception or a warning. The first call outside the agent is that of its hook.
sub backtrace {
    my ( $is_outside, @calls );
    for ( my $level = 1 ; my @call = caller $level ; $level++ ) {
        next if is_agent_file( $call[1] ) || !$is_outside++;
        my $what = $call[7] ? "require $call[6]" : $call[3] eq '(eval)' ? 'eval' : "$call[3]()";
        push @calls, "\n\t$what called at " . shown_name( $call[1] ) . " line $call[2]";
    }
    return "$visit->{thrown}" =~ s/\n\z//r, @calls;
}

sub TIEHANDLE { return bless [], __PACKAGE__ }
sub PRINT     { my ( undef, @values ) = @_; return _write( printed(@values) ) }
sub PRINTF    { my ( undef, $format, @values ) = @_; return _write( printed( sprintf $format, @values ) ) }
sub BINMODE   { return 1 }
sub FILENO    { return }

1;
