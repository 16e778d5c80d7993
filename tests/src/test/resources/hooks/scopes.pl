use warnings;
sub both { eval { die "d\n" }; warn "w\n" }
sub hooks { my ($name) = @_; $SIG{$_} = sub { print "$name: $_[0]" } for qw(__DIE__ __WARN__) }
hooks('outer');
{ local %SIG = %SIG; both(); hooks('copy'); both() }
both();
{ local *SIG; hooks('plain'); both() }
both();
{ local %SIG = %SIG; $SIG{USR1} = sub { print "signal\n" }; kill USR1 => $$; 1 }
sub Guard::DESTROY { print 'freed in ', ( caller 1 )[3] // 'main', "\n" }
{ my $guard = bless [], 'Guard'; $SIG{__DIE__} = sub { $guard } }
print "before\n";
$SIG{__DIE__} = 'DEFAULT';
print "after\n";
$SIG{FOO} = 1;
eval { $SIG{__FOO__} = sub { 1 } };
print $@;
hooks('last');
sub Late::DESTROY { both(); local $SIG{__DIE__}; both() }
our $late = bless [], 'Late';
%SIG = ();
both();
