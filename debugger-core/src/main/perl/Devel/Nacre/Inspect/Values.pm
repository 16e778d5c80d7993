package Devel::Nacre::Inspect::Values;

# Describes scalars and referents, as the JSON of nacre.protocol.data.Value and Referent. It runs
# none of the program's code, and converts only copies, so that no flag of a value changes.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Captures     captures_behind
  Internals::Environment  is_environment
  Internals::Layout       %flag
  Internals::Magic        descriptor_of length_of runs_code stored_value tie_of tie_of_scalar
  Internals::Native       blessed reftype tainted
  Internals::Stashes      body_of name_of overloaded_by
  Internals::Types        $SVt_PVAV %IS_AGGREGATE
  Transport::Json         json_string
  Inspect::ObjectPad      pad_fields
  Inspect::Sources        shown_name
  Inspect::Subs           label_of place_of
);

our $USUAL_LENGTH = 1000;
our $MOST_SORTED  = 50_000;

# The referents that have been described at this stop, by address.
our %held;

my $LONGEST_CHECKED = 100_000;
my $SUBS_KEPT       = 5000;
my $IS_BOOLEAN      = UNIVERSAL::can( 'builtin', 'is_bool' );
my $NUMBER          = B::SVf_IOK | B::SVf_NOK;
my $READ_ONLY       = B::SVf_READONLY | B::SVf_PROTECT;
my $SVprv_WEAKREF   = $flag{SVprv_WEAKREF};
my ( %code_details, %hiding );

sub forget_held {
    undef %held;
    return;
}

# Returns references to what has been described, and forgets it.
sub take_held {
    my @references = values %held;
    %held = ();
    return splice @references;
}

sub hold_again {
    my (@references) = @_;
    %held = map { 0 + $_ => $_ } @references;
    return;
}

# While some work runs, a value of %ENV is described without its text.
sub hiding_environment {
    my ($work) = @_;
    local $hiding{environment} = 1;
    return $work->();
}

sub hidden_value {
    return unavailable('from the environment, not saved');
}

sub _marks {
    my @marks = @_;
    return @marks ? ',"marks":["' . join( '","', @marks ) . '"]' : q{};
}

sub unavailable {
    my ($why) = @_;
    return '{"kind":"UNAVAILABLE","text":' . json_string($why) . '}';
}

# What a variable holds, given a reference to it.
sub variable_json {
    my ( $reference, $length ) = @_;
    $held{ 0 + $reference } = $reference;
    return scalar_json( $reference, $length );
}

# XS code may put an array, a hash or a sub where a scalar belongs, so this takes those too. It does
# what Faults::attempt does without the call, since a dump comes here for most of its values.
sub scalar_json {    ## no critic (RequireArgUnpacking)
    local $SIG{__DIE__} if $SIG{__DIE__};    ## no critic (ProhibitConditionalDeclarations)
    return eval { &_scalar } // unavailable('unreadable');
}

sub _scalar {
    my ( $reference, $length, @marks ) = @_;
    my $flags = B::SV::FLAGS( \( 0 + $reference ) );
    if ( ( $flags & 0xff ) >= $SVt_PVAV ) {
        return unavailable('freed') if !$IS_AGGREGATE{ reftype $reference };
        return '{"kind":"AGGREGATE","target":' . _referent($reference) . '}';
    }
    if ( $flags & $READ_ONLY && ref B::svref_2object($reference) eq 'B::SPECIAL' ) {
        my $copy = ${$reference};
        return _scalar( \$copy, $length, defined $copy && !$IS_BOOLEAN ? 'BOOLEAN' : () );
    }
    return hidden_value()                  if $flags & B::SVs_SMG && $hiding{environment} && is_environment($reference);
    return _magical( $reference, $length ) if $flags & B::SVs_GMG;
    push @marks, 'READ_ONLY' if $flags & $READ_ONLY;
    if ( $flags & B::SVf_ROK ) {
        push @marks, 'WEAK' if $flags & $SVprv_WEAKREF;
        return '{"kind":"REFERENCE","target":' . _referent( ${$reference} ) . _marks(@marks) . '}';
    }
    return _string( $reference, $flags, $length // $USUAL_LENGTH, @marks ) if $flags & B::SVf_POK;

    # Perl takes the copying of a glob for a change to its package.
    return
        '{"kind":"GLOB","text":'
      . json_string( q{} . *{$reference} )
      . ',"target":'
      . referent_json($reference) . '}'
      if reftype($reference) eq 'GLOB';
    my $copy = ${$reference};
    return qq({"kind":"NUMBER","text":"$copy") . _marks(@marks) . '}' if $flags & $NUMBER;
    return '{"kind":"UNDEF"' . _marks(@marks) . '}'                   if !defined $copy;
    return '{"kind":"STRING","text":' . json_string("$copy") . '}';
}

sub _string {
    my ( $reference, $flags, $length, @marks ) = @_;
    my $kind = 'STRING';

    # Perl remembers the length of a long string, but would check all of it again at each stop.
    my $whole =
      B::svref_2object($reference)->CUR > $LONGEST_CHECKED || utf8::valid( ${$reference} ) ? length ${$reference} : 0;
    my $text = $whole > $length ? substr ${$reference}, 0, $length : ${$reference};
    push @marks, 'CHARACTERS' if $flags & B::SVf_UTF8;
    push @marks, 'VSTRING'    if $flags & B::SVs_RMG && reftype($reference) eq 'VSTRING';
    if ( $flags & $NUMBER ) {
        my $copy = ${$reference};
        if    ( $IS_BOOLEAN && $IS_BOOLEAN->($copy) ) { push @marks, 'BOOLEAN' }
        elsif ( $copy != "$text" && $copy == $copy )  { push @marks, 'DUAL' }

        # Before 5.36 a number that has been printed looks like a string.
        elsif ( $] < 5.036 && $text eq 0 + $copy ) { $kind = 'NUMBER' }
    }
    my $rest = $whole > $length ? qq(,"length":$whole) : q{};
    return qq({"kind":"$kind","text":) . json_string($text) . $rest . _marks(@marks) . '}';
}

sub _magical {
    my ( $reference, $length ) = @_;
    if ( my $tie = tie_of_scalar($reference) ) {
        return '{"kind":"TIED","text":' . json_string( ref $tie ) . ',"target":' . referent_json($tie) . '}';
    }
    if ( runs_code($reference) ) {
        my $stored = stored_value($reference);
        return defined $stored ? _scalar( \$stored, $length, 'MAGICAL' ) : unavailable('magical, not fetched');
    }
    my $copy = ${$reference};
    return _scalar( \$copy, $length ) if !tainted($copy);
    my $plain = \$copy;
    $plain = \( ( keys %{ { $copy => 1 } } )[0] ) if !ref $copy;
    return ref $copy
      ? '{"kind":"REFERENCE","target":' . referent_json($copy) . _marks('TAINTED') . '}'
      : _scalar( $plain, $length, 'TAINTED' );
}

sub referent_json {
    my ($reference) = @_;
    local $SIG{__DIE__} if $SIG{__DIE__};    ## no critic (ProhibitConditionalDeclarations)
    return eval { &_referent } // sprintf '{"id":%u,"type":"%s","marks":["UNREADABLE"]}', $reference,
      reftype $reference;
}

sub _referent {
    my ($reference) = @_;
    my ( $address, $type, $class ) = ( 0 + $reference, reftype($reference), blessed($reference) );
    $held{$address} = $reference;
    my $json = qq({"id":$address,"type":"$type");
    if ( defined $class ) {
        my $overloader = overloaded_by($class);
        $json .= ',"className":' . json_string($class);
        $json .= ',"overloadedBy":' . json_string($overloader) if length $overloader;
        my $pad = pad_fields($reference);
        return $json . ',"size":0}'                             if $pad && $pad->{is_whole};
        return $json . ',"size":' . ( %{$reference} - 1 ) . '}' if $pad && defined $pad->{key};
    }

    # Most hashes and arrays have no magic and no lock.
    return $json . ',"size":' . ( $type eq 'HASH' ? %{$reference} : @{$reference} ) . '}'
      if ( $type eq 'HASH' || $type eq 'ARRAY' ) && !( B::SV::FLAGS( \$address ) & ( B::SVs_RMG | $READ_ONLY ) );
    if ( my $tie = tie_of($reference) ) {
        my $captures = captures_behind($tie);
        return $json . ',"size":' . %{$captures} . '}' if $captures;
        $json .= ',"tiedTo":' . json_string( ref $tie );
        return "$json}" if $type ne 'GLOB';
    }
    return $json . ',"size":' . length_of($reference) . '}' if $type eq 'ARRAY';
    return $json . _details( $reference, $type ) . '}';
}

sub _details {
    my ( $reference, $type ) = @_;
    if ( $type eq 'HASH' ) {
        return ',"size":' . scalar( %{$reference} ) . _marks( Internals::SvREADONLY( %{$reference} ) ? 'LOCKED' : () );
    }
    return _code_details( B::svref_2object($reference) ) if $type eq 'CODE';
    if ( $type eq 'REGEXP' ) {
        return ',"label":' . json_string( scalar re::regexp_pattern($reference) );
    }
    return q{} if $type ne 'GLOB' && $type ne 'IO';
    my $descriptor = descriptor_of($reference);
    return ( $type eq 'GLOB'  ? ',"label":' . json_string( q{} . *{$reference} ) : q{} )
      . ( defined $descriptor ? qq(,"descriptor":$descriptor)                    : q{} );
}

# Every stop tells of the same subs. Where an eval was started may be learnt only later.
sub _code_details {
    my ($cv) = @_;
    my $key = body_of($cv);
    $key &&= "$key " . name_of($cv);
    return $code_details{$key} if $code_details{$key};
    my ( $file, $first, $end ) = place_of($cv);
    my $json =
        ',"label":'
      . json_string( label_of($cv) )
      . ( $first ? ',"place":' . json_string( shown_name($file) . ":$first-$end" ) : q{} );
    %code_details       = ()    if keys %code_details > $SUBS_KEPT;
    $code_details{$key} = $json if $key && $first && $file !~ /\A[(]eval /;
    return $json;
}

1;
