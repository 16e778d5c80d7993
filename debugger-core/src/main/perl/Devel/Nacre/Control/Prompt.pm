package Devel::Nacre::Control::Prompt;

# What the prompt asks besides the value of some Perl: about its variables, and whether a line is whole.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Visit       clear_visit_cache
  Transport::Requests    register
  Transport::SignalMask  with_signals_unblocked
  Inspect::Compile       would_compile
  Inspect::Frames        frame required_frame
  Inspect::Lexicals      describe_variable
  Inspect::Declared      forget_variables is_programs prompt_variables
  Inspect::Referents     weaken_shown
  Control::Console       flush_output
);

# There is none once the program has finished.
sub _frame_of {
    my ($request) = @_;
    return frame(0) && required_frame( $request->{frame} );
}

sub _list {
    my ($request) = @_;
    my $frame = _frame_of($request);
    return [ map { describe_variable( { %{$_}, shadowed => is_programs( $frame, $_->{name} ) ? 1 : 0 } ) }
          prompt_variables() ];
}

# Destructors may run.
sub _forget {
    my ($request) = @_;
    local $? = $?;
    weaken_shown();
    with_signals_unblocked( sub { forget_variables( @{ $request->{names} } ) } );
    flush_output();
    clear_visit_cache();
    return;
}

register(
    PromptVariables => \&_list,
    ForgetVariables => \&_forget,
    WouldCompile    => sub { would_compile( scalar _frame_of( $_[0] ), $_[0]{perl} ) ? \'true' : \'false' },
);

1;
