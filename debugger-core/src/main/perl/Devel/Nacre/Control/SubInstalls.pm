package Devel::Nacre::Control::SubInstalls;

# Notices a sub that gets its name while the program runs, as in "*name = sub" or "subname name => sub",
# which perl does not report. While a breakpoint waits for a name, the statements that seem to give
# it are armed, and the sub is looked for again after each.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Stashes   lines_of
  Inspect::Sources     all_files
  Inspect::Statements  breakable_lines statements_on
  Control::Pending     call_at_next_statement
  Control::Placement   add_spot remove_spots
);

my $GIVES_NAME = qr/(?:\*[{]?|subname[\s(]+)["']?(?:[\w\$]*::)*(\w+)["']?[}]?\s*[=,]/;

# Perl may give such a statement the line on which its sub ends.
my $LINES_OF_SUB = 200;

# Internal breakpoints, by the full name that is waited for; and for each file, the lines that give each name.
my ( %breakpoint_for, %lines_giving );

my $sub_installed;

# The sub is called before and after each statement that may give the name.
sub on_sub_installed {
    ($sub_installed) = @_;
    return;
}

sub await_sub_name {
    my ($name) = @_;
    return if $breakpoint_for{$name};
    $breakpoint_for{$name} = { on_hit => \&_on_hit, spots => [] };
    _arm_installs( $name, $_ ) for all_files();
    return;
}

sub stop_awaiting_name {
    my ($name) = @_;
    return remove_spots( delete $breakpoint_for{$name} // return );
}

sub arm_installs_in {
    my ($file) = @_;
    delete $lines_giving{$file};
    _arm_installs( $_, $file ) for keys %breakpoint_for;
    return;
}

sub _on_hit {
    call_at_next_statement($sub_installed);
    return $sub_installed->();
}

sub _names_given_in {
    my ($file) = @_;
    my $lines = lines_of($file) // [];
    my %given;
    for my $line ( grep { $lines->[$_] =~ /[*]|subname/ } 1 .. $#{$lines} ) {
        push @{ $given{$1} }, $line if $lines->[$line] =~ $GIVES_NAME;
    }
    return \%given;
}

# Which sub the line belongs to is not known, so each gets its next two statements armed.
sub _arm_installs {
    my ( $name, $file ) = @_;
    my $lines = ( $lines_giving{$file} //= _names_given_in($file) )->{ $name =~ s/.*:://sr } or return;
    remove_spots( $breakpoint_for{$name}, $file );
    for my $first ( @{$lines} ) {
        my @near = grep { $_ >= $first && $_ <= $first + $LINES_OF_SUB } breakable_lines($file);
        my %armed;
        add_spot( $breakpoint_for{$name}, $_ )
          for grep { $armed{ $_->{owner} }++ < 2 } map { statements_on( $file, $_ ) } @near;
    }
    return;
}

1;
