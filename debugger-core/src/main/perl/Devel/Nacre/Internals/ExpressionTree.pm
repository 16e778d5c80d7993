package Devel::Nacre::Internals::ExpressionTree;

# Turns an op tree into the expressions that it was compiled from, as nacre.protocol.data.Expr describes them.
# Each sub here takes an op and its code, which is a hash of cv, padlist and first, and gives any number of nodes.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops           index_of kids_of statement_number
  Internals::StatementOps  former_name method_name value_of
  Internals::MergedOps     constant fast_element flagged global lexical multiconcat multideref node parameters
);

my @CONTEXT  = ( undef, qw(VOID SCALAR LIST) );
my %SIGIL    = qw(rv2sv $ rv2av @ rv2hv % rv2cv & rv2gv *);
my %OPERATOR = qw(
  add + subtract - multiply * divide / modulo % pow ** repeat x concat . negate - not ! complement ~
  lt < gt > le <= ge >= eq == ne != ncmp <=> slt lt sgt gt sle le sge ge seq eq sne ne scmp cmp
  bit_and & bit_or | bit_xor ^ nbit_and & nbit_or | nbit_xor ^ left_shift << right_shift >> xor xor isa isa
  preinc ++ postinc ++ predec -- postdec -- and && or || dor // range .. smartmatch ~~
);
my %KEYWORD = qw(
  prtf printf schomp chomp schop chop akeys keys avalues values aeach each entereval eval dofile do
  mapstart map grepstart grep leavetry eval leavetrycatch try open_dir opendir backtick qx
  substr_left substr
);
$KEYWORD{av2arylen} = q{$#};

my %IS_NOTHING = map { $_ => 1 } qw(pushmark padrange enter entertry enterloop unstack nextstate dbstate methstart
  argelem paramtest hintseval);
my %IS_WRAPPER = map { $_ => 1 } qw(leavesub leavesublv leaveeval mapwhile grepwhile flip flop regcomp regcreset
  regcmaybe substcont poptry);
my %IS_KEPT_NULL = map { $_ => 1 } qw(list leave scope lineseq stringify keys reverse aassign scalar);
my %READ;

sub _kids {
    my ( $op, $code ) = @_;
    return map { _nodes( $_, $code ) } kids_of($op);
}

# Perl makes no difference between (1, (2, 3)) and (1, 2, 3), unless the inner list is in scalar context.
sub _flat {
    my (@nodes) = @_;
    return map { $_->{kind} eq 'LIST' && $_->{context} ne 'SCALAR' ? @{ $_->{kids} } : $_ } @nodes;
}

# The same, but leaving a mark where parentheses were.
sub _grouped {
    my (@nodes) = @_;
    flagged( $_->{kids}[0], 'GROUPED' ) for grep { $_->{kind} eq 'LIST' && @{ $_->{kids} } > 1 } @nodes;
    return _flat(@nodes);
}

sub _one {
    my (@nodes) = @_;
    return @nodes == 1 ? $nodes[0] : node( LIST => q{}, _flat(@nodes) );
}

# The braces of @{ ... } are a block, and so is the condition of an elsif.
sub _unbraced {
    my ($node) = @_;
    return $node if $node->{kind} ne 'BLOCK' || @{ $node->{kids} } != 1;
    my $only = $node->{kids}[0];
    return $only if $only->{kind} ne 'STATEMENT';
    return @{ $only->{kids} } == 1 ? { %{ $only->{kids}[0] }, %{$only}{qw(line seq)} } : $node;
}

sub _block {
    my ( $op, $code ) = @_;
    my ( @parts, $statement );
    for my $kid ( kids_of($op) ) {
        if ( ref $kid eq 'B::COP' ) {
            push @parts,
              $statement = { %{ node( STATEMENT => $kid->stashpv ) }, line => $kid->line, seq => $kid->cop_seq };
            $statement->{slot} = statement_number( ${$kid} );
            flagged( $statement, 'FIRST' ) if ${$kid} == $code->{first};
            next;
        }
        my @nodes = _nodes( $kid, $code );
        push @{ $statement ? $statement->{kids} : \@parts }, @nodes;
    }
    @parts = grep { $_->{kind} ne 'STATEMENT' || @{ $_->{kids} } } @parts;
    return @parts == 1 && $parts[0]{kind} =~ /\A(?:BLOCK|WHILE)\z/ ? @parts : node( BLOCK => q{}, @parts );
}

sub _introduced {
    my ( $op, $node, $flag ) = @_;
    return $op->private & B::OPpLVAL_INTRO ? flagged( $node, $flag ) : $node;
}

sub _lexical {
    my ( $op, $code ) = @_;
    return _introduced( $op, lexical( $code, $op->targ ) // return, 'DECLARED' );
}

sub _dereference {
    my ( $op,    $code )  = @_;
    my ( $sigil, $inner ) = ( $SIGIL{ $op->name }, _unbraced( _one( _flat( _kids( $op, $code ) ) ) ) );
    $inner = $inner->{kids}[0] if $inner->{kind} eq 'LIST' && @{ $inner->{kids} } == 1;
    return node( LIST => q{}, @{ $inner->{kids} } ) if $inner->{kind} eq 'ANONYMOUS_ARRAY' && $inner->{name};
    return _introduced( $op, node( DEREFERENCE => $sigil, $inner ), 'LOCAL' )
      if $inner->{name} !~ /\A[*]./ || $inner->{kind} ne 'VARIABLE';
    return _package_variable( $op, node( VARIABLE => $sigil . substr $inner->{name}, 1 ) );
}

sub _package_variable {
    my ( $op, $node ) = @_;
    flagged( $node, 'DECLARED' ) if $op->private & B::OPpOUR_INTRO && $op->name ne 'rv2gv' && $op->name ne 'rv2cv';
    return _introduced( $op, $node, 'LOCAL' );
}

sub _call {
    my ( $op, $code ) = @_;
    my @ops = kids_of($op);
    @ops = kids_of( $ops[0] ) if @ops == 1;
    my $callee    = pop @ops;
    my @arguments = _grouped( map { _nodes( $_, $code ) } @ops );
    return node( METHOD_CALL => method_name( $callee, $code ), @arguments ) if $callee->name =~ /\Amethod_/;
    return node( DYNAMIC_METHOD_CALL => q{}, shift @arguments, _one( _kids( $callee, $code ) ), @arguments )
      if $callee->name eq 'method';
    my $sub = _unbraced( _one( _nodes( $callee, $code ) ) );

    # The agent overrides bless while it records or tracks objects.
    return node( BUILTIN => 'bless', @arguments ) if $sub->{name} =~ /\A[*&]CORE::GLOBAL::bless\z/;
    my $call =
      $sub->{kind} eq 'VARIABLE' && $sub->{name} =~ /\A[*&](.+)/s
      ? node( CALL => "$1", @arguments )
      : node( CODE_CALL => q{}, $sub, @arguments );
    return $op->flags & B::OPf_STACKED ? $call : flagged( $call, 'SHARES_ARGUMENTS' );
}

sub _repeats {
    my ($op) = @_;
    my $end = ( kids_of($op) )[-1];
    return $end && $end->name eq 'unstack';
}

sub _logical {
    my ( $op, $code ) = @_;
    my @ops = kids_of($op);
    my ( $test, @branches ) = map { _one( _nodes( $_, $code ) ) } @ops;
    my $name = $op->name;
    $test = _unbraced($test);
    return node( WHILE => $name eq 'and' ? 'while' : 'until', $test, @branches ) if _repeats( $ops[1] );
    my $is_statement = ( $op->flags & B::OPf_WANT ) == B::OPf_WANT_VOID || $branches[0]{kind} =~ /\A(?:BLOCK|RETURN)\z/;
    return node( IF       => $name eq 'or' ? 'unless' : 'if', $test, @branches ) if $is_statement && $name ne 'dor';
    return node( OPERATOR => $OPERATOR{$name} // q{?:},       $test, @branches );
}

sub _loop {
    my ( $op,    $code ) = @_;
    my ( $enter, $rest ) = kids_of($op);
    my $body = _one( _nodes( $rest, $code ) );
    return _repeats($rest) ? node( WHILE => 'while', node( NUMBER => 1 ), $body ) : $body
      if $enter->name ne 'enteriter';
    my ( undef, $list, $glob ) = kids_of($enter);
    my @items = _flat( _nodes( $list, $code ) );
    @items = node( OPERATOR => q{..}, @items ) if $enter->flags & B::OPf_STACKED && @items == 2;
    my $variable = lexical( $code, $enter->targ );
    $variable &&= _introduced( $enter, $variable, 'DECLARED' );
    $variable //= node( VARIABLE => _one( _nodes( $glob, $code ) )->{name} =~ s/\A[*]/\$/r );
    return node( FOREACH => q{}, $variable, node( LIST => q{}, @items ), $body->{kids}[-1] // () );
}

sub _assignment {
    my ( $op,    $code )   = @_;
    my ( $value, $target ) = map { [ _nodes( $_, $code ) ] } kids_of($op);
    return @{$value}                                                         if !$target;
    return node( ASSIGNMENT => q{=}, _one( @{$target} ), _one( @{$value} ) ) if former_name($op) eq 'sassign';
    ( $value, $target ) = map { node( LIST => q{}, _flat( @{$_} ) ) } $value, $target;

    # An array that is sorted or reversed in place is named only once.
    $target->{kids} = [ $value->{kids}[0]{kids}[-1] // () ] if !$op->type && !@{ $target->{kids} };
    return node( ASSIGNMENT => q{=}, $target, $value );
}

sub _match {
    my ( $op, $code ) = @_;
    my ( @operands, $pattern );
    for my $kid ( kids_of($op) ) {
        if ( $kid->name eq 'regcomp' ) {
            $pattern =
              node( INTERPOLATION => q{}, map { $_->{kind} eq 'LIST' ? @{ $_->{kids} } : $_ } _nodes( $kid, $code ) );
        }
        else { push @operands, _nodes( $kid, $code ) }
    }
    my $name = $op->name;
    $pattern //= node( STRING => ref $op eq 'B::PMOP' ? $op->precomp : q{} );
    return node( BUILTIN => 'qr', $pattern )         if $name eq 'qr';
    return _split( $op, $code, $pattern, @operands ) if $name eq 'split';
    my $subject = $op->flags & B::OPf_STACKED ? shift @operands : lexical( $code, $op->targ );
    push @operands, _nodes( $op->pmreplroot, $code ) if $name eq 'subst' && ${ $op->pmreplroot };
    my $match = node(
        MATCH => { match => 'm', subst => 's' }->{$name} // 'tr',
        $subject // node( VARIABLE => '$_' ),
        $pattern, @operands
    );
    return $name eq 'transr'
      || $name eq 'subst' && $op->pmflags & B::PMf_NONDESTRUCT ? flagged( $match, 'COPIES' ) : $match;
}

sub _split {
    my ( $op, $code, $pattern, @operands ) = @_;
    my $array;
    if ( $op->private & B::OPpSPLIT_ASSIGN ) {
        my $place = $op->pmreplroot;
        $array =
            $op->flags & B::OPf_STACKED    ? pop @operands
          : $op->private & B::OPpSPLIT_LEX ? _introduced( $op, lexical( $code, $place ), 'DECLARED' )
          : global( q{@}, ref $place ? $place : $code->{padlist}->ARRAYelt(1)->ARRAYelt($place) );
    }
    pop @operands if $op->private & B::OPpSPLIT_IMPLIM;
    my $split = node( BUILTIN => 'split', $pattern, @operands );
    return $array ? node( ASSIGNMENT => q{=}, map { node( LIST => q{}, $_ ) } $array, $split ) : $split;
}

sub _signature {
    my ( $op, $code ) = @_;
    my @parameters = parameters( $op, $code );
    for ( my $part = $op->sibling ; ${$part} ; $part = $part->sibling ) {
        _note_default( $part, $code, @parameters ) if $part->name eq 'null';
        next                                       if $part->name ne 'argelem';
        my $parameter = $parameters[ $part->string( $code->{cv} ) ];
        @{$parameter}{qw(name slot)} = @{ lexical( $code, $part->targ ) }{qw(name slot)};
        $parameter->{kids} = [ map { _one( _kids( $_, $code ) ) } kids_of($part) ];
    }
    return node( SIGNATURE => q{}, @parameters );
}

# A multiparam is followed by a paramtest for each default.
sub _note_default {
    my ( $op, $code, @parameters ) = @_;
    my ($test) = grep { $_->name eq 'paramtest' } kids_of($op) or return;
    $_->{kids} = [ _one( _kids( ( kids_of($test) )[-1], $code ) ) ] for grep { $_->{slot} == $test->targ } @parameters;
    return;
}

sub _anonymous_sub {
    my ( $op, $code ) = @_;
    my $cv = $code->{padlist}->ARRAYelt(1)->ARRAYelt( $op->targ );
    return node( OTHER         => 'sub' ) if ref $cv ne 'B::CV' || $cv->XSUB || !${ $cv->ROOT };
    return node( ANONYMOUS_SUB => q{}, tree_of( $cv->ROOT, $cv ) );
}

sub _reference {
    my ( $op, $code ) = @_;
    my $target = _one( _flat( _kids( $op, $code ) ) );
    return $target->{kind} eq 'ANONYMOUS_SUB' ? $target : node( REFERENCE => q{}, $target );
}

sub _slice {
    my ( $op, $code ) = @_;
    my @kids      = _kids( $op, $code );
    my $container = pop @kids;
    return node( SLICE => $op->name =~ /\Akv/ ? q{%} : q{@}, $container, node( LIST => q{}, _flat(@kids) ) );
}

sub _interpolation {
    my ( $op, $code ) = @_;
    my @parts = _kids( $op, $code );
    return @parts if !$op->type && @parts == 1 && $parts[0]{kind} =~ /\A(?:INTERPOLATION|ASSIGNMENT)\z/;
    return node(
        INTERPOLATION => q{},
        map { $_->{kind} eq 'OPERATOR' && $_->{name} eq q{.} ? @{ $_->{kids} } : $_ } @parts
    );
}

sub _operator {
    my ( $op, $code, $symbol ) = @_;
    my @operands = map { _one( _nodes( $_, $code ) ) } kids_of($op);
    if ( $symbol eq q{.} && $operands[0]{kind} eq 'OPERATOR' && $operands[0]{name} eq q{.} ) {
        return node( OPERATOR => q{.}, @{ $operands[0]{kids} }, $operands[1] );
    }
    return node( ASSIGNMENT => "$symbol=", @operands ) if $op->flags & B::OPf_STACKED && @operands == 2;
    return flagged( node( OPERATOR => $symbol, @operands ), $op->name =~ /post/ ? 'POSTFIX' : () );
}

# Perl keeps the simplest blocks of a sort only as flags.
sub _sort {
    my ( $op, $code ) = @_;
    my $sort = _builtin( $op, $code, 'sort' );
    return $sort if !( $op->private & ( B::OPpSORT_NUMERIC | B::OPpSORT_DESCEND ) );
    my @pair = map { node( VARIABLE => $_ ) } $op->private & B::OPpSORT_DESCEND ? qw($b $a) : qw($a $b);
    unshift @{ $sort->{kids} },
      node( BLOCK => q{}, node( OPERATOR => $op->private & B::OPpSORT_NUMERIC ? '<=>' : 'cmp', @pair ) );
    return $sort;
}

sub _builtin {
    my ( $op, $code, $name ) = @_;
    my @operands = _grouped( _kids( $op, $code ) );
    unshift @operands, node( VARIABLE => '@_' ) if !@operands && ( $name eq 'shift' || $name eq 'pop' );
    my $call = node( BUILTIN => $KEYWORD{$name} // $name, @operands );
    return $op->flags & B::OPf_STACKED && $name =~ /\A(?:print|prtf|say)\z/ ? flagged( $call, 'HAS_HANDLE' ) : $call;
}

# "$line = <$in>" has no assignment left: readline takes the variable from the stack.
sub _null {
    my ( $op, $code ) = @_;
    my @nodes = _kids( $op, $code );
    return
         @nodes == 2
      && $op->flags & B::OPf_STACKED
      && $nodes[1]{name} eq 'readline' ? node( ASSIGNMENT => q{=}, @nodes ) : @nodes;
}

# In scalar context perl drops the constants before the last item, which leaves no sign that it was a list.
sub _list {
    my ( $op, $code ) = @_;
    my @items =
      map { !$_->type && former_name($_) eq 'const' ? node( OTHER => q{} ) : _nodes( $_, $code ) } kids_of($op);
    return node( LIST => q{}, _grouped(@items) );
}

sub _reads {
    my ( $names, $reader ) = @_;
    $READ{$_} = $reader for split q{ }, $names;
    return;
}

sub _gathers {
    my ( $names, $kind ) = @_;
    return _reads( $names, sub { node( $kind => q{}, _grouped( _kids(@_) ) ) } );
}

_reads( 'lineseq leave scope',               \&_block );
_reads( 'padsv padav padhv padcv',           \&_lexical );
_reads( 'rv2sv rv2av rv2hv rv2cv rv2gv',     \&_dereference );
_reads( 'entersub',                          \&_call );
_reads( 'and or dor cond_expr',              \&_logical );
_reads( 'leaveloop',                         \&_loop );
_reads( 'sassign aassign',                   \&_assignment );
_reads( 'match subst trans transr qr split', \&_match );
_reads( 'argcheck multiparam',               \&_signature );
_reads( 'anoncode',                          \&_anonymous_sub );
_reads( 'refgen srefgen',                    \&_reference );
_reads( 'aslice hslice kvaslice kvhslice',   \&_slice );
_reads( 'sort',                              \&_sort );
_reads( 'stringify',                         \&_interpolation );
_reads( 'aelemfast aelemfast_lex',           \&fast_element );
_reads( 'gv',                                sub { global( q{*}, value_of(@_) ) } );
_reads( 'gvsv',                              sub { _package_variable( $_[0], global( q{$}, value_of(@_) ) ) } );
_reads( 'const', sub { flagged( constant( value_of(@_) ), $_[0]->private & B::OPpCONST_BARE ? 'BAREWORD' : () ) } );
_reads( 'aelem helem', sub { _introduced( $_[0], node( ELEMENT => q{}, _kids(@_) ), 'LOCAL' ) } );
_reads(
    'multideref',
    sub {
        multideref( @_, map { _unbraced($_) } _kids(@_) );
    }
);
_reads( 'multiconcat',        sub { multiconcat( @_, _kids(@_) ) } );
_reads( 'leavetry',           sub { node( BUILTIN    => 'eval', _block(@_) ) } );
_reads( 'rcatline',           sub { node( ASSIGNMENT => q{.=},  _one( _kids(@_) ), node( BUILTIN => 'readline' ) ) } );
_reads( 'padsv_store',        sub { node( ASSIGNMENT => q{=},   _lexical(@_),      _one( _kids(@_) ) ) } );
_reads( 'aelemfastlex_store', sub { node( ASSIGNMENT => q{=},   fast_element(@_),  _one( _kids(@_) ) ) } );
_reads( 'andassign orassign dorassign',
    sub { node( ASSIGNMENT => $OPERATOR{ $_[0]->name =~ s/assign//r } . q{=}, _kids(@_) ) } );
_reads( 'emptyavhv',
    sub { node( $_[0]->private & B->can('OPpEMPTYAVHV_IS_HV')->() ? 'ANONYMOUS_HASH' : 'ANONYMOUS_ARRAY', q{} ) } );
_reads( 'once', sub { ( _kids(@_) )[0] } );
_gathers( 'stub', 'LIST' );
_reads( 'list', \&_list );
_gathers( 'anonlist', 'ANONYMOUS_ARRAY' );
_gathers( 'anonhash', 'ANONYMOUS_HASH' );
_gathers( 'return',   'RETURN' );

# These have a variable as their target for another reason than that their result is assigned to it.
my %OWNS_TARGET = map { $_ => 1 }
  qw(padsv padav padhv padcv padsv_store aelemfast_lex aelemfastlex_store match subst trans
  transr multiconcat once leavesub leavesublv leave leaveeval catch);

sub _nodes {
    my ( $op, $code ) = @_;
    my $name = former_name($op) =~ s/\Ai_//r;
    return                     if $IS_NOTHING{$name};
    return _null( $op, $code ) if !$op->type && !( $IS_KEPT_NULL{$name} && $op->flags & B::OPf_KIDS );
    return _kids( $op, $code ) if $IS_WRAPPER{$name};
    my @nodes =
        $READ{$name}     ? $READ{$name}->( $op, $code )
      : $OPERATOR{$name} ? _operator( $op, $code, $OPERATOR{$name} )
      :                    _builtin( $op, $code, $name );
    return @nodes if @nodes != 1;
    my $node = $nodes[0];

    if ( my $target =
        $op->type && !$OWNS_TARGET{$name} && $op->private & B::OPpTARGET_MY && lexical( $code, $op->targ ) )
    {
        $node->{context} = 'SCALAR';
        return node( ASSIGNMENT => q{=}, $name =~ /\A(?:undef|emptyavhv)\z/ ? _lexical( $op, $code ) : $target, $node );
    }
    $node->{context} //= $CONTEXT[ $op->flags & B::OPf_WANT ];
    return $node;
}

# A signature has a block of its own.
sub _statements {
    my (@nodes) = @_;
    return map { $_->{kind} eq 'BLOCK' ? _statements( @{ $_->{kids} } ) : $_ } @nodes;
}

# The address of the first statement that the user wrote, if a signature or a keyword has put others before it.
sub _after_prologue {
    my ( $root, $cv ) = @_;
    return 0 if $cv->CvFLAGS & B::CVf_UNIQUE;
    my $statements = index_of( $root, $cv->PADLIST )->{statements};
    my ($first) = grep { !$_->{signature} } @{$statements};
    return $first && $first != $statements->[0] ? $first->{address} : 0;
}

# The body of a sub, a file or an eval, as a block.
sub tree_of {
    my ( $root, $cv ) = @_;
    my @nodes = _nodes( $root, { cv => $cv, padlist => $cv->PADLIST, first => _after_prologue( $root, $cv ) } );
    return node( BLOCK => q{}, _statements(@nodes) );
}

1;
