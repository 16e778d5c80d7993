package Devel::Nacre::Inspect::Locals;

# The package variables that "local" has changed. Perl does not tell, so this reads the statements
# that each frame has passed in the blocks that it is in. A "local" under a condition is left out.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops       cop_of kids_of
  Internals::Stashes   package_variable
  Transport::Requests  fail_if_paused register
  Inspect::FrameCode   code_of statement_of
  Inspect::Frames      frame
  Inspect::Lexicals    special_variable
  Inspect::Sources     shown_name
  Inspect::Values      variable_json
);

my $MOST_FRAMES = 1000;
my %SIGIL       = ( gvsv => q{$}, rv2sv => q{$}, rv2av => q{@}, rv2hv => q{%} );
my %ALWAYS_RUNS = map { $_ => 1 } qw(null list sassign aassign);

# The package and name of each variable that an expression is sure to localize.
sub _localized_by {
    my ( $op, $padlist ) = @_;
    return map { _localized_by( $_, $padlist ) } kids_of($op) if $ALWAYS_RUNS{ $op->name };
    my $sigil = $SIGIL{ $op->name };
    return if !$sigil || !( $op->private & B::OPpLVAL_INTRO );
    my $named = $op->name eq 'gvsv' ? $op : $op->first;
    return if $named->name ne 'gv' && $named->name ne 'gvsv';
    my $glob = ref $named eq 'B::PADOP' ? $padlist->ARRAYelt(1)->ARRAYelt( $named->padix ) : $named->gv;
    return ref $glob eq 'B::GV' ? [ $glob->STASH->NAME, $sigil . $glob->SAFENAME, $sigil . $glob->NAME ] : ();
}

# Latest first.
sub _in_frame {
    my ($frame) = @_;
    my $statement = statement_of($frame) or return;
    my @found;
    my $inner = cop_of($statement);
    for ( my $block = $inner->parent ; ${$block} ; ( $inner, $block ) = ( $block, $block->parent ) ) {
        next if $block->name !~ /\A(?:lineseq|leave|leavetry|scope)\z/;
        my ( $line, @here );
        for my $op ( kids_of($block) ) {
            last              if ${$op} == ${$inner};
            $line = $op->line if ref $op eq 'B::COP';
            unshift @here, map { [ @{$_}, $line ] } _localized_by( $op, code_of($frame)->{padlist} );
        }
        push @found, @here;
    }
    return @found;
}

sub _locals {
    my ( @locals, %seen );
    for my $index ( 0 .. $MOST_FRAMES - 1 ) {
        my $frame = frame($index) or last;
        fail_if_paused();

        # The statement inside an eval block has told of the code around it.
        next if $index && frame( $index - 1 )->{kind} eq 'EVAL_BLOCK';
        for my $local ( _in_frame($frame) ) {
            my ( $package, $name, $spelling, $line ) = @{$local};
            my $variable = !$seen{"$package $name"}++
              && ( $package eq 'main' && special_variable( $spelling, 0 )
                || package_variable( $package, $spelling ) );
            $name =~ s/\A(.)/$1${package}::/ if $name =~ /\A.[[:alpha:]]/;
            push @locals,
              {
                name  => $name,
                file  => shown_name( $frame->{file} ),
                line  => $line,
                value => $variable ? \variable_json($variable) : undef
              };
        }
    }
    return \@locals;
}

register( Locals => \&_locals );

1;
