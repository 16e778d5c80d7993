package Devel::Nacre::Internals::Pads;

# The names in a sub's pad list, and the variables that a closure has captured.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory   pad_entry
  Internals::Stashes  body_of
);

my ( $OUTER, $STATE, $OUR, $FIELD ) = ( 1, 2, 16, 32 );
my $UNFINISHED = 0xffff_ffff;
my $LISTS_KEPT = 500;
my ( %names, %kept );

# The named entries of a pad list, latest first. Each is in scope when low < sequence <= high,
# unless it is "outer": captured from the entry "parent" of the enclosing code.
sub names_of {
    my ($padlist) = @_;
    my $list      = $padlist->ARRAYelt(0);
    my $key       = $padlist->id . q{:} . $list->MAX;
    return @{ $names{$key} } if $names{$key};
    my ( $index, @names ) = -1;
    for my $entry ( $list->ARRAY ) {
        $index++;
        my $name = ${$entry} && $entry->PV;

        # Object::Pad and Function::Parameters keep things under names that no variable can have.
        next if length $name < 2 || substr( $name, 1, 1 ) =~ tr/({//;
        my $flags = $entry->FLAGS;
        my %name  = ( name => $name, index => $index );
        $name{scope}    = $flags & $OUR ? 'OUR' : $flags & $STATE ? 'STATE' : $flags & $FIELD ? 'FIELD' : 'MY';
        $name{is_field} = 1                      if $flags & $FIELD;
        $name{home}     = $entry->OURSTASH->NAME if $flags & $OUR;
        if ( $flags & $OUTER ) { @name{qw(outer parent)} = ( 1, $entry->PARENT_PAD_INDEX ) }
        else                   { @name{qw(low high)} = ( $entry->COP_SEQ_RANGE_LOW, $entry->COP_SEQ_RANGE_HIGH ) }
        unshift @names, \%name;
    }
    %names       = ()      if keys %names > $LISTS_KEPT;
    $names{$key} = \@names if !grep { $_->{high} == $UNFINISHED } @names;
    return @names;
}

# What a closure holds, as names and references.
sub captured_by {
    my ($sub) = @_;
    my $cv    = B::svref_2object($sub);
    my $body  = body_of($cv) or return;
    %kept = () if keys %kept > $LISTS_KEPT;
    my $held = $kept{$body} //= [
        sort { $a->{name} cmp $b->{name} }
        grep { $_->{outer} ? $_->{scope} ne 'OUR' : $_->{scope} eq 'STATE' } names_of( $cv->PADLIST )
    ];
    return if !@{$held};
    my $pad = $cv->PADLIST->ARRAYelt(1)->object_2svref;
    return map { $_->{name} => pad_entry( $pad, $_->{index} ) } grep { exists $pad->[ $_->{index} ] } @{$held};
}

1;
