package Devel::Nacre::Record::OutputMarks;

# Writes a mark into the program's output at each recorded step that may have printed, so that Nacre knows what was printed
# before it. Nacre asks for this only when it reads both streams, and takes the marks out again.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native       %constant
  Internals::SigHooks     %real_sig
  Transport::Descriptors  any_copy
  Transport::Link         is_link_intact link_socket
  Transport::Target       %setting
);

my ( @streams, $link, $marked, $errors_at );

# How much the marks have added to what this process has written.
sub marked_bytes { return $marked // 0 }

# The marks go to copies, since the program may later point its own handles at its files.
sub start_marking {
    return if !$setting{MARK_OUTPUT};
    @streams = map { any_copy( $_, '>' ) } \*STDOUT, \*STDERR;
    $link    = link_socket() if @streams == 2;
    return;
}

# For a child, which would hold its parent's link and output open. If the program has closed those, their numbers may be its own.
sub stop_marking {
    @streams = () if $link && $link == link_socket() && is_link_intact();
    undef $link;
    return;
}

# Whether perl may have written a warning since the last mark. Its buffer counts the bytes, even for a pipe.
sub may_have_warned {
    return 0 if !$link;
    local $.;
    return !defined $errors_at || tell(STDERR) != $errors_at;
}

# With other layers, asking could run code.
sub _errors_position {
    return if tied *STDERR || join( q{ }, grep { $_ ne 'utf8' } PerlIO::get_layers(STDERR) ) ne 'unix perlio';
    local $.;
    return tell STDERR;
}

# Whether a plain print, or a warning, could change a value of the program's.
sub may_print_to_scalar {
    return select() ne 'main::STDOUT' || tied *STDOUT || fileno(STDOUT) < 0;    ## no critic (ProhibitOneArgSelect)
}

sub may_warn_to_scalar { return !tied *STDERR && fileno(STDERR) < 0 }

# Returns whether it was written. A program that has closed the link has closed the copies too.
sub mark_output {
    return 0 if !$link || $link != link_socket();
    $errors_at = _errors_position();

    # Nacre closes a stream when it could not pass on what the program wrote. So SIGPIPE is due, but
    # a handler has to be called for a write of the program's own.
    my $handler = $real_sig{PIPE};
    my $is_due  = !$handler || $handler eq 'DEFAULT' || $handler eq 'IGNORE';
    local $real_sig{PIPE} = 'IGNORE' if !$is_due;    ## no critic (ProhibitConditionalDeclarations)
    undef $link if grep { !_write_mark($_) } @streams;

    # One that is blocked waits even though it is ignored, until it is ignored anew.
    $real_sig{PIPE} = 'IGNORE' if !$link && !$is_due;
    return $link ? 1 : 0;
}

sub _write_mark {
    my ($stream) = @_;
    my $mark = "\0nacre$setting{MARK_OUTPUT}\0";
    until ( syswrite $stream, $mark ) {
        return 0 if $! != $constant{EINTR} && $! != $constant{EAGAIN};
        vec( my $wanted = q{}, fileno $stream, 1 ) = 1;
        select undef, $wanted, undef, undef;
    }
    $marked += length $mark;
    return 1;
}

1;
