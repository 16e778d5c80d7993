package Devel::Nacre::Inspect::Comparisons;

# Reads what a failing assertion has compared, from the variables of the test library's running subs. The
# result is the part of a nacre.protocol.data.Failure that has got, operator, expected and differences.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes       value_under
  Internals::Native       blessed reftype
  Internals::Stashes      package_variable
  Inspect::Lexicals       reference_of
  Inspect::Referents      hold
  Inspect::Text           readable
  Inspect::Values         scalar_json unavailable
  Inspect::VariablePaths  lexical_named
);

my $MOST_DIFFERENCES = 20;
my $EXCERPT_LENGTH   = 40;

# The variables for what was got and expected, and the operator or its variable.
my %OPERANDS = (
    'Test::More::is_deeply'    => [qw($got $expected)],
    'Test::Builder::is_eq'     => [qw($got $expect)],
    'Test::Builder::is_num'    => [qw($got $expect ==)],
    'Test::Builder::isnt_eq'   => [qw($got $dont_expect ne)],
    'Test::Builder::isnt_num'  => [qw($got $dont_expect !=)],
    'Test::Builder::cmp_ok'    => [qw($got $expect $type)],
    'Test::Builder::_regex_ok' => [qw($thing $regex $cmp)],
    'Test::Deep::cmp_deeply'   => [qw($d1 $d2)],
    map {
        (
            "${_}::is"        => [qw($got $exp)],
            "${_}::is_deeply" => [qw($got $exp)],
            "${_}::isnt"      => [qw($got $exp not)],
            "${_}::like"      => [qw($got $exp like)],
            "${_}::unlike"    => [qw($got $exp unlike)],
            "${_}::cmp_ok"    => [qw($got $exp $op)],
        )
    } qw(Test2::Tools::Compare Test2::Tools::ClassicCompare)
);

my %BRACKETS = ( HASH => '{%s}', ARRAY => '[%s]', METHOD => '->%s()', REF => '->$*', SCALAR => '->$*' );

sub variable_in {
    my ( $frame, $name ) = @_;
    return reference_of( lexical_named( $frame, $name ) // return );
}

# Takes the library's frames, innermost first. One comparison may be made of another, so the outermost counts.
sub comparison_in {
    my (@frames) = @_;
    my ($frame)  = grep { $OPERANDS{ $_->{sub} } } reverse @frames or return;
    my ( $got, $expected, $operator ) = @{ $OPERANDS{ $frame->{sub} } };
    ( $got, $expected ) = map { variable_in( $frame, $_ ) // return } $got, $expected;
    $operator = ${ variable_in( $frame, $operator ) // \undef } if rindex( $operator, q{$}, 0 ) == 0;
    my $delta = variable_in( $frame, '$delta' );
    my @differences =
        $frame->{sub} eq 'Test::More::is_deeply' && ref ${$got} && ref ${$expected} ? _from_data_stack()
      : $delta                                                                      ? _from_delta( ${$delta} )
      : ( $operator // 'eq' ) eq 'eq' ? _in_long_strings( q{}, ${$got}, ${$expected} )
      :                                 ();
    return (
        got         => \scalar_json($got),
        operator    => ref $operator ? undef : $operator,
        expected    => \scalar_json($expected),
        differences => [ grep { length $_->{path} } @differences ],
    );
}

sub _step {
    my ( $type, $key ) = @_;
    return ( $BRACKETS{$type} // ' <%s>' ) =~ s/%s/readable("$key")/er;
}

sub _json {
    my ( $value, $is_absent ) = @_;
    return \( $is_absent ? unavailable('does not exist') : scalar_json( hold( \$value ) ) );
}

# Where two strings part, if that is too far in to be seen at a glance.
sub _in_long_strings {
    my ( $path, $got, $expected ) = @_;
    return if grep { ref || length($_) <= $EXCERPT_LENGTH } $got, $expected;
    return if $got eq $expected;
    my ( $same, $different ) = ( 0, 1 + length $got );
    while ( $different - $same > 1 ) {
        my $middle = ( $same + $different ) >> 1;
        ( substr( $got, 0, $middle ) eq substr( $expected, 0, $middle ) ? $same : $different ) = $middle;
    }
    return if $same < $EXCERPT_LENGTH;
    ( $got, $expected ) = map { _json( substr $_, $same, $EXCERPT_LENGTH ) } $got, $expected;
    return { path => "$path from offset $same", got => $got, expected => $expected };
}

# Test::More keeps the way to the first difference.
sub _from_data_stack {
    my @steps  = @{ package_variable( 'Test::More', '@Data_Stack' ) // [] } or return;
    my @values = map { scalar value_under( $steps[-1], 'vals', $_ ) } 0, 1;
    my ( $got, $expected ) = map { _json( $_, ref eq 'Does::Not::Exist' ) } @values;
    my $path = join q{}, map { _step( @{$_}{qw(type idx)} ) } grep { $_->{type} } @steps;
    return _in_long_strings( $path, @values ) // { path => $path, got => $got, expected => $expected };
}

# Test2 keeps a tree, in which each node has the check that was made of the expected value.
sub _from_delta {
    my ($root) = @_;
    my ( @todo, @found ) = [ q{}, $root ];
    while ( @todo && @found < $MOST_DIFFERENCES ) {
        my ( $path, $delta ) = @{ shift @todo };
        next if !blessed($delta) || reftype($delta) ne 'HASH';
        unshift @todo, map { [ $path . _step( @{ $_->{id} // [] } ), $_ ] } @{ $delta->{children} // [] };
        next if $delta->{verified};
        my $check = $delta->{chk};
        my $expected =
          ref $check eq 'Test2::Compare::Undef' && !$check->{negate}
          ? undef
          : _plain_input($check) // $check;
        push @found,
          _in_long_strings( $path, $delta->{got}, $expected ) // {
            path     => $path,
            got      => _json( $delta->{got}, $delta->{dne} eq 'got' ),
            expected => _json( $expected,     $delta->{dne} eq 'check' )
          };
    }
    return @found;
}

# What a check was made from, if it asks for no more than that.
sub _plain_input {
    my ($check) = @_;
    return if value_under( $check, 'negate' ) || ref($check) !~ /::(?:String|Number|Ref|Regex|Pattern|Hash|Array)\z/;
    return value_under( $check, 'input' ) // value_under( $check, 'pattern' ) // value_under( $check, 'inref' );
}

1;
