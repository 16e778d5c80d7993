package Devel::Nacre::DoFiles;

# Notices the file of "do FILE", which perl does not report as it does a required one. While a
# breakpoint may be in such a file, the statements that look like "do FILE" are armed, and the few
# that run after each are looked at.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::ask_attention Placing::lift Placing::add_spot Placing::spot_on Sources::lines_of
  Sources::all_files Stashes::code_named Tripwire::lay Tripwire::cut
);

my $DO_FILE            = qr/^[^#]*(?<![\w\$\@%>:])do\b\s*(?:[\$"'(]|qq?\W|[\w:]+\s*(?:[(]|->))/;
my $STATEMENTS_AWAITED = 50;
my $LINES_OF_STATEMENT = 5;

my $lookout = { on_hit => \&_expect, spots => [] };
my ( $is_posted, $is_expecting, $compiling, $wire );

# Says whether lookouts are wanted, and names any files that are new.
sub post {
    my ( $wanted, @files ) = @_;
    @files     = all_files() if $wanted && !$is_posted;
    $is_posted = $wanted;
    return lift($lookout) if !$wanted;
    for my $file (@files) {
        lift( $lookout, $file );
        my $lines = lines_of($file) or next;
        for my $line ( grep { index( $lines->[$_], 'do' ) >= 0 && $lines->[$_] =~ $DO_FILE } 1 .. $#{$lines} ) {
            my ($spot) = map { spot_on( $file, $line - $_ ) } 0 .. $LINES_OF_STATEMENT;
            add_spot( $lookout, $spot ) if $spot;
        }
    }
    return;
}

sub is_expecting { return $is_expecting }

sub _expect {
    ( $is_expecting, $compiling, $now{after_do} ) = ( 1, undef, $STATEMENTS_AWAITED );
    return;
}

# The file's BEGIN blocks run freely. Each is freed when it is done, and the looking starts again.
sub begin_compiled {
    my ( $name, $file ) = @_;
    return if !$is_expecting || ( $compiling //= $file ) ne $file;
    cut($wire);
    $wire = lay( code_named($name) // return, sub { $now{after_do} = 1; ask_attention() } );
    return;
}

# Whether this frame's statement is the first of the file that was expected.
sub has_arrived {
    my ($frame) = @_;
    return 0 if !$now{after_do};
    my $arrived  = $frame->{kind} eq 'REQUIRE' && ( $frame->{file} eq ( $compiling // $frame->{file} ) );
    my $in_begin = !$arrived                   && defined $compiling;
    $now{after_do} = $arrived  || $in_begin ? 0 : $now{after_do} - 1;
    $is_expecting  = $in_begin || $now{after_do};
    return $arrived;
}

1;
