package Devel::Nacre::Transport::Requests;

# Finds the handler of each request, and sees that it is answered exactly once.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention  ask_attention
  Internals::Captures   save_captures
  Internals::SigHooks   %real_sig
  Internals::Visit      $is_stopped
  Transport::Link       has_input is_own_link notify notify_json receive_request send_message
  Transport::Target     $is_detached $is_launched %setting
);

# Reports that the program may send before it waits for Nacre to show them.
my $REPORTS_AHEAD = 256;
my $STEPS_AS_ONE  = 16;

my $IS_WINDOWS = $^O eq 'MSWin32';

# Requests have come that could not be read at once.
our $has_unread;

# The id of the request that is being answered, while it runs typed Perl that may stop and has not yet.
our $suspendable_id;

my ( %handler, @waiting, %unanswered, %current, $reports, $caught_up, $link_lost, $answers );

sub answers_given { return $answers }

# The sub is called when Nacre has gone. It ends the program, or leaves the target detached.
sub on_link_lost {
    ($link_lost) = @_;
    return;
}

# A handler takes the request's fields, and returns the reply: nothing for Done.
sub register {
    my (%added) = @_;
    @handler{ keys %added } = values %added;
    return;
}

# What a request would be answered with, for the agent's own use.
sub answer_to {
    my ( $name, $fields ) = @_;
    return scalar $handler{$name}->($fields);
}

# Ends the current request with one of the codes of nacre.protocol.data.DebugException.
sub fail {
    my ( $code, $message ) = @_;
    local $real_sig{__DIE__};
    die { code => $code, message => $message };
}

sub _answer {
    my ($request) = @_;
    my ( $id, $name ) = @{$request}{qw(id request)};
    my $handler = $handler{$name} // sub { fail( INVALID => "The agent does not know $name." ) };
    $unanswered{$id} = 1;
    $answers++;
    local $current{id} = $id;
    save_captures() if $is_stopped;
    my $result;
    my $done  = eval { $result = $handler->( $request->{body} // {} ); 1 };
    my $error = ref $@ eq 'HASH' ? $@ : { code => 'INTERNAL', message => "The agent failed at $name: $@" };

    # An expression that forks comes back twice.
    return if !delete $unanswered{$id} || !is_own_link();
    send_message( $id, $done ? ( result => $result // {} ) : ( error => $error ) );
    return;
}

# Sends some bytes of the answer to a Request.InParts ahead of the rest.
sub send_part {
    my ($bytes) = @_;
    return notify( Part => { request => $current{id}, hex => \( q{"} . unpack( 'H*', $bytes ) . q{"} ) } );
}

sub request_id { return $current{id} }

sub run_suspendable {
    my ($work) = @_;
    local $suspendable_id = $current{id};
    return $work->();
}

# Answers the request for typed Perl that has come to a stop of its own.
sub suspend_request {
    my $id = $suspendable_id or return;
    $suspendable_id = 0;
    send_message( $id, error => { code => 'SUSPENDED', message => 'It has stopped.' } ) if delete $unanswered{$id};
    return;
}

# For requests that will never come back, because an expression called exit.
sub abandon_requests {
    send_message( $_, error => { code => 'ENDED', message => 'That ended the program.' } ) for keys %unanswered;
    return forget_requests();
}

# In a child, the requests that were put to its parent.
sub forget_requests {
    %unanswered = @waiting = ();
    return;
}

# Windows gives a Ctrl-C at the terminal's prompt to the program too, and has no mask to keep it out.
sub _await_request {
    return receive_request() if !$IS_WINDOWS || !$is_stopped || !$is_launched || !$setting{SURVIVE_INTERRUPT};
    local $real_sig{INT} = 'IGNORE';
    return receive_request();
}

sub serve_until {
    my ($finished) = @_;
    while ( !$is_detached && !$finished->() ) {
        my $request = shift @waiting // _await_request();
        if   ($request) { _answer($request) }
        else            { $link_lost->() }
    }
    return;
}

# Answers the requests whose names are keys of a hash, until another comes or none has for some seconds.
sub serve_only {
    my ( $names, $seconds ) = @_;
    while ( !$is_detached && ( @waiting || has_input($seconds) ) ) {
        my $request = shift @waiting // _await_request() // return $link_lost->();
        return unshift @waiting, $request if !$names->{ $request->{request} };
        _answer($request);
    }
    return;
}

sub set_unread {
    ($has_unread) = @_;
    return;
}

# Has the link looked at before the next statement.
sub serve_soon {
    $has_unread = 1;
    return ask_attention();
}

# Answers what has come, without waiting for more.
sub serve_unread {
    $has_unread = 0;

    # What is asked meanwhile is about the stop, and not about the middle of typed Perl.
    return if $suspendable_id;
    return serve_until( sub { !@waiting && !has_input() } );
}

# Whether a Pause has come. Other requests are kept for later.
sub take_pause {
    my $paused;
    while ( has_input() ) {
        my $request = receive_request();
        if ( !$request ) {
            $link_lost->();
            last;
        }
        if ( $request->{request} eq 'Pause' ) {
            send_message( $request->{id}, result => {} );
            $paused = 1;
        }
        else {
            push @waiting, $request;
            $has_unread = 1;
        }
    }
    return $paused;
}

# Long work calls this now and then, so that the user can cancel it.
sub fail_if_paused {
    fail( INTERRUPTED => 'Interrupted.' ) if take_pause();
    return;
}

# Waits until Nacre has dealt with all that was reported, and answers its questions meanwhile.
sub catch_up {
    ( $reports, $caught_up ) = ( 0, 0 );
    notify('Waiting');
    return serve_until( sub { $caught_up } );
}

# A notice of a sort that can come faster than it is shown.
sub report {
    my ( $name, $body ) = @_;
    notify( $name, $body );
    catch_up() if ++$reports >= $REPORTS_AHEAD;
    return;
}

# The same for a recorded step, of which several count as one. It returns whether to catch up, which takes a whole visit.
sub report_step {
    my ( $json, $may_wait ) = @_;
    notify_json( Recorded => qq({"snapshot":$json}), $may_wait );
    return ( $reports += 1 / $STEPS_AS_ONE ) >= $REPORTS_AHEAD;
}

register( Proceed => sub { $caught_up = 1; return } );

1;
