package Devel::Nacre::Pragma;

# The pragma of the agent's own code: no warnings and no overloading, so that looking at a value
# neither prints nor runs anything. It also imports from other modules, each named before its symbols:
#
#     use Devel::Nacre::Pragma qw(
#       Transport::Link    notify
#       Transport::Target  $is_detached %setting
#     );
#
# The other module must have been loaded already, so a misspelt name or a cycle stops the agent from loading.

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
            _refuse("$from$word") if !exists &{"$from$word"};
            *{"$into$word"} = \&{"$from$word"};
        }
        elsif ( $word =~ tr/:// ) {
            $from = "Devel::Nacre::${word}::";
        }
        else {
            my $name = substr $word, 1;
            _refuse("$from$name") if !exists ${$from}{$name};

            # "local" puts a new variable in a glob, so the importer of one that is localized needs the glob itself.
            *{"$into$name"} = $word eq "\$$name" || $name eq 'real_sig' ? *{"$from$name"} : \%{"$from$name"};
        }
    }
    return;
}

sub _refuse {
    my ($name) = @_;
    my ( undef, $file, $line ) = caller 1;
    die "There is no $name to import at $file line $line.\n";
}

1;
