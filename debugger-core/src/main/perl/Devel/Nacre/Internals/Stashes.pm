package Devel::Nacre::Internals::Stashes;

# Reads symbol tables without creating a package, a glob or a slot, and names subs.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes  keys_of
  Internals::Native  reftype
  Internals::Types   %SIGIL_OF
  Internals::Visit   $visit
);

my %SLOT = reverse %SIGIL_OF;

my $line_reader;

sub stash_of {
    my ($package) = @_;
    my $stash = \%main::;
    for my $word ( grep { length } split /::/, $package ) {
        my $glob = glob_in( $stash, "${word}::" ) or return;
        $stash = *{$glob}{HASH} or return;
    }
    return $stash;
}

# A reference to an entry that is a glob. Perl keeps many subs and constants in cheaper forms.
sub glob_in {
    my ( $stash, $name ) = @_;
    return exists $stash->{$name} && reftype( \$stash->{$name} ) eq 'GLOB' ? \$stash->{$name} : undef;
}

sub code_in {
    my ( $stash, $name ) = @_;
    return if !exists $stash->{$name};
    my $glob = glob_in( $stash, $name );
    return $glob ? *{$glob}{CODE} : reftype( $stash->{$name} ) eq 'CODE' ? $stash->{$name} : undef;
}

sub code_named {
    my ($full_name) = @_;
    my ( $package, $name ) = $full_name =~ /\A(.*)::(.+)\z/s or return;
    my $stash = stash_of($package) or return;
    return code_in( $stash, $name );
}

# The filled slots of a glob, by name. Asking a glob for its scalar would make one.
sub slots_of_glob {
    my ($glob) = @_;
    my $gv = B::svref_2object($glob);
    return if ref $gv ne 'B::GV' || $gv->is_empty;
    my @slots = ref $gv->SV eq 'B::SPECIAL' ? () : ( SCALAR => $gv->SV->object_2svref );
    push @slots, ARRAY => $gv->AV->object_2svref if ref $gv->AV eq 'B::AV';
    push @slots, map { *{$glob}{$_} ? ( $_ => *{$glob}{$_} ) : () } qw(HASH CODE);
    return @slots;
}

sub package_variable {
    my ( $package, $spelling ) = @_;
    my ( $sigil, $name )       = $spelling =~ /\A(.)(.*)\z/s;
    my $glob = glob_in( stash_of($package) // return, $name ) or return;
    my %slot = slots_of_glob($glob);
    return $slot{ $SLOT{$sigil} };
}

# The slot of a glob that holds a variable, such as HASH for "%h".
sub slot_for {
    my ($spelling) = @_;
    return $SLOT{ substr $spelling, 0, 1 };
}

# Without -d perl keeps no lines. The sub then stands in for lines_of.
sub set_line_reader {
    ($line_reader) = @_;
    return;
}

# Perl's array of a file's lines. Asking must not create it.
sub lines_of {
    my ($file) = @_;
    return scalar $line_reader->($file) if $line_reader;
    my $key = "_<$file";
    return exists $main::{$key} ? *{ $main::{$key} }{ARRAY} : undef;
}

# The file, first line and last line that perl has noted for a named sub.
sub noted_place {
    my ($name) = @_;
    return $DB::sub{$name} =~ /\A(.*):(\d+)-(\d+)\z/s;
}

# The key that a package's module has in %INC.
sub module_file {
    my ($package) = @_;
    return ( $package =~ s{::}{/}gr ) . '.pm';
}

# A class and all that it inherits from, depth first.
sub ancestry {
    my ($class) = @_;
    my ( @order, %seen );
    my @todo = ($class);
    while ( defined( my $next = shift @todo ) ) {
        next if $seen{$next}++;
        push @order, $next;
        my $glob = glob_in( stash_of($next) // next, 'ISA' ) or next;
        unshift @todo, map { "$_" } @{ *{$glob}{ARRAY} // [] };
    }
    return @order;
}

# Those of them whose symbol tables have any of some names.
sub ancestors_with {
    my ( $class, @names ) = @_;
    return grep {
        my $stash = stash_of($_);
        $stash && grep { exists $stash->{$_} } @names
    } ancestry($class);
}

sub overloaded_by {
    my ($class) = @_;
    return $visit->{cache}{overloaded}{$class} //= ( ancestors_with( $class, '((', '()' ) )[0] // q{};
}

sub inner_keys {
    my ($stash) = @_;
    return grep { /::\z/ } keys_of($stash);
}

# Every package by name, each once. A caller that knows a stash's inner keys may give them, from its
# name and the stash.
sub all_stashes {
    my ($keys_in) = @_;
    my %stash     = ( main         => \%main:: );
    my %seen      = ( 0 + \%main:: => 1 );
    my @todo      = ('main');
    while ( defined( my $name = pop @todo ) ) {
        for my $key ( $keys_in ? $keys_in->( $name, $stash{$name} ) : inner_keys( $stash{$name} ) ) {
            my $inner = *{ glob_in( $stash{$name}, $key ) // next }{HASH} or next;
            my $full  = ( $name eq 'main' ? q{} : "${name}::" ) . substr $key, 0, -2;
            next if $seen{ 0 + $inner }++ || $full eq 'Devel::Nacre' || $full eq 'DB';
            $stash{$full} = $inner;
            push @todo, $full;
        }
    }
    return \%stash;
}

# The name that caller gives a sub. Asking B for the glob of one that has none would make one.
sub name_of {
    my ($cv) = @_;
    my $name = $cv->NAME_HEK;
    if ( defined $name ) {
        return $cv->CvFLAGS & B::CVf_LEXICAL ? $name : _package_of( $cv->STASH ) . "::$name";
    }
    my $glob = $cv->GV;
    return ${$glob} ? _package_of( $glob->STASH ) . q{::} . $glob->NAME : '__ANON__';
}

sub _package_of {
    my ($stash) = @_;
    return ref $stash eq 'B::HV' ? $stash->NAME // '__ANON__' : '__ANON__';
}

# Tells the compiled code of a sub from any other, past or present. Empty when it has none.
sub body_of {
    my ($cv) = @_;
    my $root = !$cv->XSUB && ${ $cv->ROOT };
    return $root ? "$root:" . $cv->PADLIST->id : q{};
}

1;
