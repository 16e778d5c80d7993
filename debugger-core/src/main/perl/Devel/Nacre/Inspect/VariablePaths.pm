package Devel::Nacre::Inspect::VariablePaths;

# A variable, or a path of literal keys from one, such as $o->{k}[0]. Following it runs no code and
# creates nothing.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Magic    has_foreign_magic runs_code tie_of
  Internals::Memory   element_of entry_of
  Internals::Native   blessed reftype
  Internals::Stashes  ancestors_with package_variable
  Inspect::Lexicals   reference_of special_variable variables_of
  Inspect::Declared   prompt_variable_in
);

my $KEY  = qr/[{]\s*(?:(-?[[:alpha:]_]\w*|0|[1-9][0-9]{0,14})|'((?:[^'\\]|\\.)*)'|"([^"\\\$\@]*)")\s*[}]/s;
my $STEP = qr/\G\s*(->)?\s*(?:$KEY|\[\s*(-?(?:0|[1-9][0-9]{0,14}))\s*\])/;

# Returns a hash of variable (with the sigil of its declaration) and steps (each HASH or ARRAY, and
# a key), or nothing when the text is other Perl.
sub parse_path {
    my ($perl) = @_;
    $perl =~ /\A\s*([\$\@%])((?:::)?[[:alpha:]_]\w*(?:::\w+)*|(?<=\$)[@!](?![\w\$]))/gc or return;
    my ( $sigil, $name, @steps ) = ( $1, $2 );
    while ( $perl =~ /$STEP/gc ) {
        my ( $arrow, $bare, $single, $double, $index ) = ( $1, $2, $3, $4, $5 );
        return if !@steps && $sigil ne q{$};
        $sigil = defined $index ? q{@} : q{%} if !@steps && !$arrow;
        push @steps,
          defined $index ? [ ARRAY => 0 + $index ] : [ HASH => $bare // $double // $single =~ s/\\([\\'])/$1/gr ];
    }
    return $perl =~ /\G\s*;?\s*\z/gc ? { variable => "$sigil$name", steps => \@steps } : ();
}

sub lexical_named {
    my ( $frame, $name ) = @_;
    my ($variable) = grep { $_->{name} eq $name } $frame ? variables_of($frame) : ();
    return $variable // prompt_variable_in( $frame, $name );
}

# The package of a variable that is not lexical, and its name there.
sub qualify {
    my ( $spelling, $package ) = @_;
    my ( $sigil, $home, $name ) = $spelling =~ /\A(.)(?:(.*)::)?(.+)\z/s;
    $home //= $name =~ /\A(?:_|ENV|INC|ARGV|SIG)\z/ ? 'main' : $package;
    return ( $home || 'main', "$sigil$name" );
}

# The same for a name as a frame would read it, where "our" may have given it another package.
sub qualify_in {
    my ( $frame, $spelling ) = @_;
    my $declared = lexical_named( $frame, $spelling ) // {};
    return qualify( $spelling, $declared->{home} // ( $frame && $frame->{package} ) // 'main' );
}

# A reference to the value at the end of a path. Nothing when only running code could tell.
sub follow_path {
    my ( $frame, $path ) = @_;
    my $name    = $path->{variable};
    my $lexical = lexical_named( $frame, $name );
    my $place =
      $lexical
      ? reference_of($lexical)
      : special_variable( $name, $frame ? $frame->{index} : 0 )
      // package_variable( qualify( $name, $frame && $frame->{package} ) );
    return $place ? descend( $place, $path ) : ();
}

# The same, from a reference to the path's variable.
sub descend {
    my ( $place, $path ) = @_;
    my $is_whole = $path->{variable} !~ /\A\$/;
    for my $step ( @{ $path->{steps} } ) {
        my ( $type, $key ) = @{$step};
        if ( !$is_whole ) {
            return        if runs_code($place);
            return \undef if !defined ${$place};
            $place = ${$place};
        }
        $is_whole = 0;
        return        if reftype($place) ne $type || tie_of($place) || _overloads_access($place);
        return        if has_foreign_magic($place) && ( $type eq 'ARRAY' ? $key < 0 : _watches_keys($place) );
        return \undef if !( $type eq 'HASH' ? exists $place->{$key} : exists $place->[$key] );
        $place =
          $type eq 'HASH'
          ? entry_of( $place, $key )
          : element_of( $place, $key );
    }
    return $place;
}

# Only uvar magic is told of a lookup.
sub _watches_keys {
    my ($hash) = @_;
    return grep { $_->TYPE eq 'U' } B::svref_2object($hash)->MAGIC;
}

sub _overloads_access {
    my ($object) = @_;
    my $class = blessed($object) // return;
    return ancestors_with( $class, '(%{}', '(@{}' );
}

1;
