use threads;
$| = 1;
$SIG{__DIE__} = sub { print "main: $_[0]" };
threads->create( sub {
    eval { die "one\n" };
    { local $SIG{__DIE__} = sub { print "thread: $_[0]" }; eval { die "two\n" } }
    eval { die "three\n" };
    warn "four\n";
} )->join;
eval { die "five\n" };
