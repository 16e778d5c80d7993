# What PadWalker sees, for typed Perl to ask at a stop.
package Pads;
use strict;
use warnings;
use B            ();
use PadWalker    qw(closed_over peek_my peek_our);
use Scalar::Util qw(refaddr reftype);

# A line of "call LINE" for each of the program's calls from the innermost, and after it one of
# "my|our NAME ADDRESS EMPTY" for each variable. Where PadWalker gives up there is "failed LINE".
sub describe {
    my ($most) = @_;
    my ( $level, $calls, @lines ) = ( 0, 0 );
    for ( my $depth = 0 ; $calls < $most && ( my @frame = caller $depth ) ; $depth++ ) {
        my ( $file, $line, $sub ) = @frame[ 1, 2, 3 ];
        next if $sub eq '(eval)';
        $level++;

        # The first level is the typed Perl itself.
        next if $level == 1 || $file =~ m{/Devel/Nacre\b};
        $calls++;
        my %found = eval { ( my => peek_my($level), our => peek_our($level) ) };
        die $@ if !%found && $@ !~ /Context has no CV/;
        push @lines, join "\t", %found ? 'call' : 'failed', $line;
        for my $kind ( keys %found ) {
            while ( my ( $name, $variable ) = each %{ $found{$kind} } ) {
                push @lines, join "\t", $kind, $name, refaddr $variable, is_empty($variable) ? 1 : 0;
            }
        }
    }
    return join "\n", @lines;
}

sub is_empty {
    my ($variable) = @_;
    my $type = reftype $variable;
    return $type eq 'ARRAY' ? !@$variable : $type eq 'HASH' ? !%$variable : $type ne 'CODE' && !defined $$variable;
}

# The addresses of the variables of some name that a package's subs have captured, with the subs
# that those hold in turn.
sub captured {
    my ( $package, $name ) = @_;
    no strict 'refs';
    my @subs = map { \&{"${package}::$_"} } grep { /^\w+$/ && defined &{"${package}::$_"} } keys %{"${package}::"};
    my ( %seen, @addresses );
    while ( my $sub = pop @subs ) {

        # PadWalker would crash on an XSUB.
        next if $seen{ refaddr $sub }++ || B::svref_2object($sub)->XSUB;
        my ($variables) = closed_over($sub);
        push @addresses, refaddr $variables->{$name} if $variables->{$name};
        push @subs, grep { ref eq 'CODE' } map { ref eq 'REF' ? $$_ : () } values %$variables;
    }
    return "@addresses";
}

1;
