package Devel::Nacre::Inspect::Listings;

# Answers the requests for the list of source files, and for the text of one.

use v5.26;
use Devel::Nacre::Pragma qw(
  Transport::Requests  fail register
  Inspect::Sources     all_files find_files is_library path_of shown_name text_of
  Inspect::Statements  breakable_lines
  Inspect::Text        readable
);

sub _describe {
    my ($file) = @_;
    return { file => shown_name($file), path => readable( scalar path_of($file) ), library => is_library($file) };
}

sub read_source {
    my ($request) = @_;
    my $name      = $request->{file};
    my ($file)    = find_files($name) or fail( NOT_FOUND => "No file matching '$name' is loaded." );
    return source_of($file);
}

# Takes perl's own name for the file. Finding the statements takes longer than reading the text.
sub source_of {
    my ( $file, $is_text_enough, $lines ) = @_;
    $lines //= text_of($file);
    my @text = map { readable( "$lines->[$_]" =~ s/\r?\n\z//r ) } 1 .. $#{$lines};
    $text[0] =~ s/\A\x{feff}// if @text;

    # Perl ends the text of an eval with a line of its own.
    pop @text if $file =~ /\A[(](?:eval|expression) / && $text[-1] =~ /\A;[}]?\z/;
    return {
        origin    => _describe($file),
        lines     => \@text,
        breakable => [ grep { $_ <= @text } $is_text_enough ? () : breakable_lines($file) ],
    };
}

register(
    ReadSource  => \&read_source,
    SourceFiles => sub {
        [ map { _describe($_) } sort { $a cmp $b } all_files() ]
    },
);

1;
