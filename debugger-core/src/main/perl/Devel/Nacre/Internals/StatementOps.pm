package Devel::Nacre::Internals::StatementOps;

# What one statement is made of: its calls, its blocks and its use of $_. The subs here take a statement as
# Ops::index_of gives it, and the code that has it as a hash of cv, root and padlist. A call is a hash of
#   op, retop    its entersub, and the address of the op that its context will have to return to
#   kind, name   as in nacre.protocol.data.StatementCall
#   callee       the op that gives the sub or the method
#   operands     the ops of its invocant and arguments
#   is_void      whether it is known to be in void context
#   is_inner     whether it is in a block or a loop of the statement, where $_ may be another

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops      cop_of first_of index_of kids_of
  Internals::Stashes  lines_of name_of
);

my %IS_LIST_OP    = map { $_ => 1 } qw(mapstart grepstart sort);
my %IS_EXPRESSION = map { $_ => 1 } qw(rv2sv rv2av rv2hv rv2cv rv2gv substcont);
my %IS_WRAPPER    = map { $_ => 1 } qw(null leave scope lineseq);
my %IS_MATCH      = map { $_ => 1 } qw(match subst trans transr);
my $OPENS_BLOCK   = qr/\b(?:map|grep|sort)\s*[(]?\s*[{]/;

# An op that has been nulled keeps its former type in op_targ.
sub former_name {
    my ($op) = @_;
    return $op->type ? $op->name : substr B::ppname( $op->targ ), length 'pp_';
}

sub _without_nulls {
    my ($op) = @_;
    $op = first_of($op) while !$op->type && $op->flags & B::OPf_KIDS;
    return $op;
}

# A perl with threads keeps in the pad what any other keeps in the op.
sub _in_pad {
    my ( $code, $index ) = @_;
    return $code->{padlist}->ARRAYelt(1)->ARRAYelt($index);
}

# The constant, glob or method name of an op, as a B object.
sub value_of {
    my ( $op, $code ) = @_;
    return _in_pad( $code, $op->padix ) if ref $op eq 'B::PADOP';
    return $op->targ ? _in_pad( $code, $op->targ ) : ref $op eq 'B::METHOP' ? $op->meth_sv : $op->sv;
}

sub _glob_name {
    my ( $glob, $package ) = @_;

    # A sub that needs no glob is kept as a reference.
    my $name = ref $glob eq 'B::GV' ? $glob->STASH->NAME . q{::} . $glob->NAME : name_of( $glob->RV );
    return $name =~ s/\A(?:\Q$package\E::|main::(?=_\z))(?!.*::)//sr;
}

# The Perl for an op that only reads a scalar variable or an element, such as $self->{db}. Else empty.
sub variable_text {
    my ( $op, $code, $package ) = @_;
    my $name = ( $op = _without_nulls($op) )->name;
    return $code->{padlist}->ARRAYelt(0)->ARRAYelt( $op->targ )->PV if $name eq 'padsv' || $name eq 'padcv';
    return q{$} . _glob_name( value_of( $op, $code ), $package )    if $name eq 'gvsv';
    my $text = $name eq 'multideref' && $op->string( $code->{cv} );
    return $text =~ /\A\$/ ? $text =~ s/[{]"([[:alpha:]_]\w*)"[}]/{$1}/gr : q{};
}

sub method_name {
    my ( $op, $code ) = @_;
    my $class = $op->name =~ /redir/ && $op->rclass;
    $class = ( ref $class ? $class : _in_pad( $code, $class ) )->PV if $class;
    return join q{::}, $class || (), $op->name =~ /super/ ? 'SUPER' : (), value_of( $op, $code )->PV;
}

sub _kind_and_name {
    my ( $op, $code, $package ) = @_;
    return ( METHOD         => method_name( $op, $code ) )                       if $op->name =~ /\Amethod_/;
    return ( DYNAMIC_METHOD => variable_text( first_of($op), $code, $package ) ) if $op->name eq 'method';
    return ( FUNCTION       => _glob_name( value_of( $op, $code ), $package ) )  if $op->name eq 'gv';
    my $text = variable_text( $op, $code, $package );
    return $text =~ /\A&(.*)/s ? ( FUNCTION => $1 ) : ( CODE => $text );
}

sub _call {
    my ( $walk, $op, $is_inner ) = @_;
    my @operands = kids_of($op);
    @operands = kids_of( $operands[0] ) if @operands == 1;
    shift @operands;
    my %call = ( op => $op, retop => ${ $op->next }, operands => \@operands, is_inner => $is_inner );
    $call{callee}        = _without_nulls( pop @operands // return );
    $call{is_void}       = ( $op->flags & B::OPf_WANT ) == B::OPf_WANT_VOID;
    @call{qw(kind name)} = _kind_and_name( $call{callee}, @{$walk}{qw(code package)} );
    return \%call;
}

sub _is_topic {
    my ( $walk, $op ) = @_;
    my $name = $op->name;
    return !( $op->flags & B::OPf_STACKED ) && !$op->targ if $IS_MATCH{$name};
    return 0 if $name ne 'gvsv' && $name ne 'multideref';
    return variable_text( $op, @{$walk}{qw(code package)} ) =~ /\$_(?![\w\[{])/;
}

# Takes the ops in the order in which they run. $holder is the operator whose block this op may be.
sub _walk {
    my ( $walk, $op, $holder, $is_inner ) = @_;
    my ( $name, @kids ) = ( former_name($op), kids_of($op) );
    $holder = $IS_EXPRESSION{$name} && $name if !$IS_WRAPPER{$name};
    my ($block)  = $IS_LIST_OP{$name}   && $op->flags & B::OPf_STACKED || $name =~ /start\z/ ? splice @kids, 1, 1 : ();
    my ($body)   = $name eq 'leaveloop' && $kids[0]->name eq 'enteriter' ? splice @kids, 1 : ();
    my @included = map { $walk->{index}{at_address}{ ${$_} } // () } grep { $_->type == $walk->{cop_type} } @kids;
    for my $kid (@kids) {
        last if $kid->type == $walk->{cop_type};
        _walk( $walk, $kid, $holder, $is_inner );
    }
    _walk( $walk, $block,          $name, 1 )                            if $block;
    _walk( $walk, $body,           undef, $is_inner || !$kids[0]->targ ) if $body;
    _walk( $walk, $op->pmreplroot, undef, 1 ) if $op->name eq 'subst' && ${ $op->pmreplroot };
    push @{ $walk->{parts} }, { statements => \@included, holder => $holder } if @included;
    push @{ $walk->{parts} }, _call( $walk, $op, $is_inner ) if $op->name eq 'entersub';
    $walk->{uses_topic} ||= !$is_inner && _is_topic( $walk, $op );
    return;
}

# A hash of uses_topic, and parts: its own calls and its blocks.
sub _contents {
    my ( $statement, $code ) = @_;
    return $statement->{contents} //= do {
        my $cop  = cop_of($statement);
        my %walk = ( code => $code, package => $cop->stashpv, cop_type => $cop->type, parts => [] );
        $walk{index} = index_of( @{$code}{qw(root padlist)} );
        for ( my $op = $cop->sibling ; ${$op} && $op->type != $walk{cop_type} ; $op = $op->sibling ) {
            _walk( \%walk, $op );
        }
        +{ %walk{qw(parts uses_topic)} };
    };
}

# Its calls in the order in which they run, and the statements that count as a part of it. Those are the ones
# in its expressions, and the others that are on its line.
sub calls_and_statements {
    my ( $statement, $code ) = @_;
    my ( @calls, @statements );
    for my $part ( @{ _contents( $statement, $code )->{parts} } ) {
        push @calls, $part if $part->{op};
        for my $inner ( grep { $part->{holder} || $_->{line} == $statement->{line} } @{ $part->{statements} // [] } ) {
            my ( $calls, $statements ) = calls_and_statements( $inner, $code );
            push @calls, map { +{ %{$_}, is_inner => 1 } } @{$calls};
            push @statements, $inner, @{$statements};
        }
    }
    return ( \@calls, \@statements );
}

# Perl gives a statement the line of the one in its block, so only the text tells where a block begins.
sub _is_on_one_line {
    my ($block) = @_;
    return 0 if !$block->{holder};
    my ( $first, @others ) = @{ $block->{statements} };
    return 0 if grep { $_->{line} != $first->{line} } @others;
    return !$IS_LIST_OP{ $block->{holder} } || ( lines_of( $first->{file} ) // [] )->[ $first->{line} ] =~ $OPENS_BLOCK;
}

# Whether it is in a one-line block of map, grep, sort, a dereference or a substitution.
sub is_inline {
    my ( $statement, $code ) = @_;
    my $around   = $statement->{around} or return 0;
    my $contents = _contents( $around, $code );
    $contents->{inline} //=
      { map { $_->{address} => 1 } map { @{ $_->{statements} } } grep { _is_on_one_line($_) } @{ $contents->{parts} } };
    return $contents->{inline}{ $statement->{address} }
      || $statement->{line} == $around->{line} && is_inline( $around, $code );
}

# Whether it, or another of its line and block, uses the $_ that there is as it begins.
sub line_uses_topic {
    my ( $statement, $code ) = @_;
    my $on_line = index_of( @{$code}{qw(root padlist)} )->{on_line}{ $statement->{line} };
    return scalar grep { $_->{around} == $statement->{around} && _contents( $_, $code )->{uses_topic} } @{$on_line};
}

1;
