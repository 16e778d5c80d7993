package Devel::Nacre::Sources;

# The files and string evals that perl has compiled: their names, paths and text.

use v5.26;
use Devel::Nacre::Inert qw(
  State::is_agent_file Requests::register Requests::fail Ops::statement_at Native::getcwd Native::bsd_realpath
);

my $ORIGINS_KEPT = 200_000;
my ( %path, %origin, %is_library, @library_folders, $first_folder );

# Goes up whenever the lines that can take a breakpoint may have changed.
my $edition = 0;
sub edition        { return $edition }
sub note_compiling { return $edition++ }

sub start {
    $first_folder = getcwd();
    my $perls =
      qr{/(?:lib|lib64|share|etc)/(?:[^/]+/)?perl|/(?:site|vendor|core)_perl|/perl5/|/5[.]\d\d\b|/perl/(?:site/|vendor/)?lib}i;
    my @folders = ( $INC{'strict.pm'} =~ s{/strict[.]pm\z}{}r, grep { !ref && m{\A(?:\w:)?/} && /$perls/ } @INC );
    @library_folders = map { ( bsd_realpath($_) // $_ ) . q{/} } @folders;
    return;
}

# Bytes as text: UTF-8 when they are that, and else Latin-1.
sub readable {
    my ($bytes) = @_;
    utf8::decode($bytes) if defined $bytes && !utf8::is_utf8($bytes);
    return $bytes;
}

# Perl's array of a file's lines. Asking must not create it.
sub lines_of {
    my ($file) = @_;
    my $key = "_<$file";
    return exists $main::{$key} ? *{ $main::{$key} }{ARRAY} : undef;
}

sub all_files {
    return grep { !is_agent_file($_) && !m{\A/loader/} && @{ lines_of($_) // [] } > 1 }
      map { /\A_<(.+)/s ? $1 : () } keys %main::;
}

# A relative name means what it did when the file was loaded, wherever the program goes later.
sub note_loaded {
    my ($file) = @_;
    $edition++;
    delete $_->{$file} for \%path, \%is_library;
    return path_of($file);
}

sub path_of {
    my ($file) = @_;
    return                          if $file eq '-e' || $file =~ /\A[(]|\0/;
    $path{$file} = _existing($file) if !exists $path{$file};
    return $path{$file};
}

# The real path, found without a file test, which would replace the program's "_" handle.
sub _existing {
    my ($name) = @_;
    my $real = bsd_realpath($name) // return;
    return defined readlink $real || $! != 2 ? $real : undef;
}

# Where a string eval was started. It can be learnt only while the eval is on the stack.
sub note_origin {
    my ($file) = @_;
    return $origin{$file} if $origin{$file} || $file !~ /\A[(]eval \d+[)]\z/;
    %origin = () if keys %origin > $ORIGINS_KEPT;
    my $inner = q{};
    for ( my $level = 0 ; my @call = @{ Devel::Nacre::State::call_at($level) } ; $level++ ) {
        return $origin{$file} = [ @call[ 1, 2 ] ]
          if $inner eq $file && defined $call[6] && !$call[7] && $call[1] ne $file;
        $inner = $call[1];
    }
    return;
}

# The name that Nacre shows. An eval's says where it was started, as under perl -d.
sub shown {
    my ($file) = @_;
    my $origin = note_origin($file) or return readable($file);
    return "$file\[" . shown( $origin->[0] ) . ":$origin->[1]]";
}

sub is_library {
    my ($file) = @_;
    my $origin = note_origin($file);
    return is_library( $origin->[0] ) if $origin;
    return $is_library{$file} //= do {
        my $path = path_of($file);

        # Class builders name the code that they generate after the place that asked for it.
        !defined $path
          ? $file =~ /[(]defined at |\A[(]eval / || 0
          : $file ne $0 && ( $path =~ m{/lib/perl5/} || grep { rindex( $path, $_, 0 ) == 0 } @library_folders ) || 0;
    };
}

# Returns a test of whether a file is the one that the user means. Its second argument allows a name
# that is only the end of the path, such as Dog.pm, unless that name leads to a file of its own.
sub matcher {
    my ($name) = @_;
    $name =~ s/\A([(]eval \d+[)])\[.*\]\z/$1/s;
    utf8::encode( my $bytes = $name );
    my $path =
      $name =~ /\A[(]|\0/ ? undef : _existing( $bytes =~ m{\A(?:\w:)?[/\\]} ? $bytes : "$first_folder/$bytes" );
    my $tail = $bytes =~ s{\A(?:[.]/)+}{}r;
    $tail = ( $tail =~ s{::}{/}gr ) . '.pm' if $tail =~ /\A\w+(?:::\w+)+\z/;
    return sub {
        my ( $file, $loosely ) = @_;
        return 1 if $file eq $bytes || $file eq $name;
        my $other = path_of($file) // return;
        return $other eq $path if defined $path;
        return $loosely && grep { substr( $_, -1 - length $tail ) eq "/$tail" } $file, $other;
    };
}

# The loaded files that a name can mean.
sub find {
    my ($name) = @_;
    utf8::encode( my $bytes = $name =~ s/\A([(]eval \d+[)])\[.*\]\z/$1/sr );
    return $bytes if $bytes =~ /\A[(]/ && lines_of($bytes);
    my $matches = matcher($name);
    my @found   = sort { ( $b eq $bytes ) <=> ( $a eq $bytes ) || length $a <=> length $b }
      grep { $matches->( $_, 1 ) } all_files();
    return @found;
}

sub _describe {
    my ($file) = @_;
    return { file => shown($file), path => readable( scalar path_of($file) ), library => is_library($file) };
}

sub _read {
    my ($request) = @_;
    my $name      = $request->{file};
    my ($file)    = find($name) or fail( NOT_FOUND => "No file matching '$name' is loaded." );
    my $lines     = lines_of($file);
    my @text      = map { readable( "$lines->[$_]" =~ s/\r?\n\z//r ) } 1 .. $#{$lines};
    $text[0] =~ s/\A\x{feff}// if @text;

    # Perl ends the text of an eval with a line of its own.
    pop @text if $file =~ /\A[(](?:eval|expression) / && $text[-1] =~ /\A;[}]?\z/;
    return {
        origin    => _describe($file),
        lines     => \@text,
        breakable => [ grep { statement_at( $file, $_ ) } 1 .. @text ],
    };
}

register(
    ReadSource  => \&_read,
    SourceFiles => sub {
        [ map { _describe($_) } sort { $a cmp $b } all_files() ]
    },
);

1;
