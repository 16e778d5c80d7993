package Devel::Nacre::Internals::Contexts;

# Perl's stack of contexts, which tells what caller does not: the very sub that a call is running,
# its pad, and the statement that made the call. A context is a hash of
#   info, index   the stackinfo that has it, and its place there
#   bytes         the whole PERL_CONTEXT
#   type          SUB, FORMAT or EVAL for a call
#   flags, gimme, oldsaveix, oldsp, oldcop, old_tmpsfloor, retop, cv, olddepth     as in cop.h
#
# Where those fields lie is found at load, by looking for calls that the agent has made itself.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Interpreter  $curstackinfo locate_variables stackinfo
  Internals::Layout       %size
  Internals::Memory       bytes_at fields_at object_at sv_u_of word_at
);

my $WORD = $size{pointer};
our $POINTER = $WORD == 8 ? 'Q' : 'L';

my %TYPE = ( 9 => 'SUB', 10 => 'FORMAT', 11 => 'EVAL' );
my ( $TYPE_MASK, $MULTICALL, $VOID ) = ( 0xf, 0x10, 1 );

# CXp_SUB_RE_FAKE and CXp_TRY, for which caller shows no frame.
my $HIDDEN = 0x80;

# CXt_EVAL, and CXp_EVALBLOCK.
my ( $EVAL, $EVAL_BLOCK ) = ( 11, 0x40 );

# How many calls _info takes to read.
my $READING = 2;

# Templates that read a stackinfo, and take si_cxstack and si_cxix from it.
my ( $STACKINFO, $CXSTACK ) = ( 'P' . ( 4 * $WORD + 4 ), "x$WORD $POINTER x$WORD x$WORD l" );

my $INFO_FIELDS = "x$WORD $POINTER $POINTER x$WORD l";
my $PREVIOUS    = "x$WORD x$WORD $POINTER";

my $FEWEST_WORDS = 12;
my @FIELDS       = qw(flags gimme oldsaveix oldsp oldcop old_tmpsfloor retop cv olddepth eval_cv);

# These stay undefined on a perl whose contexts are not understood.
my ( $size, $template, $oldcop_offset, $cv_offset, $CALL_SITE );

# How many contexts callers_contexts gives at most.
my $MOST_COPIED = 100;

# A mask for those, which leaves the type and the oldcop of each.
our $CALL_SITES;

sub are_contexts_known { return !!$size }

# Gives si_cxstack, si_prev and si_cxix. The last counts the calls that read it, if the stackinfo is the current one.
sub _info {
    my ($info) = @_;
    return fields_at( $info, 4 * $WORD + 4, $INFO_FIELDS );
}

sub _at {
    my ( $info, $index ) = @_;
    my %context = ( info => $info, index => $index, bytes => bytes_at( word_at( $info, 1 ) + $index * $size, $size ) );
    @context{@FIELDS} = unpack $template, $context{bytes};
    $context{type}    = !( $context{flags} & $HIDDEN ) && $TYPE{ $context{flags} & $TYPE_MASK };
    $context{cv}      = $context{eval_cv} if $context{type} eq 'EVAL';
    return \%context;
}

# The place and type of the call that is so many calls further out than a place, and the place just inside it.
sub _place_outside {
    my ( $info,     $index, $calls ) = @_;
    my ( $contexts, $previous ) = _info($info);
    my ( $flags,    @inner );
    while ($calls) {
        @inner = ( $info, $index );
        while ( --$index < 0 ) {
            ( $contexts, $previous, $index ) = _info( $info = $previous || return );
            $index++;
        }
        $flags = ord bytes_at( $contexts + $index * $size, 1 );
        $calls-- if $TYPE{ $flags & $TYPE_MASK } && !( $flags & $HIDDEN );
    }
    return ( $info, $index, $TYPE{ $flags & $TYPE_MASK }, @inner );
}

# The context of the call that is so many calls further out than another.
sub outer_call {
    my ( $inner, $calls ) = @_;
    my ( $info, $index, undef, @inside ) = _place_outside( @{$inner}{qw(info index)}, $calls ) or return;
    my $context = _at( $info, $index );
    $context->{inside} = \@inside;
    return $context;
}

# That of the call which caller gives for a level.
sub context_at {
    my ($level) = @_;
    return if !$size;
    my $info = stackinfo();
    return outer_call( { info => $info, index => ( _info($info) )[2] - $READING }, $level + 1 );
}

# A quicker way to its stackinfo, index and type.
sub place_at {
    my ($level) = @_;
    my $info = stackinfo();
    return ( _place_outside( $info, ( _info($info) )[2] - $READING, $level + 1 ) )[ 0 .. 2 ];
}

# And to its oldcop.
sub oldcop_at {
    my ($level) = @_;
    my ( $info, $index ) = place_at( $level + 1 );
    return ( unpack $template, bytes_at( word_at( $info, 1 ) + $index * $size, $size ) )[4];
}

# The bytes of the innermost contexts of this stackinfo. The last is that of the caller's caller, provided
# that neither call was made inside a block.
sub callers_contexts {
    my ( $contexts, $end ) = unpack $CXSTACK, unpack $STACKINFO, unpack "P$WORD", pack $POINTER, $curstackinfo + \undef;
    my $count = --$end < $MOST_COPIED ? $end : $MOST_COPIED;
    return unpack 'P' . $count * $size, pack $POINTER, $contexts + ( $end - $count ) * $size;
}

# During a visit from DB::DB: the address of the program's statement, and then the program's stackinfo, its contexts,
# and the index of that call's.
sub running_statement {
    my $info = unpack $PREVIOUS, unpack $STACKINFO, unpack "P$WORD", pack $POINTER, $curstackinfo + \undef;
    my ( $contexts, $index ) = unpack $CXSTACK, unpack $STACKINFO, pack $POINTER, $info;

    # The top two are the sub that began the visit, and its block.
    for ( $index -= 2 ; $index >= 0 ; $index-- ) {
        my ( $statement, $cv ) = unpack $CALL_SITE, unpack "P$size", pack $POINTER, $contexts + $index * $size;
        return ( $statement, $info, $contexts, $index ) if $cv == \&DB::DB;
    }
    return;
}

# These two take what that returns after the statement. A key is the same for as long as its call runs.
sub is_key_running {
    my ( $key, $info, $contexts, $end ) = @_;
    my $index = unpack "x$WORD l", $key;
    return $index < $end && $key eq pack "$POINTER l a*", $info, $index, unpack "P$size", pack $POINTER,
      $contexts + $index * $size;
}

# For each of the innermost calls its key, and whether it is an eval block. They end with the second call that is
# not one, with 'main', or where the stackinfo does.
sub running_calls {
    my ( $info, $contexts, $index ) = @_;
    my @found;
    my $wanted = 2;
    while ( $wanted && $index-- ) {
        my $bytes = unpack "P$size", pack $POINTER, $contexts + $index * $size;
        my $flags = ord $bytes;
        next if !$TYPE{ $flags & $TYPE_MASK } || $flags & $HIDDEN;
        my $is_block = ( $flags & ( $TYPE_MASK | $EVAL_BLOCK ) ) == ( $EVAL | $EVAL_BLOCK );
        push @found, pack( "$POINTER l a*", $info, $index, $bytes ), $is_block;
        $wanted-- if !$is_block;
    }
    return ( @found, $wanted && !unpack( $PREVIOUS, unpack $STACKINFO, pack $POINTER, $info ) ? ( 'main', 0 ) : () );
}

# The key of a context, and the context of a key.
sub key_of_call {
    my ($call) = @_;
    return $call ? pack "$POINTER l a*", @{$call}{qw(info index bytes)} : 'main';
}

sub call_of_key {
    my ($key) = @_;
    return $key eq 'main' ? undef : _at( unpack "$POINTER l", $key );
}

sub last_oldcop {
    my ($contexts) = @_;
    return substr $contexts, $oldcop_offset - $size, $WORD;
}

# A template that takes the packed cv of a context out of those bytes, if they have it. $last is their last.
sub cv_template {
    my ( $contexts, $last, $context ) = @_;
    my $start = length($contexts) - ( $last->{index} - $context->{index} + 1 ) * $size;
    return $context->{info} == $last->{info} && $start >= 0 && '@' . ( $start + $cv_offset ) . "a$WORD";
}

# What caller gives, as an array. For a format, perl gives the format itself in place of a name, and
# that cannot be copied: it comes as a reference.
sub caller_at {
    my ($level) = @_;
    return _with_name( caller $level + 1 );
}

sub _with_name {    ## no critic (RequireArgUnpacking)
    return [ @_[ 0 .. 2 ], \$_[3], @_[ 4 .. $#_ ] ] if @_ > 3 && ref \$_[3] eq 'FORMAT';
    return [@_];
}

# The try blocks around a call, innermost first, as far as the next call further out.
sub hidden_evals {
    my ($call) = @_;
    my ( $info, $count, @found ) = @{$call}{qw(info index)};
    while ($info) {
        for my $index ( reverse 0 .. $count - 1 ) {
            my $flags = ord bytes_at( word_at( $info, 1 ) + $index * $size, 1 );
            my $type  = $TYPE{ $flags & $TYPE_MASK } or next;
            return @found if !( $flags & $HIDDEN );
            push @found, _at( $info, $index ) if $type eq 'EVAL';
        }
        $count = 1 + ( _info($info) )[2] if $info = previous_of($info);
    }
    return @found;
}

# Caller does not tell it from a require, but CxOLD_OP_TYPE does.
sub is_do_file {
    my ($call) = @_;
    return unpack( 'x2 S', $call->{bytes} ) >> 7 == B::opnumber('dofile');
}

sub is_void      { my ($context) = @_; return ( $context->{gimme} & 3 ) == $VOID }
sub is_multicall { my ($context) = @_; return $context->{type} eq 'SUB' && $context->{flags} & $MULTICALL }

# The index of the last temporary that was made before a call.
sub floor_of {
    my ($call) = @_;
    my ( $info, $index ) = $call->{inside} ? @{ $call->{inside} } : ( $call->{info}, $call->{index} + 1 );
    return ( unpack $template, unpack "P$size", pack $POINTER, word_at( $info, 1 ) + $index * $size )[5];
}

# The innermost context of any sort on a stackinfo that is not the current one.
sub top_of {
    my ($info) = @_;
    my $index = ( _info($info) )[2];
    return $index < 0 ? undef : _at( $info, $index );
}

# The outermost context of the current stackinfo.
sub first_context { return _at( stackinfo(), 0 ) }

sub previous_of { my ($info) = @_; return ( _info($info) )[1] }

# The stackinfo that all the others rest on. Each coroutine has its own.
sub bottom_stackinfo {
    my $info = stackinfo();
    $info = previous_of($info) while previous_of($info);
    return $info;
}

sub is_running {
    my ($call) = @_;
    my $info = stackinfo();
    $info = previous_of($info) || return 0 while $info != $call->{info};
    my ( $contexts, undef, $top ) = _info($info);
    return $call->{index} <= $top && bytes_at( $contexts + $call->{index} * $size, $size ) eq $call->{bytes};
}

# The addresses of the values on perl's stack above a context, whose stackinfo is not the current one.
sub values_above {
    my ($context) = @_;
    my $stack     = word_at( $context->{info} );
    my $count     = object_at( $stack, 'B::AV' )->FILL - $context->{oldsp};
    return if $count < 1;
    return unpack "$POINTER*", bytes_at( sv_u_of($stack) + ( $context->{oldsp} + 1 ) * $WORD, $count * $WORD );
}

# A copy of all the contexts that lie outside one, by stackinfo.
sub copy_outside {
    my ($context) = @_;
    my ( $info, $count ) = @{$context}{qw(info index)};
    my %copy;
    while ($info) {
        my ( $contexts, $previous ) = _info($info);
        $copy{$info} = $count ? bytes_at( $contexts, $count * $size ) : q{};
        $count = 1 + ( _info($info) )[2] if $info = $previous;
    }
    return \%copy;
}

sub has_place {
    my ( $copy, $info, $index ) = @_;
    return length $copy->{$info} > $index * $size;
}

sub is_in_copy {
    my ( $copy, $context ) = @_;
    return has_place( $copy, @{$context}{qw(info index)} )
      && substr( $copy->{ $context->{info} }, $context->{index} * $size, $size ) eq $context->{bytes};
}

# Takes a context's place out of a copy, with those further in.
sub cut_copy {
    my ( $copy, $context ) = @_;
    return if !has_place( $copy, @{$context}{qw(info index)} );
    $copy->{ $context->{info} } = substr $copy->{ $context->{info} }, 0, $context->{index} * $size;
    return;
}

sub _outer_probe { return _inner_probe() }

# The words of the stack of contexts, and the index of this call's.
sub _inner_probe {
    my $info = stackinfo();
    my ( $contexts, undef, $index ) = _info($info);
    my $room = 1 + unpack 'l', bytes_at( $info + 4 * $WORD + 4, 4 );
    return if $index <= $READING || $index >= $room;
    return ( $index - $READING, unpack "$POINTER*", bytes_at( $contexts, $room * $FEWEST_WORDS * $WORD ) );
}

sub _find_layout {
    my ( $index, @words ) = _outer_probe() or return;
    my $start = B::svref_2object( \&_outer_probe )->START;
    my $call  = $start;
    $call = $call->next while $call->name ne 'entersub';
    my %place_of;
    @place_of{ reverse @words } = reverse 0 .. $#words;
    my ( $outer, $inner, $cop, $retop ) =
      map { $place_of{$_} // return } 0 + \&_outer_probe, 0 + \&_inner_probe, ${$start}, ${ $call->next };
    my $words = $inner - $outer;
    return if $words < $FEWEST_WORDS || grep { int( $_ / $words ) != $index } $inner, $cop, $retop;
    ( $inner, $cop, $retop ) = map { $_ % $words * $WORD } $inner, $cop, $retop;
    my $oldsp = $] >= 5.040 ? lc $POINTER : 'l';
    return (
        $words * $WORD,
        "C C x2 l $oldsp \@$cop $POINTER x$WORD \L$POINTER\E \@$retop $POINTER \@$inner $POINTER l x![$POINTER] $POINTER",
        $cop,
        $inner
    );
}

# Called twice over, while this file is being run.
sub _is_layout_right {
    my ($depth) = @_;
    return _is_layout_right(1) if !$depth;
    my ( $own, $file ) = map { context_at($_) // return } 0, 2;
    return
         $own->{type} eq 'SUB'
      && $own->{cv} == \&_is_layout_right
      && $own->{olddepth} == 1
      && $file->{type} eq 'EVAL'
      && $file->{cv} == ${ B::svref_2object( \&_is_layout_right )->OUTSIDE };
}

( $size, $template, $oldcop_offset, $cv_offset ) = _find_layout() if locate_variables();
undef $size if $size && !_is_layout_right();
$CALL_SITE  = "\@$oldcop_offset $POINTER \@$cv_offset $POINTER"                                      if $size;
$CALL_SITES = pack( "C \@$oldcop_offset a$WORD \@$size", $TYPE_MASK, "\xff" x $WORD ) x $MOST_COPIED if $size;

1;
