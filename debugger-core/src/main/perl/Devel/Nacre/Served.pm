package Devel::Nacre::Served;

# Under mod_perl, whose interpreters cannot answer between requests. So each request connects
# afresh, and hangs up at its end.

use v5.26;
use Devel::Nacre::Inert qw(Hooks::inside);

my $DECLINED = -1;

sub Devel::Nacre::enter {
    return $DECLINED if $Devel::Nacre::State::now{busy} || !$Devel::Nacre::State::now{served};
    $Devel::Nacre::State::now{gone} = 0;
    inside( \&Devel::Nacre::Lifetime::begin_running, no_more_frames => 1 );
    return $DECLINED;
}

sub Devel::Nacre::leave {
    inside( \&Devel::Nacre::Lifetime::take_leave, no_more_frames => 1 );
    return $DECLINED;
}

1;
