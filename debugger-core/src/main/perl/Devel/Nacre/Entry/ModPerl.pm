package Devel::Nacre::Entry::ModPerl;

# Under mod_perl, whose interpreters cannot answer between requests. So each request connects
# afresh, and hangs up at its end.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::State  %now
  Entry::Hooks      enter_agent
  Entry::Lifetime   begin_running end_request
);

my $DECLINED = -1;

sub Devel::Nacre::enter {
    return $DECLINED if $now{busy} || !$now{served};
    $now{gone} = 0;
    enter_agent( \&begin_running, no_more_frames => 1 );
    return $DECLINED;
}

sub Devel::Nacre::leave {
    enter_agent( \&end_request, no_more_frames => 1 );
    return $DECLINED;
}

1;
