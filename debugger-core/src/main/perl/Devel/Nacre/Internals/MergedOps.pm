package Devel::Nacre::Internals::MergedOps;

# The leaves of an expression tree, and the ops into which perl has merged several others, taken apart again.
# A node is a hash with the components of nacre.protocol.data.Expr. $code is a hash of cv and padlist.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Stashes       name_of
  Internals::StatementOps  value_of
);

my $LONGEST_CONSTANT = 200;
my $IS_OUTER         = ( B->can('PADNAMEf_OUTER') // B->can('PADNAMEt_OUTER') )->();

# From op.h. The low bits of a multideref's action tell where the container is, and the next where the index is.
my ( $ACTION_MASK, $INDEX_MASK, $IS_LAST, $ACTION_BITS ) = ( 0x0f, 0x30, 0x40, 7 );
my ( $CONSTANT_INDEX, $LEXICAL_INDEX, $FIRST_HASH_ACTION ) = ( 0x10, 0x20, 8 );
my @CONTAINER_IN = qw(stack global lexical last_element named_lexical named_global);

sub node {
    my ( $kind, $name, @kids ) = @_;
    return { kind => $kind, name => $name, kids => \@kids };
}

sub flagged {
    my ( $node, @flags ) = @_;
    push @{ $node->{flags} }, @flags;
    return $node;
}

sub _pad_name {
    my ( $code, $slot ) = @_;
    my $name = $slot && $code->{padlist}->ARRAYelt(0)->ARRAYelt($slot);
    return ref $name eq 'B::PADNAME' && length $name->PV > 1 ? $name : undef;
}

# Nothing for a slot of the pad that is a temporary.
sub lexical {
    my ( $code, $slot ) = @_;
    my $name = _pad_name( $code, $slot ) or return;
    my $node = { %{ node( VARIABLE => $name->PV ) }, slot => $slot };
    return $name->FLAGS & $IS_OUTER ? flagged( $node, 'CAPTURED' ) : $node;
}

# A sub that needs no glob is kept as a reference.
sub glob_name {
    my ($glob) = @_;
    return name_of( $glob->RV ) if ref $glob ne 'B::GV';
    my $package = ref $glob->STASH eq 'B::HV' ? $glob->STASH->NAME : '__ANON__';
    my $name    = $glob->SAFENAME;
    return $package eq 'main' && $name =~ /\A(?:[^[:alpha:]_]|(?:_|ENV|INC|ARGV|SIG|STD(?:IN|OUT|ERR))\z)/
      ? $name
      : "${package}::$name";
}

sub global {
    my ( $sigil, $glob ) = @_;
    return node( VARIABLE => $sigil . glob_name($glob) );
}

sub number {
    my ($number) = @_;
    return node( NUMBER => $number );
}

sub constant {
    my ($sv) = @_;
    if ( ref $sv eq 'B::SPECIAL' ) {
        my $name = $B::specialsv_name[ ${$sv} ];
        return $name =~ /yes/ ? number(1) : $name =~ /undef/ ? node( BUILTIN => 'undef' ) : node( STRING => q{} );
    }
    return _constant_list($sv) if ref $sv eq 'B::AV';
    my $flags = $sv->FLAGS;
    return node( OTHER  => 'constant' )                           if $flags & B::SVf_ROK;
    return node( STRING => substr $sv->PV, 0, $LONGEST_CONSTANT ) if $flags & B::SVf_POK;
    return number( $sv->int_value ) if $flags & B::SVf_IOK;
    return $flags & B::SVf_NOK ? number( $sv->NV ) : node( BUILTIN => 'undef' );
}

# Perl makes an array of a range between constants, and of a constant that is a list.
sub _constant_list {
    my ($array) = @_;
    my @items = $array->FILL < $LONGEST_CONSTANT ? map { constant($_) } $array->ARRAY : node( OTHER => 'constant' );
    return node( ANONYMOUS_ARRAY => 'constant', @items );
}

sub _container {
    my ( $code, $place, $sigil, $items, $before ) = @_;
    return lexical( $code, shift @{$items} ) if $place eq 'named_lexical';
    return global( $sigil, shift @{$items} ) if $place eq 'named_global';
    $before = lexical( $code, shift @{$items} ) if $place eq 'lexical';
    $before = global( q{$}, shift @{$items} )   if $place eq 'global';
    return node( DEREFERENCE => $sigil, $before // node( OTHER => 'multideref' ) );
}

# $start is the expression that the subscripts follow, when that is no variable.
sub multideref {
    my ( $op, $code, $start ) = @_;
    my ( $actions, @items ) = $op->aux_list( $code->{cv} );
    my $node = $start;
    while ( defined $actions ) {
        my $action = $actions & $ACTION_MASK;
        if ( !$action ) {
            $actions = shift @items;
            next;
        }
        my $is_hash = $action >= $FIRST_HASH_ACTION;
        my $place   = $CONTAINER_IN[ $action - ( $is_hash ? $FIRST_HASH_ACTION : 1 ) ];
        $node = _container( $code, $place, $is_hash ? q{%} : q{@}, \@items, $node );
        my $index_in = $actions & $INDEX_MASK or last;
        my $item     = shift @items;
        my $index =
            $index_in == $LEXICAL_INDEX  ? lexical( $code, $item )
          : $index_in != $CONSTANT_INDEX ? global( q{$}, $item )
          : $is_hash                     ? constant($item)
          :                                number($item);
        $node = node( ELEMENT => q{}, $node, $index );
        last if $actions & $IS_LAST;
        $actions >>= $ACTION_BITS;
    }
    return node( BUILTIN => 'exists', $node ) if $op->private & B::OPpMULTIDEREF_EXISTS;
    return node( BUILTIN => 'delete', $node ) if $op->private & B::OPpMULTIDEREF_DELETE;
    return $op->private & B::OPpLVAL_INTRO ? flagged( $node, 'LOCAL' ) : $node;
}

# An element with a small constant index, which the op has as a signed byte.
sub fast_element {
    my ( $op, $code ) = @_;
    my $array = $op->name =~ /lex/ ? lexical( $code, $op->targ ) : global( q{@}, value_of( $op, $code ) );
    return node( ELEMENT => q{}, $array, number( unpack 'c', pack 'C', $op->private ) );
}

# B has the names of these flags only from 5.28 on, as it has the op.
my ( $IS_QUOTED, $APPENDS, $IS_SPRINTF ) = map {
    ( B->can("OPpMULTICONCAT_$_") // sub { 0 } )->()
} qw(STRINGIFY APPEND FAKE);

sub multiconcat {
    my ( $op, $code, @operands ) = @_;
    my $appends = $op->private & $APPENDS;
    my $target  = lexical( $code, $op->targ );
    flagged( $target, 'DECLARED' )                         if $target && $op->private & B::OPpLVAL_INTRO;
    $target //= $appends ? shift @operands : pop @operands if $op->flags & B::OPf_STACKED;
    my ( undef, $text, @lengths ) = $op->aux_list( $code->{cv} );
    my @texts = map { $_ < 0 ? q{} : substr $text, 0, $_, q{} } @lengths;
    my $value;

    if ( $op->private & $IS_SPRINTF ) {
        $value = node( BUILTIN => 'sprintf', node( STRING => join '%s', map { s/%/%%/gr } @texts ), @operands );
    }
    else {
        my @parts =
          map { ( length ? node( STRING => substr $_, 0, $LONGEST_CONSTANT ) : (), shift @operands // () ) } @texts;
        $value =
            $op->private & $IS_QUOTED ? node( INTERPOLATION => q{}, @parts )
          : @parts == 1               ? $parts[0]
          :                             node( OPERATOR => q{.}, @parts );
    }
    return $target ? node( ASSIGNMENT => $appends ? q{.=} : q{=}, $target, $value ) : $value;
}

sub _parameter {
    my ( $code, $slot, $sigil ) = @_;
    return flagged( lexical( $code, $slot ) // node( VARIABLE => $sigil ), 'DECLARED' );
}

# The parameters that a multiparam or an argcheck stands for. The second has no names for them.
sub parameters {
    my ( $op, $code ) = @_;
    my ( $least, $most, $slurpy, @slots ) = $op->aux_list( $code->{cv} );
    ( $least, $most ) = ( $least - $most, $least ) if $op->name eq 'argcheck';
    my @parameters = map { _parameter( $code, $slots[$_], q{$} ) } 0 .. $most - 1;
    flagged( $_, 'OPTIONAL' ) for @parameters[ $least .. $most - 1 ];
    return @parameters, $slurpy =~ /[@%]/ ? _parameter( $code, $slots[$most], $slurpy ) : ();
}

1;
