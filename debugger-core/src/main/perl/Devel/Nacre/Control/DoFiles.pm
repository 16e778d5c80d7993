package Devel::Nacre::Control::DoFiles;

# Notices the code of "do FILE" and of a string eval, which perl does not report as it does a required
# file. While a breakpoint may be in such code, the statements that have those operators are armed,
# and the ones that run after each are looked at, until one is in a new frame just inside it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention    ask_attention
  Internals::FreeHooks    add_free_hook
  Internals::Stashes      code_named lines_of
  Inspect::Frames         frame stack_height
  Inspect::Lexicals       reference_of
  Inspect::Sources        all_files
  Inspect::Statements     compiling_with
  Inspect::VariablePaths  lexical_named
  Control::Placement      add_spot remove_spots
);

# Only a file whose text may have the operator is worth a search of its ops.
my %MENTION = (
    dofile    => qr/(?<![\w\$\@%>:])do\b(?!\s*[{]|\s+[a-z]+\s+[a-z])/,
    entereval => qr/(?<![\w\$\@%>])eval(?:bytes)?\b(?!\s*[{])/,
);

# How many statements are looked at: in calls that work out the operand; inside one of several evals
# of a statement; and once a statement of the same frame has shown that the operator may have been
# passed by.
my $STATEMENTS_IN_CALLS = 20_000;
my $STATEMENTS_INSIDE   = 500;
my $STATEMENTS_AFTER    = 50;

my $FRAMES_SEARCHED = 20;

# %breakpoint_in has an internal breakpoint for each file.
# %expected has the frames that are at such a statement, by height, with the statements left to look at.
my ( @operators, %breakpoint_in, %expected );

# Whether statements are being looked at for the start of such code.
our $is_expecting_code;

my ( $eval_begun, $file_in_compartment );

# The sub is given the text of a string eval, before its first statement.
sub on_eval_begun {
    ($eval_begun) = @_;
    return;
}

# The sub is given the name of a file that Safe is about to run.
sub on_file_in_compartment {
    ($file_in_compartment) = @_;
    return;
}

sub stop_expecting_code {
    $is_expecting_code = 0;
    return;
}

# Says which operators are to be watched.
sub watch_operators {
    my (@wanted) = @_;
    return if "@wanted" eq "@operators";
    @operators = @wanted;
    remove_spots($_) for values %breakpoint_in;
    %breakpoint_in = ();
    return if !@operators;
    arm_operators_in( all_files() );

    # The program may be at such a statement already.
    for my $index ( 0 .. $FRAMES_SEARCHED ) {
        frame($index) or last;
        _expect($index) if !$index || frame( $index - 1 )->{kind} eq 'SUB';
    }
    return;
}

# For files that are new, or have been compiled again.
sub arm_operators_in {
    my (@files) = @_;
    for my $file ( @operators ? @files : () ) {
        remove_spots( delete $breakpoint_in{$file} ) if $breakpoint_in{$file};
        my $code = join( q{}, @{ lines_of($file) // [] } ) =~ s/^=[a-z].*?(?:^=cut\b|\z)|^[ \t]*#\N*//gmsr;
        next if !grep { $code =~ $MENTION{$_} } @operators;
        add_spot( $breakpoint_in{$file} //= { on_hit => sub { _expect(0) }, spots => [] }, $_ )
          for compiling_with( $file, @operators );
    }
    return;
}

sub _expect {
    my ($index)    = @_;
    my $frame      = frame($index);
    my $breakpoint = $breakpoint_in{ $frame->{file} }                                or return;
    my @here       = grep { $_->{line} == $frame->{line} } @{ $breakpoint->{spots} } or return;
    $file_in_compartment->( _file_of_rdo($frame) // q{} ) if $frame->{sub} eq 'Safe::rdo';
    %expected = ()                                        if !$is_expecting_code;
    $expected{ stack_height() - $frame->{record} } =
      { left => $STATEMENTS_IN_CALLS, repeats => @here > 1 || $here[0]{repeats} };
    $is_expecting_code = 1;
    return;
}

sub _file_of_rdo {
    my ($frame) = @_;
    my $file = reference_of( lexical_named( $frame, '$file' ) // return ) // return;
    return ${$file};
}

# A statement such as "eval for @texts" gives no sign between one eval and the next.
sub _is_new {
    my ( $frame, $height ) = @_;
    my $expected = $expected{ $height - 1 } or return 0;
    delete $expected{ $height - 1 } if !$expected->{repeats};
    return 0                        if $expected->{last} eq $frame->{detail};
    @{$expected}{qw(last left)} = ( $frame->{detail}, $STATEMENTS_INSIDE );
    return 1;
}

# BEGIN blocks run freely. Each is freed when it is done, and the looking starts again.
sub note_begin_block {
    my ($name) = @_;
    return if !$is_expecting_code;
    my %waiting = %expected;
    add_free_hook(
        code_named($name) // return,
        sub {
            ( $is_expecting_code, %expected ) = ( 1, %waiting ) if @operators;
            ask_attention();
        }
    );
    $is_expecting_code = 0;
    return;
}

# The match ends with this sub, so the program's captures are its own again before any stop.
sub _mentions_do {
    my ($text) = @_;
    return scalar( $text =~ $MENTION{dofile} );
}

# Whether this frame's statement is the first of a file that was expected. That of a string eval is
# dealt with here.
sub is_file_begun {
    my ($frame) = @_;
    return 0 if !$is_expecting_code;
    my ( $height, $kind ) = ( stack_height() - $frame->{record}, $frame->{kind} );
    my $arrived = ( $kind eq 'REQUIRE' || $kind eq 'EVAL_STRING' ) && _is_new( $frame, $height );
    for my $outer ( keys %expected ) {
        my $expected = $expected{$outer};
        $expected->{left} = $STATEMENTS_AFTER if $outer == $height && $expected->{left} > $STATEMENTS_AFTER;
        delete $expected{$outer} if $outer > $height || !$expected->{left}--;
    }

    # The statements of a string eval cannot be armed beforehand. Plack loads an application from one.
    $expected{$height} = { left => $STATEMENTS_IN_CALLS }
      if $arrived && $kind eq 'EVAL_STRING' && _mentions_do( $frame->{detail} );
    $is_expecting_code = %expected ? 1 : 0;
    return $arrived                   if $kind ne 'EVAL_STRING';
    $eval_begun->( $frame->{detail} ) if $arrived;
    return 0;
}

1;
