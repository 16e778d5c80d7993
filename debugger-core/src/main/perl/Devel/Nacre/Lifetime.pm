package Devel::Nacre::Lifetime;

# The start and end of the program and of its link.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting State::%real_sig Requests::register Requests::serve_until Link::notify Hooks::inside
  Sources::readable Stop::stop
);

my $PROTOCOL = 1;

# Seconds that END blocks and destructors get when the program is made to end.
my $GRACE = 2;

my ( $is_launched, $owner, $has_begun, $has_run );

# Returns why it failed, or nothing.
sub start {
    my ($option) = @_;
    local ( $@, $!, $now{busy}, $now{scene} ) = ( q{}, 0, 1, { no_more_frames => 1 } );
    $is_launched = $option->{launched};
    Devel::Nacre::Sources::start();
    Devel::Nacre::Calls::start();
    my $failure = Devel::Nacre::Link::prepare($option) || _join();
    if ($failure) {
        $now{gone} = 1;
        return $failure;
    }
    Devel::Nacre::Hooks::start();
    Devel::Nacre::Signals::survive_interrupt() if $setting{SURVIVE_INTERRUPT};
    if ( $setting{UNBUFFERED} ) {
        $| = 1;    ## no critic (RequireLocalizedPunctuationVars)
    }
    $now{entry} = $setting{STOP_AT_COMPILE};
    Devel::Nacre::Hooks::settle();
    return;
}

# Nacre answers a greeting with its settings, breakpoints and watches.
sub _join {
    $owner = $$;
    my $failure = Devel::Nacre::Link::dial();
    return $failure if $failure;
    my %interpreter = ( pid => $$, thread => 0, version => sprintf( '%vd', $^V ), program => readable($0) );
    notify( Hello => { protocol => $PROTOCOL, interpreter => \%interpreter } );
    $has_begun = 0;
    serve_until( sub { $has_begun } );
    Devel::Nacre::Signals::install() if !$now{gone};
    $now{mail} = Devel::Nacre::Link::has_mail();
    return;
}

sub is_own_link { return $owner == $$ }

# A forked child must not speak on its parent's link, nor anyone on a descriptor that was closed.
sub check_link {
    return if $now{gone} || ( is_own_link() && Devel::Nacre::Link::is_intact() );
    if ( !is_own_link() ) {
        Devel::Nacre::Step::finish();
        @now{qw(pause entry)} = ();
    }
    Devel::Nacre::Link::hang_up();
    Devel::Nacre::Watches::remove_all();
    Devel::Nacre::Breakpoints::remove_all();
    _let_go() if _join();
    return;
}

# Leaves the program to run as it would alone.
sub _let_go {
    $now{gone} = 1;
    Devel::Nacre::Link::hang_up();
    Devel::Nacre::Step::finish();
    Devel::Nacre::Watches::remove_all();
    Devel::Nacre::Breakpoints::remove_all();
    @now{qw(pause entry due mail after_do capture)} = ();
    ( $DB::single, $DB::trace, $DB::signal ) = ( 0, 0, 0 );
    return;
}

sub _end_program {
    my ($status) = @_;
    _let_go();
    Devel::Nacre::Signals::end_within($GRACE);
    exit $status if ${^GLOBAL_PHASE} ne 'END' && ${^GLOBAL_PHASE} ne 'DESTRUCT';
    return;
}

sub lose_link {
    return $is_launched ? _end_program(1) : _let_go();
}

sub _configure {
    my ($request) = @_;
    %setting = %{ $request->{settings}{values} };
    return Devel::Nacre::Trace::configure();
}

sub _run {
    $has_run = $$;
    $now{entry} = $setting{STOP_AT_ENTRY} && !$setting{STOP_AT_COMPILE} || $now{entry};
    Devel::Nacre::Breakpoints::retry(qw(LINE SUB));
    return notify('Began');
}

sub _finish {
    Devel::Nacre::Requests::abandon();
    Devel::Nacre::Breakpoints::tell_changes();
    stop( { reason => 'END' } ) if $has_run == $$ && $setting{STOP_AT_END};
    return;
}

register(
    Configure => \&_configure,
    Begin     => sub { $has_begun = 1; return },
    Quit      => sub { _end_program(0) },
);

package DB;    ## no critic (ProhibitMultiplePackages)

## no critic (ProtectPrivateSubs)
INIT { Devel::Nacre::Hooks::inside( \&Devel::Nacre::Lifetime::_run ) if $owner }

# The first END block to be compiled is the last to run.
END {
    if ( $owner == $$ ) {
        my $status = $?;
        Devel::Nacre::Hooks::inside( \&Devel::Nacre::Lifetime::_finish, no_more_frames => 1 );
        $? = $status;    ## no critic (RequireLocalizedPunctuationVars)
    }
    Devel::Nacre::Catch::give_back();
    Devel::Nacre::Hooks::finish();
    Devel::Nacre::Step::before_destruction();
    Devel::Nacre::Tripwire::cut_all();
}

1;
