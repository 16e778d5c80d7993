use Safe;
$SIG{__DIE__}  = sub { print "die: $_[0]" if $_[0] =~ /^mine/ };
$SIG{__WARN__} = sub { print "warn: $_[0]" };
my $safe = Safe->new;
$safe->reval('warn "mine one\n"; $SIG{__DIE__} = sub { 1 }; die "mine two\n"');
print "error: $@";
delete $SIG{__WARN__};
$safe->reval('warn "mine three\n"');
eval { die "mine four\n" };
