package Devel::Nacre::Entry::ModPerl;

# Under mod_perl, whose interpreters cannot answer between requests. So each request connects
# afresh, and disconnects at its end.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Visit   $is_busy enter_agent
  Transport::Target  $is_mod_perl set_detached
  Entry::Lifetime    begin_running end_request
);

my $DECLINED = -1;

sub Devel::Nacre::enter {
    return $DECLINED if $is_busy || !$is_mod_perl;
    set_detached(0);
    enter_agent( \&begin_running, no_more_frames => 1 );
    return $DECLINED;
}

sub Devel::Nacre::leave {
    enter_agent( \&end_request, no_more_frames => 1 );
    return $DECLINED;
}

1;
