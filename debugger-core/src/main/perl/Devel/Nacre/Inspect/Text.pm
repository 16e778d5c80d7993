package Devel::Nacre::Inspect::Text;

# Turns bytes, values and exceptions into text for the user.

use v5.26;

# Compiled before overloading is switched off, since this is what print would do.
sub _as_printed {
    my @values = @_;
    BEGIN { ${^WARNING_BITS} = "\0" x 32 }    ## no critic (RequireLocalizedPunctuationVars)
    return join $, // q{}, @values;
}

use Devel::Nacre::Pragma qw(
  Internals::SigHooks  %real_sig
);

my $LONGEST_TEXT = 10_000_000;

# Bytes as text: UTF-8 when they are that, and else Latin-1.
sub readable {
    my ($bytes) = @_;
    utf8::decode($bytes) if defined $bytes && !utf8::is_utf8($bytes);
    return $bytes;
}

# The text of an exception. The user's own Perl threw it, so its overloading may run.
sub message_of {
    my ($error) = @_;
    return $error->{message} if ref $error eq 'HASH' && $error->{code} eq 'INTERRUPTED';
    local $real_sig{__DIE__};
    return eval { _as_printed($error) } // "$error";
}

sub printed {
    my @values = @_;
    my $text   = _as_printed(@values);
    return readable($text) if length $text <= $LONGEST_TEXT;
    return readable( substr $text, 0, $LONGEST_TEXT ) . '... (' . length($text) . ' characters in all)';
}

1;
