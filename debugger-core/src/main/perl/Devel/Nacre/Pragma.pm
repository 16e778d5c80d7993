package Devel::Nacre::Pragma;

# The pragma of the agent's own code: no warnings and no overloading, so that looking at a value
# neither prints nor runs anything. It also imports from other modules, each named before its symbols:
#
#     use Devel::Nacre::Pragma qw(
#       Transport::Link    notify
#       Transport::Target  $is_detached %setting
#     );

use v5.26;

my $NO_OVERLOADING = 0x0100_0000;

sub import {
    my ( undef, @words ) = @_;
    my ( $into, $from )  = caller() . '::';
    ## no critic (RequireLocalizedPunctuationVars)
    $^H |= $NO_OVERLOADING;
    ${^WARNING_BITS} = "\0" x 32;
    ## use critic
    no strict 'refs';
    for my $word (@words) {
        if ( !( $word =~ tr/:$%// ) ) {
            *{"$into$word"} = \&{"$from$word"};
        }
        elsif ( $word =~ tr/:// ) {
            $from = "Devel::Nacre::${word}::";
        }
        else {
            my $name = substr $word, 1;

            # "local" puts a new variable in a glob, so the importer of one that is localized needs the glob itself.
            *{"$into$name"} = $word eq "\$$name" || $name eq 'real_sig' ? *{"$from$name"} : \%{"$from$name"};
        }
    }
    return;
}

1;
