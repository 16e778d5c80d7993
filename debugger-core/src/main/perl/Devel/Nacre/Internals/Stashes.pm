package Devel::Nacre::Internals::Stashes;

# Reads symbol tables without creating a package, a glob or a slot, and names subs.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native  reftype
  Internals::Ops     index_of
  Internals::State   %now
  Inspect::Slots     keys_of
  Inspect::Sources   lines_of shown_name
);

my $OPENS_SUB = qr/\b(?:sub|method)\s*[{(:]|[{]\s*$|\b(?:try|catch|first|any|all)\s*[{]/;
my $NEARBY    = 30;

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

sub overloaded_by {
    my ($class) = @_;
    return $now{scene}{overloaded}{$class} //= do {
        my ($first) = grep { my $stash = stash_of($_); $stash && ( exists $stash->{'(('} || exists $stash->{'()'} ) }
          ancestry($class);
        $first // q{};
    };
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

# The file, first line and last line of a sub that is written in Perl.
sub place_of {
    my ($cv) = @_;
    return if $cv->XSUB || !${ $cv->ROOT };
    my @noted = $cv->CvFLAGS & B::CVf_ANON ? () : $DB::sub{ name_of($cv) } =~ /\A(.*):(\d+)-(\d+)\z/s;

    # Class builders give many subs one name, or note the line that installed a sub as its own.
    my $start = $cv->START;
    return @noted
      if @noted
      && ( ref $start ne 'B::COP'
        || ( $start->file eq $noted[0] && $start->line >= $noted[1] && $start->line <= $noted[2] ) );
    my $index = index_of( $cv->ROOT, $cv->PADLIST );
    return @{ $index->{place} //= [ _extent( @{ $index->{statements} } ) ] };
}

# Perl notes no lines for an anonymous sub. They run from the "sub" before its first statement to
# the brace that closes it, or to its last statement when braces in strings mislead.
sub _extent {
    my @statements = @_;
    my $file       = ( $statements[0] // return )->{file};
    my @numbers    = sort { $a <=> $b } map { $_->{line} } grep { $_->{file} eq $file } @statements;
    my $lines      = lines_of($file) // [];
    my ($first)    = grep { $lines->[$_] =~ $OPENS_SUB } grep { $_ > 0 } map { $numbers[0] - $_ } 0 .. $NEARBY;
    return ( $file, @numbers[ 0, -1 ] ) if !$first;
    my $open = 0;
    for my $line ( $first .. $numbers[-1] + $NEARBY ) {
        my $text = $line == $first ? $lines->[$line] =~ s/\A.*?(?=$OPENS_SUB)//sr : $lines->[$line];
        $open += ( $text =~ tr/{// ) - ( $text =~ tr/}// );
        return ( $file, $first, $line ) if $open <= 0 && $line >= $numbers[-1];
    }
    return ( $file, $first, $numbers[-1] );
}

# As perl -d names it: an anonymous sub's name says where it ends.
sub label_of {
    my ($cv) = @_;
    my $name = name_of($cv);
    return $name if $name !~ /::__ANON__\z/;
    my ( $file, undef, $end ) = place_of($cv) or return $name;
    return "$name\[" . shown_name($file) . ":$end]";
}

1;
