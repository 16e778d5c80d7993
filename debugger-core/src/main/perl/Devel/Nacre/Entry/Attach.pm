package Devel::Nacre::Entry::Attach;

# The ways in for Standby: the agent is loaded into a program that is running already, or waits in one that was
# started with -d, and has a link only while Nacre is attached.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Visit       enter_agent first_visit
  Transport::Link        is_link_intact is_own_link notify
  Transport::LinkSignal  borrow_link_signal
  Transport::Target      $is_detached set_detached
  Inspect::DiskSources   main_file use_disk_sources
  Inspect::FilePaths     current_folder
  Inspect::Referents     release_shown
  Inspect::Sources       note_compiling start_sources
  Control::Console       tie_console
  Control::Stop          stop_program
  Entry::Hooks           install_hooks
  Entry::Lifetime        connect_running
  Entry::Limitations     report_limitations
);

my $can_step;

# Takes the folder that the program started in, if that is known, and whether it is about to be compiled with hooks.
sub start_late {
    my ( $folder, $has_hooks ) = @_;
    $can_step = $has_hooks;
    return first_visit(
        sub {
            set_detached(1);
            start_sources( main_file(), $folder // ( current_folder(), $ENV{PWD} // () ) );
            return use_disk_sources() if !$has_hooks;
            install_hooks();
            return tie_console();
        }
    );
}

sub _is_linked { return is_own_link() && is_link_intact() }

# Why Nacre cannot attach now, as the words that follow "this perl".
sub objection {
    return _is_linked() ? 'is being debugged by another Nacre.' : undef;
}

# Goes on from Standby's signal handler, which perl calls inside an eval of its own.
sub attach {
    my ($request) = @_;
    set_detached(0);
    enter_agent( sub { _connect_and_stop($request) }, is_offline => 1, is_attaching => 1, skipped => 1 );
    return;
}

sub _connect_and_stop {
    my ($request) = @_;
    borrow_link_signal();
    my $is_linked = connect_running( { %{$request}{qw(port secret)}, attached => 1, look_only => !$can_step } );
    closedir $request->{handle};
    return if !$is_linked;
    note_compiling();
    notify( Attached => { steps => $can_step, startTime => $^T } );
    report_limitations();
    return stop_program( { reason => 'PAUSE' } );
}

# Runs some work in a visit, whether or not Nacre is there. It takes the facts that enter_agent does.
sub visit_unlinked {
    my ( $work, %facts ) = @_;
    my $was_detached = $is_detached;
    set_detached(0);
    my $visit = sub {
        set_detached($was_detached);
        my $result = $work->();
        release_shown();
        return $result;
    };
    return enter_agent( $visit, is_offline => 1, %facts );
}

1;
