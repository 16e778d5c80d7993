package Devel::Nacre::Ops;

# Statements as perl has compiled them: finding them, and making one call the debugger.

use v5.26;
use Devel::Nacre::Inert qw(State::%now Sources::lines_of Compile::run_source);

my $STATEMENT    = B::opnumber('dbstate');
my $INDEXES_KEPT = 500;
my %IN_SIGNATURE = map { $_ => 1 } qw(argcheck argelem multiparam);

my ( %index, %times_armed );

# Storing into %{"_<FILE"} arms the op whose address is in that line of @{"_<FILE"}. With a pair
# that belongs to no file, any statement can be armed, and not just the last one of a line.
my ( $aim, $trigger ) = do {
    local $^P = 0x400;
    my $glob = delete $main::{ '_<' . run_source('__FILE__') };
    ( *{$glob}{ARRAY}, *{$glob}{HASH} );
};

sub _set {
    my ( $address, $on ) = @_;
    $aim->[1] = 0 + $address;
    $trigger->{1} = $on;
    return;
}

sub arm {
    my ($address) = @_;
    $times_armed{$address}++;
    return _set( $address, 1 );
}

# The caller says whether the op is known to be there still. One that was freed must be left alone.
sub disarm {
    my ( $address, $is_there ) = @_;
    return if --$times_armed{$address} > 0;
    delete $times_armed{$address};
    _set( $address, 0 ) if $is_there && !$now{leave_armed};
    return;
}

# The statement that perl has noted for a line, as a B::COP. Before 5.36 the note outlives the op.
sub statement_at {
    my ( $file, $line ) = @_;
    my $lines = lines_of($file);
    return if !$lines || $line < 1 || !exists $lines->[$line];
    my $note = B::svref_2object( \$lines->[$line] );
    return if !( $note->FLAGS & B::SVf_IOK );
    my $address = $note->IVX or return;
    my $op      = bless \$address, 'B::COP';
    return $op->type == $STATEMENT && $op->line == $line ? $op : ();
}

sub root_above {
    my ($op) = @_;
    for ( my $parent = $op->parent ; ${$parent} ; $parent = $op->parent ) {
        $op = $parent;
    }
    return $op;
}

# What one sub, file or eval is made of:
#   statements  each with its address, file, line, sequence number, and whether it is in a signature
#   on_line     the same, by line
#   uses_caller whether it has that operator
#   keeps_args  whether something may still refer to its @_ when it has returned
sub index_of {
    my ( $root, $padlist ) = @_;
    my $key = ${$root} . q{:} . $padlist->id;
    %index = () if keys %index > $INDEXES_KEPT;
    return $index{$key} //= _walk( $root, $padlist );
}

sub _walk {
    my ( $root, $padlist ) = @_;
    my %found = ( statements => [], on_line => {} );
    my @todo  = $root;
    my ( $after_parameter, %after_multiparam );
    while ( my $op = pop @todo ) {
        next if !${$op};
        my $next = ${$op} == ${$root} ? undef : $op->sibling;
        push @todo, $next if $next && ${$next};
        my $name = $op->name;
        if ( $name eq 'dbstate' ) {
            my %statement = ( address => ${$op}, file => $op->file, line => $op->line, seq => $op->cop_seq );
            $statement{signature} = ${$op} == $after_parameter || $after_multiparam{ ${$op} } || _is_parameter($next);
            push @{ $found{statements} },                  \%statement;
            push @{ $found{on_line}{ $statement{line} } }, \%statement;
            next;
        }
        $found{uses_caller} = 1        if $name eq 'caller';
        $after_parameter    = ${$next} if $IN_SIGNATURE{$name} && $next;
        $found{keeps_args} ||= $name eq 'gv' ? _is_reference_to_args( $op, $padlist ) : _shares_args( $op, $name );
        $after_multiparam{$_} = 1 for $name eq 'multiparam' ? _later_siblings($op) : ();
        push @todo, $op->pmreplroot if $name eq 'subst' && ${ $op->pmreplroot };
        push @todo, $op->first      if $op->flags & B::OPf_KIDS;
    }
    return \%found;
}

# A statement of a file that is still being compiled stands alone.
sub _is_parameter {
    my ($op) = @_;
    return $op && ${$op} && $IN_SIGNATURE{ $op->name };
}

# Asking each statement for its parent instead would pass over all the statements after it.
sub _later_siblings {
    my ($op) = @_;
    my @addresses;
    push @addresses, ${$op} while ${ $op = $op->sibling };
    return @addresses;
}

# "goto &name" and "&name;" hand it to code that is not known.
sub _shares_args {
    my ( $op, $name ) = @_;
    return $name eq 'goto' || ( $name eq 'entersub' && !( $op->flags & B::OPf_STACKED ) );
}

sub _is_reference_to_args {
    my ( $op, $padlist ) = @_;
    my $array = $op->parent;
    return if $array->name ne 'rv2av' || $array->parent->name ne 'null' || $array->parent->parent->name !~ /refgen/;
    my $glob = ref $op eq 'B::PADOP' ? $padlist->ARRAYelt(1)->ARRAYelt( $op->padix ) : $op->gv;
    return ref $glob eq 'B::GV' && $glob->NAME eq '_';
}

1;
