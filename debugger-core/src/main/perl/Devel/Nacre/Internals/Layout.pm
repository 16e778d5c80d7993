package Devel::Nacre::Internals::Layout;

# Where the fields of perl's structures lie, under the names of sv.h, av.h, hv.h and gv.h. They differ by
# processor, build and version, so each is found by looking for a value that the agent has put there.
# No pointer is followed until it has been seen to be one.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native  weaken
);

our %size = ( pointer    => length pack( 'p', undef ), IV => length pack( 'j', 0 ), NV => length pack( 'F', 0 ) );
our %flag = ( SVpav_REAL => 0x4000_0000, SVprv_WEAKREF => 0x8000_0000, SVphv_HasAUX => 0x0200_0000 );
our %offset;

# Which groups of structures were understood: heads (with arrays), bodies, backreferences, and sizes.
our %is_known;

my $WORD    = $size{pointer};
my $POINTER = $WORD == 8 ? 'Q' : 'L';

# Takes an address and a length.
my $read;

sub _word {
    my ($address) = @_;
    return unpack $POINTER, $read->( $address, $WORD );
}

# Notes the first offset in a range at which a structure has some bytes.
sub _find {
    my ( $name, $structure, $bytes, $from, $to ) = @_;
    for ( my $at = $from ; $at <= $to ; $at += 4 ) {
        next if $read->( $structure + $at, length $bytes ) ne $bytes;
        $offset{$name} = $at;
        return 1;
    }
    return 0;
}

sub _find_word {
    my ( $name, $structure, $value, @words ) = @_;
    return _find( $name, $structure, pack( $POINTER, $value ), map { $_ * $WORD } @words );
}

sub _flags { my ($reference) = @_; return B::svref_2object($reference)->FLAGS }

sub _heads {
    my @array     = ( 'shifted', 1 .. 7 );
    my $reference = \@array;
    weaken( my $weak = \my %hash );
    my $counted = pack 'L L', B::svref_2object( \@array )->REFCNT - 1, _flags( \@array );
    return 0 if !_find( sv_refcnt => 0 + $reference, $counted, $WORD, $WORD );
    return 0 if !( _flags( \@array ) & $flag{SVpav_REAL} ) || !( _flags( \$weak ) & $flag{SVprv_WEAKREF} );
    return 0 if !_find( sv_u => 0 + \$reference, pack( $POINTER, $reference ), $WORD + 8, $WORD + 12 );
    $offset{sv_flags} = $WORD + 4;
    my ( $body, $elements ) = map { _word( $reference + $_ ) } 0, $offset{sv_u};
    return 0 if !$body || !$elements || _word($elements) != \$array[0];
    shift @array;
    return _find_word( xav_fill => $body, $#array, 2, 3 ) && _find_word( xav_alloc => $body, $elements, 3, 4 );
}

# A long double may be longer than its digits, so only its start is looked for.
sub _scalar_body {
    my $scalar = bless \( my $text = '12345.678' ), __PACKAGE__;
    my @unused = ( $text + 0.5, sprintf '%d', $text );
    my $body   = _word( 0 + $scalar );
    return
         _find_word( xmg_stash => $body, \%Devel::Nacre::Internals::Layout::, 0, 0 )
      && _find_word( xpv_cur => $body, length $text, 2, 2 )
      && _find( xiv_iv => $body, pack( 'j', 12_345 ),                4 * $WORD, 5 * $WORD )
      && _find( xnv_nv => $body, substr( pack( 'F', $text ), 0, 8 ), 4 * $WORD, 4 * $WORD + 16 );
}

sub _hash_body {
    my %hash = ( key => 1 );
    my ( $body, $buckets ) = map { _word( $_ + \%hash ) } 0, $offset{sv_u};
    my $most = B::svref_2object( \%hash )->MAX;
    return 0 if !_find_word( xhv_keys => $body, 1, 2, 2 ) || !_find_word( xhv_max => $body, $most, 3, 3 );
    my @entries = grep { $_ } map { _word( $buckets + $_ * $WORD ) } 0 .. $most;
    return 0 if @entries != 1 || !_find_word( hent_val => $entries[0], \$hash{key}, 2, 2 );
    return _find_word( hent_next => $entries[0], 0, 0, 0 ) && ( $offset{hent_hek} = $WORD );
}

sub _glob_body {
    our ( $sample, @sample, %sample );
    my $glob = \*sample;
    *{$glob} = $_ for \&_glob_body, *STDERR{IO} // ();
    my $slots = _word( $glob + $offset{sv_u} );
    return 0 if $slots != B::svref_2object($glob)->GP;
    my %slot = ( gp_sv => \$sample, gp_av => \@sample, gp_hv => \%sample, gp_cv => \&_glob_body, gp_io => *sample{IO} );
    my $are_found = !grep { !_find_word( $_ => $slots, $slot{$_}, 0, 7 ) } keys %slot;
    undef *sample;
    return $are_found;
}

sub _code_body {
    my $cv = B::svref_2object( \&_code_body );
    return _find_word( xcv_gv_u => _word( ${$cv} ), ${ $cv->GV }, 4, 12 );
}

# An array keeps a lone back-reference as the object of its magic.
sub _magic {
    weaken( my $weak = \my @array );
    return _find_word( mg_obj => ${ B::svref_2object( \@array )->MAGIC }, \$weak, 3, 5 );
}

# HvAUX follows a hash's body, or before 5.36 its buckets. A lone back-reference is kept in it directly.
sub _backreferences {
    my %hash = ( key => 1 );
    weaken( my $weak = \%hash );
    return 1 if _find_word( xhv_backreferences => _word( 0 + \%hash ), \$weak, 5, 5 );
    my $after_buckets = _word( $offset{sv_u} + \%hash ) + ( B::svref_2object( \%hash )->MAX + 1 ) * $WORD;
    return _find_word( backreferences_after_buckets => $after_buckets, \$weak, 1, 1 );
}

# SvLEN and AvMAX, and a shared key: its count of users, and then its HEK, which has its length and its text.
sub _sizes {
    my $key = 'a key of ' . __PACKAGE__;
    my ( %first, %other, @array );
    ( $first{$key}, $array[6] ) = ( 1, 1 );
    return 0 if _word( _word( 0 + \$key ) + $offset{xpv_cur} + $WORD ) != B::svref_2object( \$key )->LEN;
    return 0
      if $offset{xav_fill} != 2 * $WORD
      || _word( _word( 0 + \@array ) + 3 * $WORD ) != B::svref_2object( \@array )->MAX;
    my $buckets = _word( $offset{sv_u} + \%first );
    my ($entry) = grep { $_ } map { _word( $buckets + $_ * $WORD ) } 0 .. B::svref_2object( \%first )->MAX;
    my $hek     = _word( $entry + $offset{hent_hek} );
    return 0 if $read->( $hek + 4, 4 + length $key ) ne pack 'L/a*', $key;
    my $users = _word( $hek - $WORD );
    $other{$key} = 1;
    return _word( $hek - $WORD ) == $users + 1;
}

sub find_layout {
    ($read) = @_;
    $is_known{heads}          = _heads() or return;
    $is_known{bodies}         = _scalar_body() && _hash_body() && _glob_body() && _code_body() && _magic();
    $is_known{backreferences} = _backreferences();
    $is_known{sizes}          = $is_known{bodies} && _sizes();
    return;
}

1;
