package Devel::Nacre::Internals::Interpreter;

# Reads those of perl's own variables that B does not offer: PL_curstackinfo, PL_savestack and PL_tmps_stack.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %is_known %size
  Internals::Memory  bytes_at sv_u_of word_at
);

my $WORD = $size{pointer};

# An entry of the savestack is a union of a pointer and an IV.
my $ANY = $size{IV} > $WORD ? $size{IV} : $WORD;

# In words: how far PL_defstash may lie before PL_sv_undef, and PL_stack_base before PL_defstash.
my ( $TO_DEFSTASH, $TO_STACK_BASE ) = ( 32, 48 );

# What dlsym takes for "the program itself".
my $RTLD_DEFAULT = $^O eq 'linux' ? 0 : -2;

# The distance of each from PL_sv_undef, which is the same in every thread.
our $curstackinfo;
my ( $savestack, $tmps_stack );

# The addresses of PL_curcop and PL_op, where they are known.
sub position_variables {
    return if !$curstackinfo;
    state $is_structure = _has_one_structure();
    return ( $curstackinfo - 2 * $WORD + \undef, $savestack - 4 * $WORD + \undef ) if $is_structure;
    return map { DynaLoader::dl_find_symbol( $RTLD_DEFAULT, "PL_$_" ) } qw(curcop op);
}

sub _has_one_structure {
    return scalar grep { /\bMULTIPLICITY\b/ } Internals::V();
}

sub stackinfo { return word_at( $curstackinfo + \undef ) }

# An entry of the stack on which perl keeps what it will restore.
sub saved_at {
    my ($index) = @_;
    return word_at( word_at( $savestack + \undef ) + $index * $ANY );
}

# The packed addresses of the oldest temporaries, up to an index.
sub temporaries_to {
    my ($index) = @_;
    return $index < 0 ? q{} : bytes_at( word_at( $tmps_stack + \undef ), ( $index + 1 ) * $WORD );
}

# A perl without threads has each as a variable of its own.
sub _by_symbol {
    return if !defined &DynaLoader::dl_find_symbol;
    my @found =
      map { DynaLoader::dl_find_symbol( $RTLD_DEFAULT, "PL_$_" ) || () } qw(curstackinfo savestack tmps_stack);
    return @found == 3 ? @found : ();
}

# Any other has them in one structure, in the order of intrpvar.h.
sub _by_neighbours {
    my $defstash = _search_back( 0 + \undef, $TO_DEFSTASH, sub { 0 + \%main:: } ) or return;

    # That may have been PL_curstash, which follows it.
    $defstash -= $WORD if word_at( $defstash, -1 ) == \%main::;
    my ( $curstack, $info ) = map { word_at( $defstash, $_ ) } 3, 4;
    return if !$curstack || !$info || $info % $WORD || word_at($info) != $curstack;
    my $stack_base = _search_back( $defstash, $TO_STACK_BASE, sub { sv_u_of($curstack) } ) or return;
    return ( $defstash + 4 * $WORD, $stack_base + 2 * $WORD, $stack_base + 4 * $WORD + 16 );
}

sub _search_back {
    my ( $from, $words, $wanted ) = @_;
    for my $address ( map { $from - $_ * $WORD } 1 .. $words ) {
        return $address if word_at($address) == $wanted->();
    }
    return;
}

# Whether they were found. Contexts checks what they lead to.
sub locate_variables {
    return 0 if !$is_known{heads};
    my @found = _has_one_structure() ? _by_neighbours() : _by_symbol();
    ( $curstackinfo, $savestack, $tmps_stack ) = map { $_ - \undef } @found;
    return !!@found;
}

1;
