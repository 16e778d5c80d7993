use Coro;
$SIG{__DIE__} = sub { print "main: $_[0]" };
for ( 1, 2 ) { local $SIG{__DIE__} = sub { print "local: $_[0]" }; eval { die "one\n" } }
eval { die "two\n" };
my $old = $SIG{__DIE__};
$SIG{__DIE__} = sub { print 'chained '; $old->(@_) };
async { local $SIG{__WARN__} = sub { print "coro: $_[0]" }; warn "three\n"; cede; warn "five\n" };
cede;
warn "four\n";
cede;
eval { die "six\n" };
