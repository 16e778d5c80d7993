package Devel::Nacre::Transport::Json;

# The text of a message. Every scalar is written as a string, and Nacre reads it by the type that
# it expects. A reference to a string is JSON that has been written already.

use v5.26;
use Devel::Nacre::Pragma;

my %ESCAPE   = ( ( map { chr() => sprintf '\u%04x', $_ } 0 .. 31 ), q{"} => q{\"}, q{\\} => q{\\\\} );
my %UNESCAPE = ( b    => "\b", f     => "\f", n    => "\n", r => "\r", t => "\t" );
my %LITERAL  = ( true => 1,    false => 0,    null => undef );
my $DEEPEST  = 32;

# The result is UTF-8. A byte string's bytes become the characters with their numbers.
sub json_string {
    my ($text) = @_;
    return qq{"$text"}  if utf8::valid($text) && $text !~ /[^\x20\x21\x23-\x5b\x5d-\x7e]/;
    utf8::encode($text) if !utf8::valid($text);
    $text =~ s/([\x00-\x1f"\\])/$ESCAPE{$1}/g;
    if ( utf8::is_utf8($text) ) {
        $text =~ s/([\x{d800}-\x{dfff}])/sprintf '\u%04x', ord $1/ge;
        $text =~ s/[^\x00-\x{10ffff}]/\x{fffd}/g;
    }
    utf8::encode($text);
    return qq{"$text"};
}

# Most keys and values need no escapes, and are written without a call.
sub encode_json {
    my ($data) = @_;
    my $type = ref $data;
    return defined $data ? json_string($data) : 'null'                                          if !$type;
    return ${$data}                                                                             if $type eq 'SCALAR';
    return '[' . join( q{,}, map { ref eq 'SCALAR' ? ${$_} : encode_json($_) } @{$data} ) . ']' if $type eq 'ARRAY';
    my @members;
    for my $key ( keys %{$data} ) {
        my $value = $data->{$key} // next;
        my $pair  = ref $value ? $key : "$key$value";
        if ( utf8::is_utf8($pair) || $pair =~ tr/\x20\x21\x23-\x5b\x5d-\x7e//c ) {
            push @members, json_string($key) . q{:} . encode_json($value);
        }
        else {
            push @members,
              !ref $value
              ? qq{"$key":"$value"}
              : qq{"$key":} . ( ref $value eq 'SCALAR' ? ${$value} : encode_json($value) );
        }
    }
    return '{' . join( q{,}, @members ) . '}';
}

# Returns undef for anything but one whole object. The captures also take off the link's taint.
sub decode_json {
    my ($bytes) = @_;
    utf8::decode($bytes) or return;
    my ($data) = _value( \$bytes, 0 );
    return ref $data eq 'HASH' && $bytes =~ /\G\s*\z/gc ? $data : undef;
}

# Each reader returns an empty list at a fault, since dying would reach the program's handler.
sub _value {
    my ( $text, $depth ) = @_;
    return if $depth > $DEEPEST;
    ${$text} =~ /\G\s+/gc;
    return _string($text) if ${$text} =~ /\G"/gc;
    return _members( $text, $depth, 1 ) if ${$text} =~ /\G[{]/gc;
    return _members( $text, $depth, 0 ) if ${$text} =~ /\G\[/gc;
    if ( ${$text} =~ /\G(-?[0-9]+|true|false|null)/gc ) {
        return exists $LITERAL{$1} ? $LITERAL{$1} : 0 + $1;
    }
    return;
}

sub _members {
    my ( $text, $depth, $named ) = @_;
    my $end = $named ? qr/\G\s*[}]/ : qr/\G\s*\]/;
    my @members;
    while ( ${$text} !~ /$end/gc ) {
        return if @members && ${$text} !~ /\G\s*,/gc;
        if ($named) {
            return if ${$text} !~ /\G\s*"/gc;
            my ($name) = _string($text) or return;
            return if ${$text} !~ /\G\s*:/gc;
            push @members, $name;
        }
        my ($member) = _value( $text, $depth + 1 ) or return;
        push @members, $member;
    }
    return $named ? {@members} : \@members;
}

sub _string {
    my ($text) = @_;
    my $string = q{};
    while ( ${$text} =~ m{\G(?:([^"\\]+)|\\u([[:xdigit:]]{4})|\\(["\\/bfnrt]))}gc ) {
        $string .= $1 // ( defined $2 ? chr hex $2 : $UNESCAPE{$3} // $3 );
    }
    return if ${$text} !~ /\G"/gc;
    utf8::downgrade( $string, 1 );
    return $string;
}

1;
