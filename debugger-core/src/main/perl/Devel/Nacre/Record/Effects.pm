package Devel::Nacre::Record::Effects;

# Works out from the ops what can happen between one op and the next statement, call or return. The
# effects of such a stretch are a hash of
#   ends, calls   by the address of each statement that it may reach, and by the retop of each call that it
#                 may make: what may have happened on the way there, as a sum of $PRINTS and $UNKNOWN
#   returns       the same for leaving the sub, or undef
#   places        what it may assign to or bring into being (see Places)
#   loop_variables  the pad indexes of the variables that a foreach may give other values
#   callees       pairs of the addresses of a glob and of the sub that it was taken to have
#   keeps_its_call  whether it leaves @_ alone
#   has_loop      whether it may leave a loop
#
# An op is harmless only if it is listed here. Any other may have changed anything.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops  first_of kids_of
  Record::Places  glob_of handle_of lexical_place place_of places_in_list
);

our ( $PRINTS, $UNKNOWN ) = ( 1, 2 );

# More of what may have happened: something was assigned, a loop has given $_ or its variable another value, and
# a loop was left, which gives $_ back the one that it had.
my ( $ASSIGNED, $ITERATED, $LEFT_LOOP ) = ( 4, 8, 16 );

# An element was taken from an array, and a loop or block has since freed it, so that a new one may get its address.
my ( $TAKEN, $FREED ) = ( 32, 64 );

my $MOST_OPS  = 3000;
my $ARGUMENTS = { name => q{@_}, glob => 0 + \*_, slot => 'AV', steps => [] };

# Before 5.36, using a string as a number changes how it is shown.
my $READING_WRITES = $] < 5.036;
my $REACHED        = $READING_WRITES ? 'touched' : 'made';

sub _set {
    my @names = @_;
    return map { $_ => 1 } @names;
}

# With OPf_STACKED these assign to their first operand, and with OPpTARGET_MY to a variable.
my %OPERATES = _set(
    qw(pow multiply i_multiply divide i_divide modulo i_modulo repeat add i_add subtract i_subtract concat),
    qw(left_shift right_shift bit_and bit_xor bit_or nbit_and nbit_xor nbit_or sbit_and sbit_xor sbit_or),
);
my %MAY_TARGET = (
    %OPERATES,
    _set(qw(stringify negate i_negate complement ncomplement scomplement atan2 sin cos rand srand exp log sqrt int)),
    _set(qw(hex oct abs length index rindex ord chr time push unshift postinc postdec i_postinc i_postdec)),
    _set(qw(multiconcat emptyavhv undef chomp schomp chop schop ceil floor refaddr reftype)),
);
my %IS_HARMLESS = (
    %MAY_TARGET,
    _set(qw(null stub scalar pushmark wantarray const gv padcv lineseq nextstate enter scope list lslice)),
    _set(qw(and or xor dor not cond_expr andassign orassign dorassign once defined cmpchain_and cmpchain_dup)),
    _set(qw(lt gt le ge eq ne ncmp i_lt i_gt i_le i_ge i_eq i_ne i_ncmp slt sgt sle sge seq sne scmp isa)),
    _set(qw(sprintf ucfirst lcfirst uc lc fc quotemeta join pack unpack reverse range flip flop times tms)),
    _set(qw(anonlist anonhash anoncode refgen srefgen ref rv2cv method method_named method_super method_redir)),
    _set(qw(exists each keys values aeach akeys avalues kvaslice kvhslice av2arylen pos caller gmtime localtime)),
    _set(qw(match qr regcomp regcreset regcmaybe transr enterloop entertry argcheck argdefelem)),
    _set(qw(is_bool is_weak blessed padsv padav padhv gvsv rv2sv rv2av rv2hv aelem helem aslice hslice)),
    _set(qw(aelemfast aelemfast_lex multideref)),
);

# These may go on at an op that is neither their next nor their other.
my %JUMPS = _set(
    qw(goto redo dump custom substcont entergiven leavegiven enterwhen leavewhen break continue),
    qw(entertrycatch leavetrycatch poptry catch pushdefer),
);

my %TAKES_HANDLE = _set(qw(print say prtf readline));
my %IS_SCOPE     = _set(qw(leave leaveloop leavetry leavesub leavesublv leaveeval));
my %MAY_LOCALIZE = _set(qw(gvsv rv2sv rv2av rv2hv rv2gv aelem helem aslice hslice multideref delete split));
my %DECLARES     = _set(qw(padsv padav padhv padsv_store multiconcat undef emptyavhv));
my %IS_PURE_XSUB = _set(
    ( map { "Scalar::Util::$_" } qw(blessed reftype refaddr looks_like_number isweak) ),
    ( map { "List::Util::$_" } qw(min max minstr maxstr sum sum0 product uniq) ),
    qw(POSIX::floor POSIX::ceil POSIX::fmod utf8::is_utf8 Time::HiRes::time),
);

# What an op does to its operands. Each returns the state after it, and is given the walk, the op and the state before.
my %RULE = (
    ( map { $_ => \&_assigns_first } map { ( $_, "i_$_" ) } qw(preinc predec postinc postdec) ),
    ( map { $_ => \&_assigns_first } qw(schomp schop undef splice) ),
    ( map { $_ => \&_assigns_target } qw(padsv_store argelem) ),
    ( map { $_ => \&_resizes } qw(push pop shift unshift) ),
    ( map { $_ => \&_reaches } qw(padsv padav padhv gvsv rv2sv rv2av rv2hv aelem helem aslice hslice) ),
    ( map { $_ => \&_reaches } qw(aelemfast aelemfast_lex multideref) ),
    ( map { $_ => \&_edits_string } qw(subst trans) ),
    ( map { $_ => \&_prints } qw(print say prtf) ),
    ( map { $_ => \&_leaves } qw(leave leaveloop leavetry unstack) ),
    ( map { $_ => \&_iterates } qw(iter mapstart grepstart mapwhile grepwhile) ),
    ( map { $_ => \&_is_opaque } qw(chomp chop) ),
    aelemfastlex_store => sub { _assign( @_[ 0, 2 ], place_of( $_[0]{code}, $_[1] ) ) },
    readline           => \&_reads_line,
    rv2gv              => sub { $_[2] | ( $TAKES_HANDLE{ $_[1]->parent->name } ? 0 : $UNKNOWN ) },
    sassign            => \&_sassign,
    aassign            => \&_aassign,
    multiconcat        => \&_multiconcat,
    substr             => \&_substr,
    delete             => \&_delete,
    padrange           => sub { $_[2] },
    enteriter          => sub { $_[2] | ( _has_global_variable( @_[ 0, 1 ] ) ? $UNKNOWN : 0 ) },
    split              => \&_split,
    reverse => sub { $_[2] | ( $_[1]->private & B::OPpREVERSE_INPLACE                               ? $UNKNOWN : 0 ) },
    sort    => sub { $_[2] | ( $_[1]->flags & B::OPf_STACKED || $_[1]->private & B::OPpSORT_INPLACE ? $UNKNOWN : 0 ) },
);

# The code is a hash of cv, padlist, index, and scopes, which this module fills. The op is the first to run.
sub effects_from {
    my ( $code, $start ) = @_;
    my %effects = ( ends => {}, calls => {}, places => [], loop_variables => [], callees => [] );
    my %walk    = ( code => $code, effects => \%effects, seen => {}, noted => {}, cleared => [] );
    my @todo    = ( $start, 0 );
    my %is_done;
    while ( my ( $op, $state ) = splice @todo, -2 ) {
        if ( ${$op} && !$is_done{"${$op} $state"}++ ) {
            return { %effects, ends => {}, calls => {}, returns => undef }
              if $JUMPS{ $op->name } || keys %is_done > $MOST_OPS;
            $walk{seen}{ ${$op} } = 1;
            push @todo, _step( \%walk, $op, $state );
        }
        last if !@todo;
    }

    # A call in the condition of a loop is made from the last statement of its body, whose variables are blank by then.
    _note( \%walk, 0, lexical_place($_), 'touched' ) for %{ $effects{calls} } ? @{ $walk{cleared} } : ();

    # What is assigned need not be resolved once more for being made.
    my @places = grep { $_->{mode} ne $REACHED || !$walk{noted}{"$_->{name} assigned"} } @{ $effects{places} };
    $effects{places}         = \@places;
    $effects{keeps_its_call} = !grep { $_->{glob} == \*_ && $_->{slot} eq 'AV' && $_->{mode} ne 'passed' } @places;

    # An exception goes on from where an eval ends, whichever op has thrown it.
    if ( $walk{unknown} ) {
        $effects{returns} |= $UNKNOWN if defined $effects{returns};
        $_ |= $UNKNOWN for $walk{ends_eval} ? ( values %{ $effects{ends} }, values %{ $effects{calls} } ) : ();
    }

    # A loop that calls one class's method calls the same sub each time, so if that is seen, none was missed.
    my @unknown = values %{ $walk{unknown} // {} };
    $effects{calls}{ $unknown[0] } &= ~$UNKNOWN if @unknown == 1 && $unknown[0] && !$walk{has_restored};
    return \%effects;
}

sub _is_class_method {
    my ($call) = @_;
    my ( undef, $invocant, @others ) = kids_of($call);
    return @others && $invocant->name eq 'const' && $others[-1]->name eq 'method_named';
}

sub _outcome { my ($state) = @_; return $state & ( $PRINTS | $UNKNOWN ) }

# Returns pairs of an op that may come next and the state there.
sub _step {
    my ( $walk, $op, $state ) = @_;
    my ( $name, $effects ) = ( $op->name, $walk->{effects} );
    if ( $name eq 'dbstate' ) {
        return ( $op->next, $state ) if ( $walk->{code}{index}{at_address}{ ${$op} } // {} )->{signature};
        $effects->{ends}{ ${$op} } |= _outcome($state);
        return;
    }
    return                                  if $name eq 'die';
    return _call( $walk, $op, $state )      if $name eq 'entersub';
    return _return( $walk, $op, $state )    if $name eq 'return' || $name eq 'leavesub';
    return _loop_exit( $walk, $op, $state ) if $name eq 'next'   || $name eq 'last';
    my $after = _after( $walk, $op, $name, $state );
    $walk->{unknown}{ ${$op} } = 0 if $after & $UNKNOWN && !( $state & $UNKNOWN );
    my @others = ref $op eq 'B::LOGOP' ? $op->other : $name eq 'subst' ? $op->pmreplstart : ();
    return map { ( $_, $after ) } @others, $op->next;
}

sub _after {
    my ( $walk, $op, $name, $state ) = @_;
    my $rule = $RULE{$name};
    return $state | $UNKNOWN if !$rule && !$IS_HARMLESS{$name};
    return $state            if $state & $UNKNOWN;
    $state = _assigns_target( $walk, $op, $state )
      if ( $MAY_TARGET{$name} || !$rule && $op->type ) && $op->targ && $op->private & B::OPpTARGET_MY;
    return _assigns_first( $walk, $op, $state ) if $OPERATES{$name} && _is_assignment($op);
    return $rule ? $rule->( $walk, $op, $state ) : $state;
}

# Perl also stacks the second concatenation of a chain, which adds to the temporary result of the first.
sub _is_assignment {
    my ($op) = @_;
    return $op->flags & B::OPf_STACKED && !( $op->name eq 'concat' && first_of($op)->name eq 'concat' );
}

# A place that was worked out before this stretch began, as before a call, may have been another.
sub _note {
    my ( $walk, $state, $place, $mode ) = @_;
    return $state | $UNKNOWN if !$place;
    my $is_variable = !@{ $place->{steps} };
    my $may_move    = !$is_variable || $place->{glob} && $place->{first_op};
    return $state | $UNKNOWN if $may_move           && !$walk->{seen}{ $place->{first_op} };
    return $state | $UNKNOWN if $state & $ITERATED  && ( !$is_variable || $place->{slot} eq 'SV' );
    return $state | $UNKNOWN if $state & $LEFT_LOOP && $place->{name} =~ /SV${\( 0 + \*_ )}/;
    my $noted = $walk->{noted}{"$place->{name} $mode"} //= do {
        push @{ $walk->{effects}{places} }, { %{$place}, mode => $mode };
        $walk->{effects}{places}[-1];
    };
    $noted->{is_late} = 1 if $state & $ASSIGNED;
    return $state;
}

sub _assign {
    my ( $walk, $state, @places ) = @_;
    $state = _note( $walk, $state, $_, 'assigned' ) for @places;
    return $state | $ASSIGNED;
}

sub _operands {
    my ($op) = @_;
    return grep { $_->name ne 'pushmark' && $_->name ne 'padrange' && !_was( $_, 'pushmark' ) } kids_of($op);
}

sub _was {
    my ( $op, $name ) = @_;
    return !$op->type && $op->targ == B::opnumber($name);
}

sub _assigns_first {
    my ( $walk, $op, $state ) = @_;
    my ($first) = _operands($op) or return $state;
    return $state if $op->name eq 'undef' && $op->private & B::OPpTARGET_MY;
    return _assign( $walk, $state, scalar place_of( $walk->{code}, $first ) );
}

sub _assigns_target {
    my ( $walk, $op, $state ) = @_;
    return _assign( $walk, $state, lexical_place( $op->targ ) );
}

# The target of ||= and its like is the first operand of the op above.
sub _sassign {
    my ( $walk, $op, $state ) = @_;
    my $target = $op->private & B::OPpASSIGN_BACKWARDS ? first_of( $op->parent ) : first_of($op)->sibling;
    return _assign( $walk, $state, scalar place_of( $walk->{code}, $target ) );
}

sub _aassign {
    my ( $walk, $op, $state ) = @_;
    return _assign( $walk, $state, places_in_list( $walk->{code}, first_of($op)->sibling ) );
}

sub _multiconcat {
    my ( $walk, $op, $state ) = @_;
    return $state if !( $op->flags & B::OPf_STACKED );
    my @operands = kids_of($op);
    my $target   = $operands[ $op->private & 0x40 ? 0 : -1 ];    # OPpMULTICONCAT_APPEND
    return _assign( $walk, $state, scalar place_of( $walk->{code}, $target ) );
}

sub _substr {
    my ( $walk, $op, $state ) = @_;
    my @operands = _operands($op);
    return $state if @operands < 4 && !( $op->private & B::OPpSUBSTR_REPL_FIRST );
    my $target = $operands[ $op->private & B::OPpSUBSTR_REPL_FIRST ? 1 : 0 ];
    return _assign( $walk, $state, scalar place_of( $walk->{code}, $target ) );
}

sub _delete {
    my ( $walk, $op, $state ) = @_;
    return $state | $UNKNOWN if $op->private & B::OPpLVAL_INTRO;
    return _note( $walk, $state, scalar place_of( $walk->{code}, first_of($op) ), 'deleted' ) | $ASSIGNED;
}

sub _split {
    my ( $walk, $op, $state ) = @_;
    return $state            if !( $op->private & B::OPpSPLIT_ASSIGN );
    return $state | $UNKNOWN if !( $op->private & B::OPpSPLIT_LEX ) || $op->flags & B::OPf_STACKED;
    return _assign( $walk, $state, lexical_place( $op->pmreplroot ) );
}

sub _edits_string {
    my ( $walk, $op, $state ) = @_;
    return $state                                if $op->name eq 'subst' && $op->pmflags & B::PMf_NONDESTRUCT;
    return _assigns_first( $walk, $op, $state )  if $op->name eq 'subst' && $op->flags & B::OPf_STACKED;
    return $state | $UNKNOWN                     if $op->flags & B::OPf_STACKED;
    return _assigns_target( $walk, $op, $state ) if $op->targ;
    return _assign( $walk, $state, { name => 'SV' . ( 0 + \*_ ), glob => 0 + \*_, slot => 'SV', steps => [] } );
}

# With no operand it works on @_.
sub _resizes {
    my ( $walk, $op, $state ) = @_;
    my ($array) = _operands($op) or return _note( $walk, $state, $ARGUMENTS, 'resized' ) | $ASSIGNED;
    $state |= $op->name =~ /\A(?:pop|shift)\z/ ? $TAKEN : $state & $FREED ? $UNKNOWN : 0;
    return _note( $walk, $state, scalar place_of( $walk->{code}, $array ), 'resized' ) | $ASSIGNED;
}

sub _frees_temporaries { my ($state) = @_; return $state & $TAKEN ? $state | $FREED : $state }

# Naming a place may bring it into being, or those on the way to it.
sub _reaches {
    my ( $walk, $op,    $state )   = @_;
    my ( $name, $flags, $private ) = ( $op->name, $op->flags, $op->private );
    return $state | $UNKNOWN if _localizes($op);
    my $place = sub { scalar place_of( $walk->{code}, $op ) };
    if ( $name eq 'multideref' ) {
        return _note( $walk, $state, $place->(), 'deleted' ) | $ASSIGNED if $private & B::OPpMULTIDEREF_DELETE;
        return _note( $walk, $state, $place->(), $REACHED )              if $flags & B::OPf_MOD || $READING_WRITES;
        my $whole = $place->() or return _vivifies_nothing( $walk, $op ) ? $state : $state | $UNKNOWN;
        my @steps = @{ $whole->{steps} };
        return $state if @steps == 1 && $whole->{is_aggregate};
        $steps[-1] = { type => $steps[-1]{type} };
        return _note( $walk, $state, { %{$whole}, name => "$whole->{name} above", steps => \@steps }, 'passed' );
    }
    my $is_aggregate = $name =~ /\A(?:pad|rv2)[ah]v\z/;
    my $is_made =
        $is_aggregate    ? $flags & B::OPf_MOD && !( $flags & B::OPf_REF ) && !( $private & B::OPpLVAL_INTRO )
      : $READING_WRITES  ? $name ne 'padsv' || !( $private & B::OPpLVAL_INTRO )
      : $name eq 'padsv' ? $private & B::OPpDEREF
      : $name eq 'gvsv'  ? 0
      :                    $flags & B::OPf_MOD;
    return $is_made ? _note( $walk, $state, $place->(), $REACHED ) : $state;
}

# One step into what other ops have left, as in "f()->{key}". If that can be vivified, those ops say so.
sub _vivifies_nothing {
    my ( $walk, $op ) = @_;
    my ($actions) = $op->aux_list( $walk->{code}{cv} );
    my $action = $actions & B::MDEREF_ACTION_MASK;
    return $actions & B::MDEREF_FLAG_last
      && ( $action == B::MDEREF_AV_pop_rv2av_aelem || $action == B::MDEREF_HV_pop_rv2hv_helem );
}

# Recorder sees to the selected handle.
sub _prints {
    my ( $walk, $op, $state ) = @_;
    $state = _note( $walk, $state, handle_of( $walk->{code}, ( _operands($op) )[0] ), 'handle' )
      if $op->flags & B::OPf_STACKED;
    return $state | $PRINTS;
}

# When it is stacked, it stands in for the assignment of its result.
sub _reads_line {
    my ( $walk, $op, $state ) = @_;
    return $state | $UNKNOWN if !( $op->flags & B::OPf_KIDS );
    $state = _note( $walk, $state, handle_of( $walk->{code}, first_of($op) ), 'handle' );
    return $state if !( $op->flags & B::OPf_STACKED );
    my $target = first_of( $op->parent );
    return _assign( $walk, $state, ${$target} == ${$op} ? undef : scalar place_of( $walk->{code}, $target ) );
}

sub _iterates {
    my ( $walk, $op, $state ) = @_;
    my $loop = $op->name eq 'iter' && first_of( _scope_around($op) );
    return $state | $UNKNOWN if $loop && ( $op->targ || _has_global_variable( $walk, $loop ) );
    push @{ $walk->{effects}{loop_variables} }, $loop->targ if $loop;
    return _frees_temporaries($state) | $ITERATED;
}

sub _is_opaque { my ( undef, undef, $state ) = @_; return $state | $UNKNOWN }

sub _has_global_variable {
    my ( $walk, $loop ) = @_;
    return 0 if $loop->targ;
    my $glob = glob_of( $walk->{code}, ( kids_of($loop) )[-1] );
    return !$glob || ${$glob} != \*_;
}

sub _localizes {
    my ($op) = @_;
    my $name = $op->name;
    return 0 if !$MAY_LOCALIZE{$name} || $name eq 'split' && $op->private & B::OPpSPLIT_LEX;
    return $op->private & B::OPpLVAL_INTRO;
}

sub _scope_around {
    my ($op) = @_;
    do { $op = $op->parent } while ${$op} && !$IS_SCOPE{ $op->name };
    return $op;
}

# Leaving a scope clears its variables, and puts back what was localized in it. That could be anything.
sub _restores {
    my ( $walk,    $scope )     = @_;
    my ( $outcome, @variables ) = @{ $walk->{code}{scopes}{ ${$scope} } //= _scope( $walk, $scope ) };
    push @{ $walk->{cleared} }, @variables if $scope->name ne 'leavesub' && ${ $scope->parent };
    $walk->{has_restored} = 1 if $outcome;
    return $outcome;
}

sub _scope {
    my ( $walk, $scope ) = @_;
    my @todo = kids_of($scope);
    my @variables;
    while ( my $op = pop @todo ) {
        my $name = $op->name;
        return [$UNKNOWN] if _localizes($op) || $name =~ /\A(?:refassign|lvref|lvavref|pushdefer|custom)/;
        return [$UNKNOWN] if $name eq 'enteriter' && _has_global_variable( $walk, $op );
        push @variables, $op->targ       if $DECLARES{$name} && $op->private & B::OPpLVAL_INTRO;
        push @variables, $op->pmreplroot if $name eq 'split' && $op->private & B::OPpLVAL_INTRO;
        push @todo,      kids_of($op)    if !$IS_SCOPE{$name};
    }
    return [ 0, @variables ];
}

sub _leaves {
    my ( $walk, $op, $state ) = @_;
    $walk->{effects}{has_loop} = 1 if $op->name eq 'leaveloop';
    $walk->{ends_eval}         = 1 if $op->name eq 'leavetry';
    $state |= $LEFT_LOOP if $op->name eq 'leaveloop';
    return _frees_temporaries($state) | _restores( $walk, $op->name eq 'unstack' ? _scope_around($op) : $op );
}

sub _return {
    my ( $walk, $op, $state ) = @_;
    for ( my $scope = $IS_SCOPE{ $op->name } ? $op : _scope_around($op) ; ${$scope} ; $scope = _scope_around($scope) ) {
        $state |= _restores( $walk, $scope );
        $walk->{effects}{has_loop} = 1 if $scope->name eq 'leaveloop';
        return ( $scope, $state )      if $scope->name eq 'leavetry';
    }
    $walk->{effects}{returns} |= _outcome($state);
    return;
}

# With a label, it is taken to mean any of the loops around it.
sub _loop_exit {
    my ( $walk, $op, $state ) = @_;
    my @next;
    for ( my $scope = _scope_around($op) ; ${$scope} ; $scope = _scope_around($scope) ) {
        $state |= _restores( $walk, $scope );
        next if $scope->name ne 'leaveloop';
        push @next, $op->name eq 'next' ? first_of($scope)->nextop : $scope, $state;
        last if $op->flags & B::OPf_SPECIAL;
    }
    return @next;
}

# A sub with statements is seen when it runs. Any other is seen only by the ops after it having run.
sub _call {
    my ( $walk, $op, $state ) = @_;
    my $effects = $walk->{effects};
    my $list    = first_of($op);
    my $glob = glob_of( $walk->{code}, ( kids_of( $list->name eq 'null' && !${ $list->sibling } ? $list : $op ) )[-1] );
    my $cv   = $glob && $glob->CV;
    my $name = $cv   && ${$cv} && ref $cv->GV eq 'B::GV' ? $cv->GV->STASH->NAME . q{::} . $cv->GV->NAME : q{};
    my $is_pure =
      $name && ( $cv->XSUB ? $IS_PURE_XSUB{$name} : $glob->NAME eq 'bless' && $cv->FILE =~ /BlessLog[.]pm\z/ );
    my $is_seen = $name && !$cv->XSUB && ${ $cv->START } && $cv->START->name eq 'dbstate';
    push @{ $effects->{callees} }, [ ${$glob}, ${$cv} ] if $is_pure || $is_seen;
    return ( $op->next, $state ) if $is_pure;
    $effects->{calls}{ ${ $op->next } } |= _outcome($state);
    return if $is_seen;
    $walk->{unknown}{ ${$op} } = _is_class_method($op) && ${ $op->next };
    return ( $op->next, $state | $UNKNOWN );
}

1;
