package Devel::Nacre::Inert;

# The pragma of the agent's own code: no warnings and no overloading, so that looking at a value
# neither prints nor runs anything. It also imports from other parts, as in
#
#     use Devel::Nacre::Inert qw(Link::notify State::%now);
#
# A sub may be imported before its part has been loaded.

use v5.26;

my $NO_OVERLOADING = 0x0100_0000;

sub import {
    my ( undef, @wanted ) = @_;
    my $into = caller;
    ## no critic (RequireLocalizedPunctuationVars)
    $^H |= $NO_OVERLOADING;
    ${^WARNING_BITS} = "\0" x 32;
    ## use critic
    for my $spelling (@wanted) {
        my ( $part, $is_hash, $name ) = $spelling =~ /\A(\w+)::(%?)(\w+)\z/;
        my $from = "Devel::Nacre::${part}::$name";
        no strict 'refs';
        *{"${into}::$name"} = !$is_hash ? \&{$from} : $name eq 'real_sig' ? *{$from} : \%{$from};
    }
    return;
}

1;
