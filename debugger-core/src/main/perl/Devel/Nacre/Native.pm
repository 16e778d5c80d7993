package Devel::Nacre::Native;

# Functions and constants from the compiled halves of core modules. Each library is booted without
# its .pm file, and its packages are then taken out of the symbol table again. So the program finds
# none of them loaded, and a missing "use" fails as it would alone.

use v5.26;
use Devel::Nacre::Inert;

our %constant;

my ( $library_suffix, %stash_kept );

sub _boot {
    my ($module) = @_;
    no strict 'refs';
    return &{"${module}::bootstrap"}($module) if defined &{"${module}::bootstrap"};
    my @words = split /::/, $module;
    my $tail  = join( '/', 'auto', @words, $words[-1] ) . $library_suffix;
    for my $folder ( grep { !ref } @INC ) {
        my $library = DynaLoader::dl_load_file( "$folder/$tail", 0 ) or next;
        my $symbol  = DynaLoader::dl_find_symbol( $library, 'boot_' . join '__', @words );
        return DynaLoader::dl_install_xsub( "${module}::bootstrap", $symbol, $tail )->($module);
    }
    die "this perl has no $module module\n";
}

sub _borrow {
    my ( $module, $functions, $constants ) = @_;
    my %before = map { $_ => 1 } keys %main::;
    no strict 'refs';
    _boot($module) if !@{$functions} || !defined &{ $functions->[0] };
    for my $function ( @{$functions} ) {
        *{ $function =~ s/.*:://r } = \&{$function};
    }
    for my $name ( @{ $constants // [] } ) {
        my $getter = UNIVERSAL::can( $module, $name );
        $constant{$name} = $getter->() if $getter;
    }
    if ( $module eq 'POSIX' ) {
        my $class = 'POSIX::SigSet';
        $stash_kept{$class} = \%{"${class}::"};
        $constant{sets}     = [ map { $class->new } 1 .. 4 ] if $^O ne 'MSWin32';
        $constant{action}   = bless {}, 'POSIX::SigAction';
    }
    for my $added ( grep { !$before{$_} } keys %main:: ) {
        $stash_kept{$added} = delete $main::{$added};
    }
    return;
}

{
    no strict 'refs';
    ($library_suffix) = ( ${'DynaLoader::dl_shared_objects'}[-1] // '.so' ) =~ /([.]\w+)\z/;
}

_borrow( 'List::Util', [ map { "Scalar::Util::$_" } qw(reftype blessed weaken isweak tainted) ] );

# Where perl has these built in, they are faster, and Scalar::Util may have no copies of its own.
my %BUILT_IN = qw(reftype reftype blessed blessed weaken weaken isweak is_weak tainted is_tainted);
for my $name ( $] >= 5.036 ? keys %BUILT_IN : () ) {
    no strict 'refs';
    *{$name} = UNIVERSAL::can( 'builtin', $BUILT_IN{$name} ) // next;
}
_borrow( 'Digest::SHA', ['Digest::SHA::hmac_sha256_hex'] );
_borrow( 'Cwd',         [qw(Cwd::getcwd Cwd::bsd_realpath Cwd::abs_path)] );
*bsd_realpath = \&abs_path if !defined &bsd_realpath;
_borrow( 'Time::HiRes', [qw(Time::HiRes::gettimeofday Time::HiRes::setitimer)] );
_borrow( 'Fcntl', ['Fcntl::S_IMODE'], [qw(F_DUPFD F_GETFL F_SETFL F_SETFD F_SETOWN F_SETSIG O_ASYNC O_NONBLOCK)] );
_borrow( 'PerlIO::via', [] );
delete $PerlIO::{'via::'} if !$INC{'PerlIO/via.pm'};
_borrow(
    'Socket',
    [qw(Socket::pack_sockaddr_in Socket::inet_aton)],
    [qw(AF_INET SOCK_STREAM IPPROTO_TCP TCP_NODELAY MSG_NOSIGNAL)],
);
_borrow(
    'POSIX',
    [
        qw(POSIX::sigprocmask POSIX::sigaction POSIX::SigSet::fillset POSIX::SigSet::emptyset POSIX::SigSet::addset POSIX::SigSet::delset)
    ],
    [
        qw(EINTR EAGAIN EINPROGRESS SIG_BLOCK SIG_SETMASK SA_RESTART),
        map { "SIG$_" } qw(URG POLL INT CHLD TERM HUP QUIT SEGV BUS FPE ILL ABRT TSTP TTIN TTOU ALRM USR1 USR2 PIPE),
    ],
);

1;
