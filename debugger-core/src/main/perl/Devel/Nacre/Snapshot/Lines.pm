package Devel::Nacre::Snapshot::Lines;

# The lines of the snapshot that is being written: their form, their sum, and the room that is left.

use v5.26;
use Devel::Nacre::Pragma qw(
  Transport::Json      json_string
  Transport::Requests  fail_if_paused
);

# Nacre opens no file with more lines, or a longer one.
my $MOST_LINES   = 4_000_000;
my $LONGEST_LINE = 16 << 20;

my $MODULUS = 4_294_967_291;
my $BUFFER  = 1 << 16;

my ( $sink, $room, $lines, $sum, $left_out, $buffer );

# The sub is given the bytes, in pieces. It may die.
sub begin_lines {
    ( $sink, $room, my $header ) = @_;
    ( $lines, $sum, $left_out, $buffer ) = ( 0, 0, 0, q{} );
    return _append($header);
}

sub room_left {
    return $lines < $MOST_LINES ? $room : 0;
}

sub note_left_out {
    my ($count) = @_;
    $left_out += $count;
    return;
}

# Returns whether it fitted. The body is JSON, in UTF-8.
sub put_line {
    my ( $kind, $name, $body ) = @_;
    my $line = qq(["$kind",) . ( $kind eq 'value' ? qq("$name") : json_string($name) ) . ",$body]";
    return note_left_out(1) if length $line > $room || length $line > $LONGEST_LINE || $lines >= $MOST_LINES;
    _append($line);
    return 1;
}

sub _append {
    my ($line) = @_;
    utf8::downgrade($line);
    $sum = ( $sum * 33 + unpack '%32N*', "$line\0\0\0" ) % $MODULUS;
    $room -= 1 + length $line;
    $lines++;
    $buffer .= "$line\n";
    return if length $buffer < $BUFFER;
    $sink->( substr $buffer, 0, length $buffer, q{} );
    return fail_if_paused();
}

# Returns how many parts were left out.
sub end_lines {
    $sink->( $buffer . qq({"end":true,"leftOut":$left_out,"sum":$sum}\n) );
    undef $buffer;
    undef $sink;
    return $left_out;
}

1;
