package Devel::Nacre::Internals::Ops;

# Statements as perl has compiled them: finding them, and making one call the debugger.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native   weaken
  Internals::OwnCode  run_source
  Internals::Stashes  lines_of
);

my $STATEMENT    = B::opnumber('dbstate');
my $ARGCHECK     = B::opnumber('argcheck');
my $INDEXES_KEPT = 500;

# Marks the statement with which a reloaded method binds its fields.
our $BINDING_LABEL = 'NACRE_FIELDS';

my %BINDS = map { $_ => 1 } qw(argcheck argelem multiparam paramtest methstart);

my @IS_SOUGHT;
$IS_SOUGHT[ B::opnumber($_) ] = 1 for qw(dbstate nextstate entereval dofile);

my ( %index, %times_armed, @visited, %mode );
my $statement_name = 'dbstate';

# Storing into %{"_<FILE"} arms the op whose address is in that line of @{"_<FILE"}. With a pair
# that belongs to no file, any statement can be armed, and not just the last one of a line.
my ( $dbline_array, $dbline_hash ) = do {
    local $^P = 0x400;
    my $glob = delete $main::{ '_<' . run_source('__FILE__') };
    ( *{$glob}{ARRAY}, *{$glob}{HASH} );
};

# For a program that was compiled without -d. Its statements tell where its subs are, and must never be armed.
sub index_plain_statements {
    $statement_name = 'nextstate';
    return;
}

sub statement_type { return B::opnumber($statement_name) }

# Tells a statement from the others on its line, and fits a Java int.
sub statement_number { my ($address) = @_; return $address >> 3 & 0x7fff_ffff }

sub _set {
    my ( $address, $on ) = @_;
    $dbline_array->[1] = 0 + $address;
    $dbline_hash->{1} = $on;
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
    _set( $address, 0 ) if $is_there && !$mode{keeps_armed};
    return;
}

# Runs some work during which statements are forgotten without being disarmed.
sub without_disarming {
    my ($work) = @_;
    local $mode{keeps_armed} = 1;
    return $work->();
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

# B offers no such method for a module's custom op, unless the module has said what class it is of.
sub first_of {
    my ($op) = @_;
    return B::UNOP::first($op);
}

sub kids_of {
    my ($op) = @_;
    my @kids;
    return if !${$op} || !( $op->flags & B::OPf_KIDS );
    for ( my $kid = first_of($op) ; ${$kid} ; $kid = $kid->sibling ) { push @kids, $kid }
    return @kids;
}

# The B::COP of a statement, as index_of gives it.
sub cop_of {
    my ($statement) = @_;
    return bless \( my $address = $statement->{address} ), 'B::COP';
}

sub root_above {
    my ($op) = @_;
    for ( my $parent = $op->parent ; ${$parent} ; $parent = $op->parent ) {
        $op = $parent;
    }
    return $op;
}

# B uses one object for all the ops that it visits.
sub _visit_op {    ## no critic (RequireArgUnpacking)
    push @visited, bless \( my $address = ${ $_[0] } ), ref $_[0] if $IS_SOUGHT[ $_[0]->type ];
    return;
}

# The ops of a tree that start a statement or compile code, in the order of the source.
sub ops_under {
    my ($root) = @_;
    B::walkoptree( bless( \( my $address = ${$root} ), ref $root ), __PACKAGE__ . '::_visit_op' );
    return splice @visited;
}

# What one sub, file or eval is made of:
#   statements    in the order of the source
#   on_line       the same by line, and at_address by address
#   is_async      whether it is the body of an async sub
#   has_trailers  whether leaving a block can run another: continue, defer or finally
# A statement has its address, file, line and sequence number, and
#   signature     whether it comes before parameters and fields are bound
#   is_entry      whether it runs only as a call begins
#   is_exit       whether it may be the last of a call to begin
#   has_blocks    whether it has statements inside it
#   around        the statement that it is inside, if any
sub index_of {
    my ( $root, $padlist ) = @_;
    my $key = ${$root} . q{:} . $padlist->id;
    %index = () if keys %index > $INDEXES_KEPT;
    return $index{$key} //= _index($root);
}

sub _outermost {
    my ($statement) = @_;
    $statement = $statement->{around} while $statement->{around};
    return $statement;
}

# Whether a statement is the last of its code, or inside that.
sub is_in_last {
    my ( $statement, $index ) = @_;
    return _outermost($statement)->{address} == $index->{last};
}

# Whether its code may end before another statement of the top level begins.
sub may_return {
    my ( $statement, $index ) = @_;
    return _outermost($statement)->{returns} || is_in_last( $statement, $index );
}

sub _index {
    my ($root) = @_;
    my %found = ( statements => [], on_line => {}, at_address => {} );
    _walk( \%found, $root, {} );
    my $statements = $found{statements};
    my $first      = $statements->[0] or return \%found;
    my $first_op   = cop_of($first);
    $first->{is_entry} = !( delete $found{has_goto} && defined $first_op->label );
    $_->{signature}    = 1 for @{$statements}[ 0 .. _prologue_length( \%found, $first_op ) - 1 ];
    return \%found;
}

# A signature ends with an empty statement. Function::Parameters writes one in plain Perl, which has
# no other mark. The last statement is left for a sub without a body to stop at.
sub _prologue_length {
    my ( $found, $first_op ) = @_;
    my $statements = $found->{statements};
    my $length     = delete $found->{bound_after} // 0;
    my $is_foreign = ${ $first_op->hints_hash } && $first_op->hints_hash->HASH->{'Function::Parameters/config'};
    if ( $is_foreign || ( $length && $length < @{$statements} && $statements->[$length]{is_empty} ) ) {
        my ($empty) = grep { $statements->[$_]{is_empty} } $length .. $#{$statements};
        $length = $empty + 1 if defined $empty;
    }
    $length ||= 1 if $found->{is_async};
    $length++     if $length < @{$statements} && cop_of( $statements->[$length] )->label eq $BINDING_LABEL;
    return $length < @{$statements} ? $length : $#{$statements};
}

# Walks an op and those after it. $around is the statement that they are in.
sub _walk {
    my ( $found, $op, $around, $in_loop ) = @_;
    my $statement = $around;
    for ( ; ${$op} ; $op = $op->sibling ) {
        my $name = $op->name;
        if ( $name eq $statement_name ) {
            $statement            = _add_statement( $found, $op, $in_loop );
            $around->{has_blocks} = 1;
            if ( $around->{address} ) { weaken( $statement->{around} = $around ) }
            else                      { $found->{last} = ${$op} }
            next;
        }
        $statement->{is_exit}  = _outermost($statement)->{returns} = 1 if $name eq 'return' || $name eq 'goto';
        $found->{has_goto}     = 1                                     if $name eq 'goto';
        $found->{is_async}     = 1                                     if $name eq 'leaveasync';
        $found->{has_trailers} = 1                                     if _begins_trailer( $op, $name );
        _walk( $found, first_of($op),   $statement, $in_loop || $name eq 'leaveloop' ) if $op->flags & B::OPf_KIDS;
        _walk( $found, $op->pmreplroot, $statement, 1 ) if $name eq 'subst' && ${ $op->pmreplroot };
        $found->{bound_after} = @{ $found->{statements} }
          if $BINDS{$name} || $name eq 'null' && $op->targ == $ARGCHECK;
    }
    return;
}

sub _add_statement {
    my ( $found, $op, $in_loop ) = @_;
    my %statement = ( address => ${$op}, file => $op->file, line => $op->line, seq => $op->cop_seq );
    my $next      = $op->sibling;
    $statement{is_exit}  = 1 if !$in_loop;
    $statement{is_empty} = 1 if !${$next} || $next->type == $STATEMENT;
    push @{ $found->{statements} },                  \%statement;
    push @{ $found->{on_line}{ $statement{line} } }, \%statement;
    return $found->{at_address}{ ${$op} } = \%statement;
}

sub _begins_trailer {
    my ( $op, $name ) = @_;
    return $op->nextop->name =~ /\A(?:enter|dbstate)\z/ if $name eq 'enterloop' || $name eq 'enteriter';
    return $name eq 'pushdefer'                                                 || $name eq 'pushfinally';
}

1;
