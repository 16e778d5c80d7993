package Devel::Nacre::Internals::WeakRefs;

# Knows a value again later, without keeping it alive or changing how perl treats it.
#
# A weak reference gives its target magic, which stays when the reference goes. Only a hash has a
# place of its own for back-references. For a magical array perl takes other paths: reverse and sort
# move values and not elements, and holes get filled. Assigning to a magical scalar destroys its old
# referent later, but that is so for any blessed scalar. So arrays and unblessed scalars are known by
# their addresses, where a later value of the same sort can be taken for an earlier one.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %flag
  Internals::Memory  head_of reference_to
  Internals::Native  blessed reftype weaken
  Internals::Types   $SVt_PVAV %IS_PLAIN_SCALAR
);

my $SVpav_REAL = $flag{SVpav_REAL};

# Goes up in each new thread, where an address that was copied is that of another thread's value.
my $interpreter = 0;

sub can_weaken {
    my ($reference) = @_;
    my $type = reftype $reference;
    return $type ne 'ARRAY' && ( !$IS_PLAIN_SCALAR{$type} || defined blessed($reference) );
}

# What stays the same for as long as the array or scalar at an address lives. Empty when there is none.
sub _identity {
    my ($address) = @_;
    my ( $body, $count, $flags ) = head_of($address);
    my $type = $flags & 0xff;
    return q{} if !$count || $type > $SVt_PVAV;
    return $type < $SVt_PVAV ? 'scalar' : "$body " . ( $flags & $SVpav_REAL );
}

# Returns what recall takes.
sub remember {
    my ($reference) = @_;
    return [ undef, 0 + $reference, _identity( 0 + $reference ), defined blessed($reference), $interpreter ]
      if !can_weaken($reference);
    my @memo = ($reference);
    weaken( $memo[0] );
    return \@memo;
}

# A reference to the value, or undef once perl has freed it.
sub recall {
    my ($memo) = @_;
    my ( $reference, $address, $identity, $was_blessed, $owner ) = @{ $memo // [] };
    return $reference if !$address || $owner != $interpreter || _identity($address) ne $identity;
    $reference = reference_to($address);
    return $was_blessed && !defined blessed($reference) ? undef : $reference;
}

# A reference to the blessed array at an address, if there is one.
sub array_object_at {
    my ($address) = @_;
    my ( undef, $count, $flags ) = head_of($address);
    return $count && ( $flags & 0xff ) == $SVt_PVAV && $flags & B::SVs_OBJECT ? reference_to($address) : undef;
}

sub CLONE {
    $interpreter++;
    return;
}

1;
