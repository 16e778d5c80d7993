package Devel::Nacre::Inspect::Iterators;

# Keeps the program's place in an "each" loop, which the user's "keys %h" would send back to the start.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes       exhaust_iterator restore_iterator
  Internals::Magic        tie_of
  Internals::Native       reftype
  Internals::Stashes      package_variable slot_for
  Inspect::VariablePaths  descend parse_path qualify_in
);

my $SUBSCRIPTS = qr/(?:->|[{][^{}]*[}]|\[[^][]*\])*/;
my $WHOLE_HASH = qr/(?|(%[\w:]+)|%(\$[\w:]+)|%[{]\s*(\$[\w:]+$SUBSCRIPTS)\s*[}]|(\$[\w:]+$SUBSCRIPTS)->%[*])/;

# The paths by which some Perl names whole hashes, each with the glob or the name of its variable.
# Perl that says "each" means to move on.
sub hashes_named {
    my ( $frame, $perl, $bindings ) = @_;
    return if $perl =~ /\beach\b/;
    my @paths = map { parse_path($_) } $perl =~ /$WHOLE_HASH/g;
    for my $path (@paths) {
        my $name = $path->{variable};
        ( $path->{glob} ) = map { $_->[0] } grep { $_->[1]{name} eq $name } @{$bindings};
        $path->{slot}   = slot_for($name);
        $path->{global} = [ qualify_in( $frame, $name ) ];
    }
    return @paths ? \@paths : ();
}

# Those of them that are in the middle of a loop, for "restore_places".
sub save_places {
    my ($paths) = @_;
    my @places;
    for my $hash ( map { _hash_at($_) } @{$paths} ) {
        my $remaining = exhaust_iterator($hash) // next;
        push @places, [ $hash, $remaining ];
    }
    restore_places(@places);
    return @places;
}

sub restore_places {
    my @places = @_;
    restore_iterator( @{$_} ) for @places;
    return;
}

sub _hash_at {
    my ($path) = @_;
    my $start  = $path->{glob} ? *{ $path->{glob} }{ $path->{slot} } : package_variable( @{ $path->{global} } );
    my $place  = descend( $start // return, $path ) // return;
    $place = ${$place} if reftype($place) eq 'REF' && !tie_of($place);
    return reftype($place) eq 'HASH' && !tie_of($place) ? $place : ();
}

1;
