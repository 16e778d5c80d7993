package Devel::Nacre::Heap::Uninitialized;

# Perl names the variable in its warning about an undefined operand, but cannot when it gets the
# operand through an override. This gives the warning in its place, where that comes to the same.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes   keys_of
  Internals::Stashes  package_variable stash_of
  Internals::Visit    enter_agent
  Inspect::Frames     frame
  Inspect::Lexicals   reference_of variables_of
);

# The first of the two bits of "uninitialized" in a mask of warnings. The second makes it fatal.
sub _bit { return exists $INC{'warnings.pm'} ? ${ package_variable( 'warnings', '%Offsets' ) }{uninitialized} : undef }

sub _is_printed {
    my ($mask) = @_;
    return 0   if $SIG{__WARN__} || tied *STDERR;
    return $^W if !defined $mask;
    my $bit = _bit() // return 0;
    return vec( $mask, $bit, 1 ) && !vec( $mask, $bit + 1, 1 );
}

sub _name_of {
    my ($address) = @_;
    my $frame     = frame(0);
    my ($lexical) = grep { $_->{scope} ne 'OUR' && reference_of($_) == $address } variables_of($frame);
    return $lexical->{name} if $lexical;
    my $package = $frame->{package};
    my ($name) = grep { package_variable( $package, "\$$_" ) == $address } keys_of( stash_of($package) // return );
    return defined $name ? q{$} . ( $package eq 'main' ? q{} : "${package}::" ) . $name : undef;
}

# Returns whether it has warned of the scalar at an address, as an operand of a call that caller told of.
sub warn_of_undefined {
    my ( $address, $operation, @call ) = @_;
    return 0 if !_is_printed( $call[9] );
    my $name = enter_agent( sub { _name_of($address) }, is_offline => 1 ) // return 0;

    # Perl ends a message with the line that was last read from a handle.
    local ( $@, $SIG{__DIE__} );
    my $ending = eval { die "\0" } // $@ =~ s/\A.*? line \d+//sr;
    warn "Use of uninitialized value $name in $operation at $call[1] line $call[2]$ending";
    return 1;
}

1;
