# Loads the agent without starting it, and lists what is in its packages. Each line is one of
#   sub NAME       a sub that is defined or declared
#   other NAME     any other symbol: a variable, or a name that perl has only seen in a call
#   handler NAME   a request that has a handler
use v5.26;

require Devel::Nacre;
my $problem = Devel::Nacre::load_late();
die "$problem->[1]\n" if $problem;
require Devel::Nacre::Standby;

my @packages = ( 'Devel::Nacre', 'DB' );
while ( my $package = shift @packages ) {
    no strict 'refs';
    for my $name ( map { "${package}::$_" } sort keys %{"${package}::"} ) {
        if ( $name =~ s/::\z// ) { push @packages, $name; next }

        # Taking a reference to a missing sub declares it. Only Native means to, for what a system lacks.
        my $is_sub = defined &{$name} || exists &{$name} && _is_from_native( \&{$name} );
        say $is_sub ? "sub $name" : "other $name";
    }
}

my %captured = Devel::Nacre::Internals::Pads::captured_by( \&Devel::Nacre::Transport::Requests::register );
say "handler $_" for sort keys %{ $captured{'%handler'} };

sub _is_from_native {
    my ($sub) = @_;
    return B::svref_2object($sub)->GV->STASH->NAME eq 'Devel::Nacre::Internals::Native';
}
