package Devel::Nacre::Rewind::OpenFiles;

# The program's descriptors, which a copy lets go of as it is made and gets back when it is revived. So it keeps
# no pipe or socket open, no file locked and none busy. Each is described by a hash of
#   number, kind, name, version    as Syscalls gives them
#   identity                       what it is open on, and for what
#   flags, closes_on_exec, offset
#   locks                          for a file, each as the fields of its line in /proc
#   is_output                      whether it is where the standard output or error went at first
#   path                           in a copy, an O_PATH descriptor by which it can be opened again

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Syscalls  %linux close_all move_above name_behind open_descriptors open_path read_small stat_of sys
);

my ( $SEEK_SET, $SEEK_CUR, $F_SETLK, $F_OFD_SETLK, $F_SETPIPE_SZ ) = ( 0, 1, 6, 37, 1031 );
my %FLOCK = ( READ => 1, WRITE => 2, AT_ONCE => 4, NONE => 8 );

my %HAS_PATH = map { $_ => 1 } qw(file folder device);

# Room for what all the handles may have buffered.
my $SINK_SIZE = 1 << 20;

my $outputs;

# All but the given ones, which are the agent's.
sub describe_files {
    my (@spared)  = @_;
    my %is_spared = map { $_ => 1 } @spared;
    my @files     = map { _describe($_) } grep { !$is_spared{$_} } open_descriptors();
    $outputs //= { map { $_->{identity} => 1 } grep { $_->{number} == 1 || $_->{number} == 2 } @files };
    $_->{is_output} = $outputs->{ $_->{identity} } for @files;
    return \@files;
}

sub _describe {
    my ($number) = @_;
    my $file = stat_of($number) or return;
    $file->{number}         = $number;
    $file->{name}           = name_behind($number);
    $file->{flags}          = sys( fcntl => $number, $linux{F_GETFL}, 0 );
    $file->{closes_on_exec} = sys( fcntl => $number, $linux{F_GETFD}, 0 );

    # An epoll set, an eventfd and their like all have one inode.
    $file->{identity} = join q{ }, $file->{inode}, $file->{flags} & $linux{O_ACCMODE},
      $file->{kind} eq 'other' ? ( $number, $file->{name} ) : ();
    return $file if $file->{kind} ne 'file' && $file->{kind} ne 'folder';
    $file->{offset} = sys( lseek => $number, 0, $SEEK_CUR );
    $file->{locks}  = [ map { [split] } read_small("/proc/self/fdinfo/$number") =~ /^lock:\s+\d+:(.*)/mg ];
    return $file;
}

sub is_writable {
    my ($file) = @_;
    return $file->{flags} & $linux{O_ACCMODE};
}

# Whether it goes back to its offset. What is written then takes the place of what was written before.
sub is_rewindable {
    my ($file) = @_;
    return defined $file->{offset} && !$file->{is_output} && !( $file->{flags} & $linux{O_APPEND} );
}

# Which of the present descriptors is still the one that an earlier was, if any.
sub successor_of {
    my ( $file, $present ) = @_;
    my @same = grep { $_->{identity} eq $file->{identity} } @{$present};
    my ($unmoved) = grep { $_->{number} == $file->{number} } @same;

    # A file may have been opened twice, with two offsets.
    return $unmoved // ( is_rewindable($file) ? undef : $same[0] );
}

sub can_reopen {
    my ($file) = @_;
    return $HAS_PATH{ $file->{kind} };
}

# The first number that is above them all, and above the agent's usual ones.
sub number_above {
    my ($files) = @_;
    my $highest = 200;
    $_->{number} > $highest and $highest = $_->{number} for @{$files};
    return $highest + 1;
}

# False if there are too many to keep a path for each.
sub release_files {
    my ($files) = @_;
    my $above = number_above($files);
    for my $file ( @{$files} ) {
        $file->{path} = move_above( open_path( "/proc/self/fd/$file->{number}", $linux{O_PATH} ), $above )
          if can_reopen($file);
        close_all( $file->{number} );
    }
    return !grep { $_->{path} < 0 } @{$files};
}

# Perl has no other way to flush every handle than to try an exec. That of a folder fails.
sub flush_handles {
    delete local @ENV{qw(PATH IFS CDPATH ENV BASH_ENV TERM)} if ${^TAINT};
    return exec {'/'} '/';
}

# Takes those that the program still had open, by the numbers that they are to get. Returns the kind of
# nacre.protocol.data.LastingEffect and the name for each file that could not be opened or locked again.
sub restore_files {
    my ( $files, $handed ) = @_;
    my $above  = number_above($files);
    my %source = map { $_->{number} => _source( $_, delete $handed->{ $_->{number} }, $above ) } @{$files};

    # The program has written out what was buffered for these, and must not do so again.
    my @written = grep { is_writable($_) && !is_rewindable($_) } @{$files};
    _install( $_, $source{ $_->{number} } ) for @{$files};
    _discard_buffers( $above, @written );
    _install( $_, $source{ $_->{number} } ) for @written;
    close_all( values %source, map { $_->{path} // () } @{$files} );
    my @unlocked = grep { $_->{locks} && !$_->{is_output} && !$_->{is_lost} && !_restore_locks($_) } @{$files};
    return ( map { [ LOST_FILE => $_->{name} ] } grep { $_->{is_lost} } @{$files} ),
      map { [ LOST_LOCK => $_->{name} ] } @unlocked;
}

# For a copy that is only looked at. It can read its files, and whatever it writes is lost.
sub restore_for_reading {
    my ($files) = @_;
    my $above = number_above($files);
    for my $file ( @{$files} ) {
        my $is_read = defined $file->{offset} && is_writable($file) != $linux{O_WRONLY};
        my $source  = $is_read ? _reopen( $file, $linux{O_RDONLY}, $above ) : -1;
        $source = _null($above) if $source < 0;
        sys( lseek => $source, $file->{offset}, $SEEK_SET ) if $is_read;
        _install( $file, $source );
        close_all( $source, $file->{path} // () );
    }
    return;
}

sub _source {
    my ( $file, $handed, $above ) = @_;

    # Another process may share the offset of the one that is handed over.
    my $wants_own = is_rewindable($file) && !is_writable($file) && !@{ $file->{locks} };
    my $source    = $wants_own || !defined $handed ? _reopen( $file, $file->{flags}, $above ) : -1;
    $file->{is_lost} = can_reopen($file) && $source < 0 && !defined $handed;
    if ( $source < 0 ) { $source = $handed // _null($above) }
    else               { close_all( $handed // () ) }
    sys( lseek => $source, $file->{offset}, $SEEK_SET )      if is_rewindable($file);
    sys( fcntl => $source, $linux{F_SETFL}, $file->{flags} ) if !$file->{is_output};
    return $source;
}

sub _reopen {
    my ( $file, $flags, $above ) = @_;
    my $kept = $flags & ( $linux{O_ACCMODE} | $linux{O_APPEND} );
    return -1 if !defined $file->{path};
    return move_above( open_path( "/proc/self/fd/$file->{path}", $kept | $linux{O_NOCTTY} ), $above );
}

sub _null {
    my ($above) = @_;
    return move_above( open_path( '/dev/null', $linux{O_RDWR} ), $above );
}

sub _install {
    my ( $file, $source ) = @_;
    return sys( dup3 => $source, $file->{number}, $file->{closes_on_exec} ? $linux{O_CLOEXEC} : 0 );
}

# Into a pipe. Where it can seek, as in /dev/null, a flush also drops what a socket's handle has read ahead.
sub _discard_buffers {
    my ( $above, @files ) = @_;
    return if sys( pipe2 => my $pair = "\0" x 8, $linux{O_NONBLOCK} ) < 0;
    my @ends = map { move_above( $_, $above ) } unpack 'i i', $pair;
    sys( fcntl => $ends[1], $F_SETPIPE_SZ, $SINK_SIZE );
    _install( $_, $ends[1] ) for @files;
    flush_handles();
    return close_all(@ends);
}

sub _restore_locks {
    my ($file) = @_;
    my ( $whole, $failures ) = $FLOCK{NONE};
    for my $lock ( @{ $file->{locks} } ) {
        my ( $class, undef, $mode, undef, undef, $start, $end ) = @{$lock};
        $whole = $FLOCK{$mode} if $class eq 'FLOCK';
        next if $class ne 'POSIX' && $class ne 'OFDLCK';
        my $range = pack 's s x4 q q x8', $mode eq 'WRITE', $SEEK_SET, $start, $end eq 'EOF' ? 0 : $end - $start + 1;
        $failures++ if sys( fcntl => $file->{number}, $class eq 'POSIX' ? $F_SETLK : $F_OFD_SETLK, $range ) < 0;
    }
    $failures++ if sys( flock => $file->{number}, $whole | $FLOCK{AT_ONCE} ) < 0 && $whole != $FLOCK{NONE};
    return !$failures;
}

1;
