package Devel::Nacre::Internals::Native;

# Functions and constants from the compiled halves of core modules. Each library is booted without
# its .pm file, and its packages are then taken out of the symbol table again. So the program finds
# none of them loaded, and a missing "use" fails as it would alone.

use v5.26;
use Devel::Nacre::Pragma;

# A constant that this system lacks is not here. EINTR is the same on all of them.
our %constant = ( EINTR => 4 );

# Linux and the BSDs, macOS, Windows since perl 5.22, and Cygwin.
my @LIBRARY_SUFFIXES = qw(.so .bundle .xs.dll .dll);

my @OUTER_PACKAGES = qw(Digest List PerlIO Scalar Sub Time Unicode);

# For each module: its package on RHEL, and what is lost without it, unless the agent needs it.
my %ABOUT = (
    'List::Util'  => ['perl-Scalar-List-Utils'],
    'Digest::SHA' => ['perl-Digest-SHA'],
    'Socket'      => ['perl-Socket'],
    'Cwd'         => [ 'perl-PathTools', 'a file that is reached through a symbolic link counts as another file' ],
    'Fcntl'       => [ 'perl-Fcntl',     'a running program notices Nacre only at its next stop' ],
    'POSIX'       => [ 'perl-POSIX',     q{the program's signals do not wait while it is stopped} ],
    'Time::HiRes' =>
      [ 'perl-Time-HiRes', 'an alarm runs on at a stop, and endless recursion in typed Perl is not ended' ],
    'PerlIO::via'        => [ 'perl-libs',              'a forked child is noticed only when it reaches a breakpoint' ],
    'Unicode::Normalize' => [ 'perl-Unicode-Normalize', 'an accent in a path matches only as the disk spells it' ],
);

# Why the agent cannot be loaded. Devel::Nacre shows this in place of perl's message, which names each file
# that was being loaded.
our $unmet;

my ( %stash_kept, %failure );

sub has_module {
    my ($module) = @_;
    return !$failure{$module};
}

# One sentence for each optional module that could not be loaded.
sub missing_modules {
    return map { "This perl $failure{$_}, so $ABOUT{$_}[1]." . _remedy($_) } sort keys %failure;
}

sub set_signal_action {
    my ( $number, %fields ) = @_;
    %{ $constant{action} } = %fields;
    return sigaction( $number, $constant{action} );
}

sub _remedy {
    my ($module) = @_;
    return $^O eq 'linux' ? " Install the package perl on Debian, or $ABOUT{$module}[0] on RHEL." : q{};
}

# Perl has this from the start for a module that is linked into it.
sub _linked_boot {
    my ($module) = @_;
    no strict 'refs';
    return defined &{"${module}::bootstrap"} ? \&{"${module}::bootstrap"} : undef;
}

sub boot {
    my ( $module, $linked ) = @_;
    return $linked->($module) if $linked //= _linked_boot($module);
    my @words = split /::/, $module;
    my $tail  = join '/', 'auto', @words, $words[-1];
    for my $folder ( grep { !ref } @INC ) {
        for my $file ( map { "$folder/$tail$_" } @LIBRARY_SUFFIXES ) {
            sysopen my $probe, $file, 0 or next;
            my $library = DynaLoader::dl_load_file( $file, 0 );
            my $symbol  = $library && DynaLoader::dl_find_symbol( $library, 'boot_' . join '__', @words );
            die DynaLoader::dl_error() . "\n" if !$symbol;
            return DynaLoader::dl_install_xsub( "${module}::bootstrap", $symbol, $tail )->($module);
        }
    }
    die "absent\n";
}

sub _import {
    my ( $module, $functions, $constants ) = @_;
    no strict 'refs';
    for my $function ( grep { defined &{$_} } @{$functions} ) {
        *{ $function =~ s/.*:://r } = \&{$function};
    }

    # For a constant that the system lacks, a module declares a stub that dies.
    for my $name ( @{ $constants // [] } ) {
        my $getter = UNIVERSAL::can( $module, $name );
        $constant{$name} = $getter->() if $getter && defined &{$getter};
    }
    if ( $module eq 'POSIX' && $^O ne 'MSWin32' ) {
        my $class = 'POSIX::SigSet';
        $stash_kept{$class} = \%{"${class}::"};
        $constant{sets}     = [ map { $class->new } 1 .. 5 ];
        $constant{action}   = bless {}, 'POSIX::SigAction';
    }
    return;
}

# Where a library adds packages. A program that is running already may have any of the outer ones.
sub _outer_stashes {
    return \%main::, map { *{ $main::{$_} }{HASH} } grep { exists $main::{$_} } map { "${_}::" } @OUTER_PACKAGES;
}

# A program that is running may have named a module that it will load later, and perl has then made its
# packages. They are taken out while the library is booted. Returns them by name.
sub _set_aside {
    my ($module) = @_;
    my %stash;
    for my $package ( $module, $module eq 'List::Util' ? qw(Scalar::Util Sub::Util) : () ) {
        my ( $key, $outer ) = reverse map { "${_}::" } split /::/, $package;
        my $holder = $outer ? *{ $main::{$outer} // next }{HASH} : \%main::;
        $stash{"${package}::"} = *{ delete $holder->{$key} // next }{HASH};
    }
    return %stash;
}

sub _is_loaded {
    my ( $module, $functions ) = @_;
    no strict 'refs';
    return @{$functions} ? defined &{ $functions->[0] } : $INC{ $module =~ s{::}{/}gr . '.pm' };
}

sub _load_xs {
    my ( $module, @wanted ) = @_;
    my $is_loaded = _is_loaded( $module, @wanted );
    my $linked    = _linked_boot($module);
    my %programs  = $is_loaded ? () : _set_aside($module);
    my @stashes   = _outer_stashes();
    my %before;
    @{ $before{ 0 + $_ } }{ keys %{$_} } = () for @stashes;
    my $error =
      eval { boot( $module, $linked ) if !$is_loaded; _import( $module, @wanted ); 1 }
      ? undef
      : $@ =~ s/(?: at \Q${\ __FILE__}\E line \d+[.])?[\s\0]+\z//r;

    for my $stash (@stashes) {
        $stash_kept{"$module $_"} = delete $stash->{$_} for grep { !exists $before{ 0 + $stash }{$_} } keys %{$stash};
    }
    {
        no strict 'refs';
        *{$_} = $programs{$_} for keys %programs;
    }

    # A function that this perl lacks is declared all the same, so that it can be imported.
    my @declared = map { \&{s/.*:://r} } @{ $wanted[0] };
    return if !defined $error;
    $failure{$module} = $error eq 'absent' ? "lacks $module" : "cannot load $module ($error)";

    $unmet = "$failure{$module}." . _remedy($module) if !$ABOUT{$module}[1];
    die "$unmet\n"                                   if $unmet;
    return;
}

_load_xs(
    'List::Util',
    [
        ( map { "Scalar::Util::$_" } qw(reftype blessed weaken isweak tainted) ),
        map { "Sub::Util::set_$_" } qw(subname prototype)
    ]
);

# Where perl has these built in, they are faster, and Scalar::Util may have no copies of its own.
my %BUILT_IN = qw(reftype reftype blessed blessed weaken weaken isweak is_weak tainted is_tainted);
for my $name ( $] >= 5.036 ? keys %BUILT_IN : () ) {
    no strict 'refs';
    *{$name} = UNIVERSAL::can( 'builtin', $BUILT_IN{$name} ) // next;
}
_load_xs( 'Digest::SHA', ['Digest::SHA::hmac_sha256_hex'] );
_load_xs(
    'Socket',
    [qw(Socket::pack_sockaddr_in Socket::inet_aton)],
    [qw(AF_INET SOCK_STREAM IPPROTO_TCP TCP_NODELAY MSG_NOSIGNAL)],
);

# Later perls call it abs_path.
_load_xs( 'Cwd', [qw(Cwd::getcwd Cwd::bsd_realpath Cwd::abs_path)] );
*bsd_realpath = \&abs_path if !defined &bsd_realpath && defined &abs_path;
_load_xs( 'Time::HiRes', [qw(Time::HiRes::gettimeofday Time::HiRes::setitimer)] );
*gettimeofday = sub { time }
  if !defined &gettimeofday;
_load_xs( 'Fcntl', ['Fcntl::S_IMODE'],
    [qw(F_DUPFD F_GETFL F_SETFL F_SETFD F_SETOWN F_SETSIG O_ASYNC O_NONBLOCK O_CREAT O_EXCL O_WRONLY)] );

# To macOS an accented letter is the same as the letter followed by its accent.
sub NFD;
_load_xs( 'Unicode::Normalize', ['Unicode::Normalize::NFD'] ) if $^O eq 'darwin';

# On Windows a fork is a thread, and is noticed as one.
_load_xs( 'PerlIO::via', [] ) if $^O ne 'MSWin32';
_load_xs(
    'POSIX',
    [
        qw(POSIX::sigprocmask POSIX::sigaction POSIX::SigSet::fillset POSIX::SigSet::emptyset POSIX::SigSet::addset POSIX::SigSet::delset)
    ],
    [
        qw(EAGAIN EINPROGRESS SIG_BLOCK SIG_UNBLOCK SIG_SETMASK SA_RESTART),
        map { "SIG$_" } qw(INT CHLD TERM HUP QUIT SEGV BUS FPE ILL ABRT TSTP TTIN TTOU ALRM USR1 USR2 PIPE),
    ],
);

1;
