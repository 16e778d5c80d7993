package Devel::Nacre::Internals::Captures;

# The program's captures. %+ and %- are tied hashes that tell of the innermost match, which may
# be one of the agent's by the time that they are shown.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Visit  $visit
);

my $RXapif_ALL = 0x200;

# Before any match, perl gives one undef.
sub _names {
    my ($all) = @_;
    return grep { defined } re::regnames($all);
}

# Pairs of a variable's spelling and a reference to a copy. Call it before any pattern is matched.
sub copy_captures {
    my @numbered;
    for my $group ( 1 .. $#+ ) {
        my $copy = do { no strict 'refs'; ${$group} };
        push @numbered, [ "\$$group", \$copy ];
    }
    return @numbered, map { [ "\$+{$_}", \( my $copy = re::regname($_) ) ] } sort { $a cmp $b } _names(0);
}

# The same holds for this.
sub save_captures {
    $visit->{captures} //=
      [ { map { $_ => re::regname($_) } _names(0) }, { map { $_ => re::regname( $_, 1 ) } _names(1) } ];
    return;
}

# A plain hash with what is in %+ or %-, given the object behind the tie. Nothing for any other.
sub captures_behind {
    my ($tie) = @_;
    return if ref $tie ne 'Tie::Hash::NamedCapture' || !$visit->{captures};
    return $visit->{captures}[ ${$tie} & $RXapif_ALL ? 1 : 0 ];
}

1;
