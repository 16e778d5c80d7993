package Devel::Nacre::Record::Recorder;

# Tells Nacre the state of the program at each stop, or at each statement of the user's own code, as
# a nacre.protocol.data.StepSnapshot. From one statement to the next it tells only what may have changed.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Captures       copy_captures
  Internals::Compartments   $has_compartment_copies
  Internals::Contexts       is_void
  Internals::Layout         %is_known %offset %size
  Internals::Magic          tie_of
  Internals::Memory         sv_u_of topic
  Internals::Native         weaken
  Internals::Ops            statement_number
  Internals::Stashes        lines_of
  Internals::Visit          $is_only_tracing $is_stopped $nesting $visit enter_agent
  Internals::WeakRefs       recall remember
  Transport::Forks          thread_id
  Transport::Json           encode_json json_string
  Transport::Requests       catch_up report_step
  Transport::Target         $is_child $is_detached $is_in_command %setting
  Inspect::Frames           activation_of frame
  Inspect::Lexicals         special_variable
  Inspect::Locations        is_implicit location_of
  Inspect::Referents        release_shown
  Inspect::Sources          is_library is_typed shown_name
  Inspect::Values           %held referent_json scalar_json
  Control::Calls            await_return_of await_return_to follow_call follow_context update_calls_at
  Control::Console          flush_output
  Control::Stop             on_stop
  Heap::BlessLog            set_bless_listener
  Reload::Apply             on_reloaded
  Record::Activations       forget_activations locate set_step_test
  Record::Effects           $PRINTS $UNKNOWN
  Record::Forecast          %written cancel_forecast clear_writes forecast is_plain_return outcome_at
  Record::LibraryCalls      follow_library note_step
  Record::Nodes             is_bare unpin
  Record::OutputMarks       mark_output may_have_warned may_print_to_scalar may_warn_to_scalar start_marking
  Record::RecordedFrames    follow_frames forget_methods forget_stack move_frame read_frames
  Record::RecordedPackages  $has_news changed_packages clear_packages clear_sources note_package note_symbol_writes
  Record::RecordedValues    clear_values note_freed note_writes record_target record_value scan_values take_changes take_pins
  Record::Scopes            forget_scopes
);

my $EACH_STATEMENT = 2;
my $MOST_VALUES    = 100;
my $MOST_EVENTS    = 200;

my $POINTER   = $size{pointer} == 8 ? 'Q' : 'L';
my $READ_WORD = "P$size{pointer}";
my $HAS_VALUE =
  B::SVp_IOK | B::SVp_NOK | B::SVp_POK | B::SVf_ROK | B::SVs_GMG | B::SVf_READONLY | B::SVf_PROTECT | 0xf8;

# How many slots and frames a snapshot has room for: of a statement, and of a stop alone.
my %LIMITS = ( 1 => [ 40_000, 5000 ], 0 => [ 1500, 30 ] );

# By file, whether its statements are not the user's own. DB::DB reads it.
our %is_unrecorded;

# Whether so many steps have been sent that the program should wait for Nacre.
our $is_far_ahead;

my ( $owner,           $is_continuous,  $is_unfinished,  $events_left_out, $last_specials, $topic_slot );
my ( $last_activation, $last_effects,   $outcome_so_far, $warns_to_scalar );
my ( %errno_json,      %usual_specials, @events,         @fresh, @passing_pins );

# A weak reference to the present stop, and whether it is a step yet.
my ( $this_stop, $is_stop_recorded );

sub start_recorder {
    $owner = $$;
    note_package('main');
    configure_recorder();
    return start_marking();
}

# In a revived copy, whose next step has to be told whole, since Nacre has later ones than it remembers.
sub restart_recording {
    ( $is_unfinished, @events, @fresh ) = 1;
    return cancel_forecast();
}

# Only the first process and thread are recorded, or among those of a command the one process that Nacre asks.
sub _is_owner { return $owner == $$ && ( !$is_child || $is_in_command && !thread_id() ) }

sub is_recording { return $setting{RECORD} == $EACH_STATEMENT && _is_owner() && !$is_detached }

sub _is_step {
    my ($frame) = @_;
    my $file = $frame->{file};
    %is_unrecorded = () if keys %is_unrecorded > 10_000;
    return 0 if $is_unrecorded{$file} //= is_library($file) || defined is_typed($file);
    return 0 if !$frame->{line};

    # Perl runs "use" as a BEGIN block that nobody wrote.
    return 0
      if $frame->{sub} =~ /::BEGIN\z/
      && ( lines_of($file) // [] )->[ $frame->{line} ] !~ /\bBEGIN\b|\A(?!.*\b(?:use|no)\s+\w)/;
    return !is_implicit($frame);
}

# For a statement at which the agent has other work, which may have changed anything. A stop makes its own step.
sub record_statement {
    my ($will_stop) = @_;
    cancel_forecast();
    return if !is_recording() || $nesting || $is_only_tracing;
    undef $last_activation;
    my @place = $is_continuous ? locate() : ();
    return if $will_stop || !_is_step( frame(0) );
    _snapshot( $UNKNOWN, 0 + topic(), undef, @place );
    await_nacre();
    _await_return();
    return release_shown();
}

# These two do all that is due at a statement where the agent has no other work, and return false if they cannot.
sub record_alone {
    return 0 if !$is_continuous || $is_unfinished || $nesting || $is_only_tracing || $is_child && !_is_owner();
    my @place = locate() or return 0;
    return 0 if $place[0]{kind} eq 'EVAL' || !$place[1]{is_step} && !$place[1]{is_signature};
    my $topic = 0 + topic();
    return _statement( _outcome( @place[ 0, 1 ], $topic ), $topic, @place );
}

# This one works in a brief visit, and so only where nothing has happened that was not foreseen.
sub record_foreseen {
    my @place = locate() or return 0;
    my ( $activation, $statement ) = @place;
    return 1 if $statement->{is_signature}                              && !$statement->{is_entry};
    return 0 if $activation->{kind} eq 'EVAL' || !$statement->{is_step} && !$statement->{is_signature};
    my $topic = unpack $POINTER, unpack $READ_WORD, $topic_slot;
    return 0 if $outcome_so_far || $is_unfinished || outcome_at( $activation, $statement, $topic ) || may_have_warned();
    return _statement( 0, $topic, @place );
}

# The same for a statement of a library. It returns whether the forecast still holds.
sub pass_foreseen {
    undef $last_activation;
    return !$is_unfinished && follow_library( unpack $POINTER, unpack $READ_WORD, $topic_slot );
}

sub _statement {
    my ( $outcome, $topic, @place ) = @_;
    my ( $activation, $statement ) = @place;
    my $call = $activation->{call};
    update_calls_at( $call, $statement->{is_entry} ) if $activation != $last_activation;
    if ( $statement->{is_step} ) {
        _snapshot( $outcome, $topic, undef, @place );
        _follow(@place)          if $call && !$activation->{is_followed}++;
        _await_exit($activation) if $call && $statement->{is_exit} && $statement->{may_return};
        release_shown()          if %held;
    }
    elsif ( $statement->{is_entry} ) {
        $outcome_so_far = $outcome;
        $last_effects   = forecast( $activation, $statement->{first_op}, $topic );
    }
    $last_activation = $activation;
    return 1;
}

# What may have happened since the last step (see Effects).
sub _outcome {
    my ( $activation, $statement, $topic ) = @_;
    my $outcome = $outcome_so_far | outcome_at( $activation, $statement, $topic );
    return $outcome | $UNKNOWN if $warns_to_scalar || $outcome == $PRINTS && may_print_to_scalar();
    return $outcome                                || ( may_have_warned() ? $PRINTS : 0 );
}

sub _follow {
    my ( $activation, $statement, undef, $outer_key ) = @_;
    my ( $call, $outer ) = @{$activation}{qw(call outer)};
    my $context = is_void($call) ? 'VOID' : ( $call->{gimme} & 3 ) == 3 ? 'LIST' : 'SCALAR';
    $activation->{may_come_back} = $context eq 'VOID' && $outer && !$outer->{is_library} && $outer->{key} eq $outer_key;
    my $label = $statement->{place} ? $statement->{place}{label} : json_string( location_of( frame(0) )->{sub} );
    my $json  = qq("sub":$label,"context":"$context");
    return follow_context( $call, $context eq 'LIST', record => sub { _returning( $json, @_ ) } );
}

sub _await_exit {
    my ($activation) = @_;
    return await_return_of( $activation->{call} )
      if !$activation->{may_come_back} || !$last_effects || !is_plain_return();
    return await_return_to( $activation->{call}, { context => $activation->{outer}{call} } );
}

sub _record_stop {
    my ($stop) = @_;
    weaken( $this_stop = $stop );
    $is_stop_recorded = $setting{RECORD} && _is_owner();
    return if !$is_stop_recorded;
    cancel_forecast();
    _snapshot( $UNKNOWN, 0 + topic(), $stop );
    await_nacre();
    return $is_continuous ? _await_return() : ();
}

# The last step, unless a stop is about to be that.
sub finish_recording {
    cancel_forecast();
    _snapshot( $UNKNOWN, 0 + topic(), { reason => 'END' } ) if is_recording() && !$setting{STOP_AT_END};
    await_nacre();
    return release_shown();
}

sub _event {
    my ( $json, @targets ) = @_;
    return $events_left_out++ if @events >= $MOST_EVENTS;
    push @events, $json;
    for my $target (@targets) {
        push @fresh,
          { memo => remember($target), object => $json =~ /\A[{]"kind":"BLESSED"/ && referent_json($target) };
    }
    return;
}

# A sub of the user's is returning.
sub _returning {
    my ( $call, @values ) = @_;
    return                                       if !$is_continuous;
    return _event(qq({"kind":"RETURNED",$call})) if !@values;
    my $count = @values;
    splice @values, $MOST_VALUES if $count > $MOST_VALUES;
    _event(
        qq({"kind":"RETURNED",$call,"count":$count,"values":[) . join( q{,}, map { scalar_json($_) } @values ) . ']}',
        grep { ref && !is_bare($_) } map { tie_of($_) ? () : ${$_} } @values );
    return;
}

sub _blessed {
    my ( $object, $file, $line ) = @_;
    return if !is_recording() || is_library($file);
    my $value = scalar_json( \$object );
    _event( '{"kind":"BLESSED","file":' . json_string( shown_name($file) ) . qq(,"line":$line,"values":[$value]}),
        $object );
    return release_shown();
}

# This must come before any loop over $_, and before any pattern is matched.
sub _specials {
    my $topic   = topic();
    my $error   = $visit->{error};
    my $errno   = $errno_json{ $visit->{errno} } //= scalar_json( special_variable('$!') );
    my $special = '","scope":"SPECIAL","held":{"value":';
    return join q{,},
      '{"name":"$_' . $special . scalar_json($topic) . '}}',
      '{"name":"$@'
      . $special
      . (    defined $error
          && !ref $error
          && $error eq q{} ? '{"kind":"STRING","text":""}' : scalar_json( \$visit->{error} ) )
      . '}}',
      '{"name":"$!' . $special . $errno . '}}',
      $#+ > 0 ? map { qq({"name":"$_->[0]$special) . scalar_json( $_->[1] ) . '}}' } copy_captures() : ();
}

sub _cause {
    my ($stop) = @_;
    my @comparisons = $stop->{failure} ? ( $stop->{failure}, @{ $stop->{failure}{differences} } ) : ();
    record_target( ${$_} ) for $stop->{thrown} // (), map { ( $_->{got} // (), $_->{expected} // () ) } @comparisons;
    return join q{}, $stop->{reason} eq 'END' ? ',"status":' . ( $? & 0xFF ) : (),
      map { qq(,"$_":) . encode_json( $stop->{$_} ) } grep { $stop->{$_} } qw(reason thrown catcher failure);
}

sub _start_afresh {
    clear_sources() if $is_unfinished;
    clear_values( $LIMITS{$is_continuous}[0], $is_continuous );
    $_->() for \&clear_packages, \&forget_stack, \&forget_activations, \&forget_scopes;
    ( $last_specials, $last_activation, @passing_pins ) = ();
    return $UNKNOWN;
}

# Takes what may have happened since the last step, the address of $_, the stop if it is one, and what locate returns.
sub _snapshot {
    my ( $outcome, $topic, $stop, @place ) = @_;
    my $error = $visit->{error};
    my $specials =
         $topic
      && !( B::SV::FLAGS( \$topic ) & $HAS_VALUE )
      && defined $error && !length ref $error && $error eq q{} && $#+ < 1
      ? $usual_specials{ $visit->{errno} } //= _specials()
      : _specials();
    my $is_whole = !@place && _is_whole() || $is_unfinished;
    ( $outcome, @place ) = _start_afresh() if $is_whole;
    $is_unfinished = 1;
    my ( $values, $slots ) = @written{qw(values slots)};
    my $is_unknown = $outcome & $UNKNOWN;

    if ($is_unknown) {
        _scan();
    }
    elsif ( @{$values} || @{$slots} ) {
        note_symbol_writes( $values, $slots );
        note_writes( $values, $slots );
    }
    note_freed();
    unpin( splice @passing_pins ) if @passing_pins;
    my $keeps_call =
      !$is_unknown && $last_effects->{keeps_its_call} && !$place[1]{is_entry} && !$place[0]{is_beginning};
    my $json = ( $keeps_call && ( $place[0] == $last_activation || !$place[0]{call} ) ? move_frame(@place) : undef )
      // ( @place ? follow_frames( @place[ 0 .. 3 ], $topic ) : undef ) // read_frames( $LIMITS{$is_continuous}[1] );
    $json .= changed_packages($is_continuous)                         if $is_unknown || $has_news;
    $json .= qq(,"specials":[) . ( $last_specials = $specials ) . ']' if $specials ne $last_specials;
    $json .= _cause($stop)                                            if $stop;
    $json .= @fresh || $stop || index( $specials, '"target"' ) >= 0 ? _with_targets($specials) : take_changes();
    $json .= _take_events() if @events;
    $json .= ',"statement":' . ( @place ? $place[1]{number} : _statement_number() );
    $json .= _rarities($is_whole) if $is_unknown;
    $json .= $outcome ? _mark() : ',"silent":true';

    # It is sent before its statement runs, which may be the last: a signal or a crash gives no warning.
    $is_far_ahead = report_step( qq({$json,"continuous":"$is_continuous"}), !$outcome );
    clear_writes();
    note_step( $is_unknown, @place );
    $last_effects =
         @place
      && !$warns_to_scalar
      && !$has_compartment_copies ? forecast( $place[0], $place[1]{first_op}, $topic ) : undef;
    cancel_forecast() if !$last_effects;
    $is_unfinished = $outcome_so_far = 0;
    return;
}

sub await_nacre {
    return if !$is_far_ahead;
    $is_far_ahead = 0;
    return catch_up();
}

sub _is_whole {
    my $was_continuous = $is_continuous;
    $is_continuous = is_recording() ? 1 : 0;
    return !$was_continuous || !$is_continuous;
}

sub _scan {
    $warns_to_scalar = may_warn_to_scalar();
    $topic_slot      = pack $POINTER, sv_u_of( 0 + \*_ ) + $offset{gp_sv} if $is_known{bodies};
    forget_methods();
    return scan_values();
}

sub _statement_number {
    my $inner = frame(0) && frame(0)->{inner};
    return $inner ? statement_number( $inner->{oldcop} ) : 0;
}

sub _rarities {
    my ($is_whole) = @_;
    clear_values() if !$is_continuous;
    return qq(,"phase":"${^GLOBAL_PHASE}","whole":"$is_whole");
}

sub _mark {
    flush_output();
    return mark_output() ? ',"marked":true' : q{};
}

# What the specials, a stop and the events lead to is recorded too, until the next step.
sub _with_targets {
    my ($specials) = @_;
    record_target($_) for split /(?="target":)/, $specials;
    my @short_lived = map { recall( $_->{memo} ) ? () : $_->{object} || () } @fresh;
    record_value( recall( $_->{memo} ) // next ) for splice @fresh;
    @passing_pins = @{ take_pins() };
    return take_changes(@short_lived);
}

sub _take_events {
    my $left_out = $events_left_out ? qq(,"eventsLeftOut":$events_left_out) : q{};
    $events_left_out = 0;
    return ',"events":[' . join( q{,}, splice @events ) . "]$left_out";
}

sub _await_return {
    my $frame = activation_of( frame(0) // return );
    return if $frame->{kind} ne 'SUB';
    my $call = '"sub":' . json_string( location_of($frame)->{sub} ) . qq(,"context":"$frame->{context}");
    return follow_call( record => sub { _returning( $call, @_ ) } );
}

# A step that was made for a stop alone has too little to show what its statement does.
sub _lacks_stop {
    return 0 if !$is_stopped || !$this_stop || !$setting{RECORD};
    return !$is_stop_recorded || is_recording() && !$is_continuous && $this_stop->{reason} ne 'END';
}

# A recording that starts at a stop has that as its first step. One that ends lets go of everything.
sub configure_recorder {
    $owner = $$ if $is_in_command && $setting{RECORD};

    # Any later recording is a new one.
    if ( !$setting{RECORD} ) {
        $is_stop_recorded = 0;
        restart_recording();
    }
    set_bless_listener( \&_on_bless, is_recording() );
    return _record_stop($this_stop) if _lacks_stop();
    return                          if is_recording() || !$is_continuous;
    $is_continuous = @events = @fresh = ();
    cancel_forecast();
    _start_afresh();
    return;
}

sub _on_bless {
    my ($object) = @_;
    my ( undef, $file, $line ) = caller 1;
    return if $is_unrecorded{$file};
    return enter_agent( sub { _blessed( $object, $file, $line ) } );
}

on_stop( \&_record_stop );
set_step_test( \&_is_step );

on_reloaded( \&restart_recording );

1;
