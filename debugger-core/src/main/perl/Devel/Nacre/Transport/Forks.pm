package Devel::Nacre::Transport::Forks;

# Notices forks and new threads, so that the next statement on both sides comes to the agent.
#
# Perl flushes every handle before it forks. A handle with no descriptor, whose layer is this
# package, hears of that however the fork was spelt, and no function has to be overridden.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native       has_module
  Internals::Visit        $evaluating $is_busy
  Transport::Descriptors  sparing_standard
  Transport::Link         close_link
  Transport::Requests     serve_soon
  Transport::Target       $is_detached
);

# True in a thread of the threads module, other than the main one.
our $ithread_id;

my ( $via_handle, $has_ended, $clones, $thread, $forks, $flushing );

my $CAN_WATCH = $^O ne 'MSWin32' && has_module('PerlIO::via');

sub watch_forks {
    return if $via_handle || $has_ended || !$CAN_WATCH;
    sparing_standard( sub { open $via_handle, '<:via(' . __PACKAGE__ . ')', q{} } );    ## no critic (RequireBriefOpen, RequireCheckedOpen)
    return;
}

# The sub is called when the program is about to fork, run a command or exec.
sub on_flush {
    ($flushing) = @_;
    return;
}

sub unwatch_forks {
    close $via_handle if $via_handle;                                                   ## no critic (RequireCheckedClose)
    undef $via_handle;
    return;
}

# Global destruction would take the layer's object away.
sub unwatch_forks_for_good {
    $has_ended = 1;
    return unwatch_forks();
}

# The CLONE subs of the program run before the new thread does, and its CLONE_SKIPs before that.
sub is_cloning {
    return if $via_handle || !$clones;
    for ( my $level = 0 ; my $sub = ( caller $level )[3] ; $level++ ) {
        return 1 if substr( $sub, -7 ) eq '::CLONE' || substr( $sub, -12 ) eq '::CLONE_SKIP';
    }
    return;
}

sub has_threads { return $clones }

# How often the program has forked or run a command.
sub forks_seen { return $forks // 0 }

# 0 in the first interpreter. Mod_perl makes others without the threads module.
sub thread_id {
    return $thread // 0;
}

sub note_new_thread {
    my $tid = UNIVERSAL::can( 'threads', 'tid' );
    $ithread_id = $tid && $tid->('threads');
    $thread     = $ithread_id || $clones;
    return;
}

sub _request_visit {
    return $is_detached ? () : serve_soon();
}

## no critic (RequireArgUnpacking)
sub PUSHED { return bless [], $_[0] }
sub OPEN   { return 1 }

sub FLUSH {
    $forks++      if !$is_busy || $evaluating;
    $flushing->() if !$is_busy && $flushing;
    _request_visit();
    return 0;
}

# In the parent. Some perls crash as they copy such a layer.
sub CLONE_SKIP {
    local ( $!, $? );
    $clones++;
    unwatch_forks();
    _request_visit();
    return 0;
}

# In the copy. The descriptor stays open for as long as any interpreter has a handle on it.
sub CLONE {
    local ( $!, $? );
    close_link();
    return;
}

1;
