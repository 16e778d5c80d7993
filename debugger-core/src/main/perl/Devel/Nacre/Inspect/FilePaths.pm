package Devel::Nacre::Inspect::FilePaths;

# The real path of a file, its bytes, and when two names are spelt alike. No file test is used, since it
# would replace the program's "_" handle.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native  %constant NFD bsd_realpath getcwd
);

my $ENOENT     = 2;
my $IS_WINDOWS = $^O eq 'MSWin32';

# Whether the system's usual volumes take a name in any case.
my $IGNORES_CASE = $IS_WINDOWS || $^O eq 'darwin' || $^O eq 'cygwin';

# Cwd's does not know drives.
my $HAS_REALPATH = !$IS_WINDOWS && defined &bsd_realpath;

my %spelling_of_folder;

sub with_slashes {
    my ($name) = @_;
    return $IS_WINDOWS ? $name =~ tr{\\}{/}r : $name;
}

# What is equal for two names that are spelt alike.
sub folded {
    my ($name) = @_;
    return $IS_WINDOWS ? _lower( with_slashes($name) ) : _decomposed($name);
}

sub _lower {
    my ($name) = @_;
    utf8::decode($name);
    return lc _decomposed($name);
}

sub _decomposed {
    my ($name) = @_;
    return $name        if !defined &NFD;
    utf8::decode($name) if !utf8::is_utf8($name);
    return NFD($name);
}

# The bytes of a name that came as text. Perl for Windows uses the code page, which for most letters
# of Western Europe is Latin-1.
sub as_bytes {
    my ($name) = @_;
    utf8::encode($name) if !$IS_WINDOWS || !utf8::downgrade( $name, 1 );
    return $name;
}

sub current_folder {
    my $getcwd = defined &getcwd ? \&getcwd : UNIVERSAL::can( 'Internals', 'getcwd' );
    return with_slashes( $getcwd ? $getcwd->() : $ENV{PWD} );
}

sub is_absolute {
    my ($name) = @_;
    return $IS_WINDOWS ? $name =~ m{\A(?:[[:alpha:]]:)?[/\\]} : $name =~ m{\A/};
}

# With forward slashes, and spelt as on the disk. Nothing when there is no such file.
sub real_path {
    my ($name) = @_;
    my $path = $HAS_REALPATH ? bsd_realpath($name) : _absolute($name);
    return if !defined $path || !_exists($path);
    return $IGNORES_CASE ? _spelling($path) : $path;
}

# The bytes of a file, unless it is empty or too large. A pipe or a terminal, which could not be read again, has none.
sub read_file {
    my ( $path, $largest ) = @_;
    sysopen my $handle, $path, $constant{O_NONBLOCK} // 0 or return;
    binmode $handle;

    # Seeking makes a handle the one that $. and messages refer to.
    local $.;
    my $size = sysseek $handle, 0, 2;
    return if $size <= 0 || $largest && $size > $largest || !sysseek $handle, 0, 0;
    defined sysread $handle, my $bytes, $size or return;
    return $bytes;
}

sub _exists {
    my ($path) = @_;
    return defined readlink $path || $! != $ENOENT if !$IS_WINDOWS;
    my ( $file, $folder );
    return sysopen( $file, $path, 0 ) || opendir $folder, $path;
}

# Without "." and "..". A root is "/", "C:/" or "//server/share/".
sub _absolute {
    my ($name) = @_;
    my $path = with_slashes($name);
    $path = current_folder() . "/$path" if !is_absolute($path);
    my $drive = $IS_WINDOWS ? qr{[[:alpha:]]:|//[^/]+/[^/]+} : qr{};
    my ( $root, $rest ) = $path =~ m{\A($drive)?(.*)\z}s;
    ($root) = current_folder() =~ m{\A($drive)} if !defined $root;
    my @names;
    for my $part ( grep { length && $_ ne q{.} } split m{/}, $rest ) {
        if   ( $part eq q{..} ) { pop @names }
        else                    { push @names, $part }
    }
    return ucfirst($root) . q{/} . join q{/}, @names;
}

sub _spelling {
    my ($path) = @_;
    my ( $folder, $name ) = $path =~ m{\A(.*)/([^/]+)\z}s or return $path;
    $folder = $spelling_of_folder{$folder} //= _spelling($folder);
    opendir my $listing, "$folder/" or return "$folder/$name";
    my $wanted = _lower($name);
    my @alike  = grep { _lower($_) eq $wanted } readdir $listing;

    # Only a volume that heeds case has two, and there the name is right as it is.
    return "$folder/" . ( @alike == 1 ? $alike[0] : $name );
}

1;
