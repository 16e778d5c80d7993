package Darwin;

# While the agent loads, $^O is "darwin", and the core modules lack the constants that an older macOS lacks.
# The program then runs on Linux as ever. It loads no module, since the tests look at %INC.

my %ABSENT = ( Fcntl => ['F_SETSIG'], POSIX => ['SIGPOLL'], Socket => ['MSG_NOSIGNAL'] );

DynaLoader::boot_DynaLoader("DynaLoader") if !defined &DynaLoader::dl_error;
my ( $system, $install, $find ) = ( $^O, \&DynaLoader::dl_install_xsub, \&DynaLoader::dl_find_symbol );

sub replace {
    my ( $glob, $sub ) = @_;

    # Under -W perl would warn of a sub that is redefined.
    undef *{$glob};
    *{$glob} = $sub;
}

# In place of each constant there is a declaration with no body, as ExtUtils::Constant leaves it.
replace \*DynaLoader::dl_install_xsub, sub {
    my $boot = $install->(@_);
    my ($module) = $_[0] =~ /\A(\w+)::bootstrap\z/;
    return $boot if !$module || !$ABSENT{$module};
    return sub {
        $boot->(@_);
        my $stash = \%{"${module}::"};
        delete @{$stash}{ @{ $ABSENT{$module} } };
        $stash->{$_} = q{} for @{ $ABSENT{$module} };
    };
};

# RTLD_DEFAULT is -2 there, and 0 here.
replace \*DynaLoader::dl_find_symbol, sub { $find->( $_[0] == -2 ? 0 : $_[0], @_[ 1 .. $#_ ] ) };
$^O = 'darwin';

# What Nacre sends brings along the acknowledgement of all that it has been sent.
our $last_on_link;
if ( $ENV{DARWIN_FOLLOWS_ACKS} ) {
    *CORE::GLOBAL::send    = sub { $last_on_link = 'sent';     send $_[0], $_[1], $_[2] };
    *CORE::GLOBAL::sysread = sub { $last_on_link = 'received'; sysread $_[0], $_[1], $_[2], $_[3] // 0 };
}

sub leave {
    $^O = $system;
    replace \*DynaLoader::dl_install_xsub, $install;
    replace \*DynaLoader::dl_find_symbol,  $find;
    delete $INC{ +__FILE__ };
}

1;
