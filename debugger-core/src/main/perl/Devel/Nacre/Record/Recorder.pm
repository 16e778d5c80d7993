package Devel::Nacre::Record::Recorder;

# Tells Nacre the state of the program at each stop, or at each statement of the user's own code, as
# a nacre.protocol.data.StepSnapshot. From one statement to the next it tells only what may have changed.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Captures     copy_captures
  Internals::Hashes       keys_of
  Internals::Magic        tie_of
  Internals::Memory       is_unchanged topic
  Internals::Ops          statement_number
  Internals::Stashes      code_named lines_of stash_of
  Internals::Visit        $is_only_tracing $nesting $visit enter_agent
  Internals::WeakRefs     recall remember
  Transport::Json         encode_json json_string
  Transport::Requests     report
  Transport::Target       $is_child $is_detached %setting
  Inspect::Arguments      arguments_of
  Inspect::CodeTrees      code_trees is_compiled
  Inspect::Frames         activation_of frame stack_height
  Inspect::Lexicals       args_seen_by reference_of special_variable variables_of
  Inspect::Listings       read_source
  Inspect::Locations      is_implicit location_of
  Inspect::Referents      release_shown
  Inspect::Sources        edition is_library is_typed shown_name
  Inspect::Stack          is_method_call
  Inspect::Symbols        defining_file own_packages symbol_json
  Inspect::Text           readable
  Inspect::Values         referent_json scalar_json variable_json
  Control::Calls          follow_call
  Control::Console        flush_output
  Control::Stop           on_stop
  Heap::BlessLog          set_bless_listener
  Record::ChangeDetector  fingerprint_of_stash
  Record::OutputMarks     mark_output start_marking
  Record::RecordedValues  clear_values find_changes is_bare is_recorded record_target record_value take_changes
  Record::RecordedValues  take_pins unpin
);

my $EACH_STATEMENT     = 2;
my $MOST_VALUES        = 100;
my $PACKAGES_AT_A_STOP = 8;
my $MOST_EVENTS        = 200;

# How many slots and frames a snapshot has room for: of a statement, and of a stop alone.
my %LIMITS = ( 1 => [ 40_000, 5000 ], 0 => [ 1500, 30 ] );

my ( $owner, $is_continuous, $is_unfinished, $last_edition, $passing_pins, $events_left_out );
my ( @stack, %package, %source, %has_told_code, %is_own, %errno_json, @events, @fresh );

sub start_recorder {
    ( $owner, $package{main} ) = ( $$, {} );
    configure_recorder();
    return start_marking();
}

# In a revived copy, whose next step has to be told whole, since Nacre has later ones than it remembers.
sub restart_recording {
    ( $is_unfinished, @events, @fresh ) = 1;
    return;
}

# Only the first process and thread are recorded.
sub is_recording { return $setting{RECORD} == $EACH_STATEMENT && $owner == $$ && !$is_child && !$is_detached }

# Called by DB::DB. True when the statement is not the user's own.
sub is_unrecorded {
    return !( $is_own{ ( caller 1 )[1] } // 1 );
}

sub _is_wanted {
    my ($frame) = @_;
    my $file = $frame->{file};
    %is_own = () if keys %is_own > 10_000;
    return 0 if !( $is_own{$file} //= !is_library($file) && !is_typed($file) );
    return 0 if !$frame->{line} || $nesting || $is_only_tracing;

    # Perl runs "use" as a BEGIN block that nobody wrote.
    return 0
      if $frame->{sub} =~ /::BEGIN\z/
      && ( lines_of($file) // [] )->[ $frame->{line} ] !~ /\bBEGIN\b|\A(?!.*\b(?:use|no)\s+\w)/;
    return !is_implicit($frame);
}

sub record_statement {
    return if !is_recording() || !_is_wanted( frame(0) );
    _snapshot();
    return release_shown();
}

sub _record_stop {
    my ($stop) = @_;
    return if !$setting{RECORD} || $owner != $$ || $is_child;
    return _snapshot($stop);
}

# The last step, unless a stop is about to be that.
sub finish_recording {
    _snapshot( { reason => 'END' } ) if is_recording() && !$setting{STOP_AT_END};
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
    return if !is_recording();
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

sub _held {
    my ( $reference, $otherwise ) = @_;
    return '{"value":' . ( $reference // $otherwise ) . '}' if !ref $reference;
    my $address = record_value($reference);
    return $address ? qq({"address":$address}) : '{"value":' . record_target( scalar_json($reference) ) . '}';
}

sub _variable {
    my ($variable) = @_;
    my $json = '{"name":' . json_string( $variable->{name} ) . qq(,"scope":"$variable->{scope}");
    $json .= ',"shadowed":"1"' if $variable->{shadowed};
    if ( $variable->{scope} eq 'OUR' ) {
        $package{ $variable->{home} } //= {};
        return $json . ',"home":' . json_string( $variable->{home} ) . '}';
    }
    my $held = _held( scalar reference_of($variable), '{"kind":"UNAVAILABLE","text":"not captured here"}' );
    return qq($json,"held":$held});
}

sub _frame {
    my ( $frame, $sources ) = @_;
    my $library = is_library( $frame->{file} );
    my $json =
      qq({"kind":"$frame->{kind}","context":"$frame->{context}","location":) . encode_json( location_of( $frame, 1 ) );
    $json .= ',"detail":' . json_string( readable( $frame->{detail} ) ) if defined $frame->{detail};
    $json .= ',"library":"1"'                                           if $library;
    if ( my ( $count, @arguments ) = arguments_of( $frame, $MOST_VALUES ) ) {
        my $shifted = $count - @{ args_seen_by($frame) };
        $json .= qq(,"called":"1","argumentCount":$count,"shifted":$shifted,"arguments":[)
          . join( q{,}, map { _held( $_, '{"kind":"UNDEF"}' ) } @arguments ) . ']';
        $json .= ',"method":"1"' if is_method_call( $frame, $arguments[0] );
    }
    return "$json}"                      if $library && $frame->{index};
    $package{ $frame->{package} } //= {} if !$library;
    push @{$sources}, _source( $frame->{file} );
    return $json . ',"variables":[' . join( q{,}, map { _variable($_) } variables_of($frame) ) . ']}';
}

# A file is told again when perl has read more of it.
sub _source {
    my ($file) = @_;
    my $lines  = lines_of($file) or return;
    my $state  = @{$lines} . ( defined $^S ? q{} : ' compiling' );
    my $is_due = $is_continuous && !$has_told_code{$file} && !is_library($file) && is_compiled($file);
    return if !$is_due && ( $source{$file} eq $state || $source{$file} eq @{$lines} );
    $has_told_code{$file} ||= $is_due;
    $source{$file} = $state;
    $package{$_} //= {}
      for is_library($file) ? () : map { /\A\s*package\s+([\w:]+)/ } grep { defined } @{$lines}[ 1 .. $#{$lines} ];
    my @code = $is_due ? ( code => code_trees($file) ) : ();
    return eval { encode_json( { %{ read_source( { file => readable($file) } ) }, @code } ) } // ();
}

# A frame of the user's that is where it was last seen has been waiting for its call ever since, and so
# has every frame outside it. But an eval or "&name;" may have changed the @_ that it shares.
sub _frames {
    my ( $most, $sources ) = @_;
    my ( @new, @json, $is_behind_args );
    my $kept = 0;
    while ( my $frame = frame( scalar @new ) ) {
        last if @new >= $most;
        my $height = stack_height() - $frame->{record};
        my $key    = join q{ }, $height, @{$frame}{qw(line file sub)}, $frame->{inner} && $frame->{inner}{oldcop};
        unpin( pop(@stack)->[2] ) while @stack && $stack[-1][0] > $height;
        if ( $is_behind_args && @stack && $stack[-1][1] eq $key && $is_own{ $frame->{file} } && defined $^S ) {
            $kept = @stack;
            last;
        }
        $is_behind_args ||= $frame->{has_args};
        unshift @json, _frame( $frame, $sources );
        unshift @new,  [ $height, $key, take_pins() ];
    }
    unpin( $_->[2] ) for splice @stack, $kept, scalar @stack, @new;
    my $deeper = !$kept && frame( scalar @new ) ? ',"deeper":"1"' : q{};
    return qq("kept":$kept$deeper,"frames":[) . join( q{,}, @json ) . ']';
}

sub _package {
    my ( $name, $known ) = @_;
    my $stash = stash_of($name) or return _deleted_package( $name, $known );
    return
         if $known->{fingerprint}
      && $known->{stash} == $stash
      && is_unchanged( $known->{fingerprint} )
      && !_has_lost($known);
    my @names    = sort { $a cmp $b } grep { /\A(?:[^\W\d]\w*\z|[(])/ && !/\A(?:_|__ANON__|BEGIN)\z/ } keys_of($stash);
    my $followed = $known->{addresses} = [];
    my $tell     = sub {
        my ($reference) = @_;
        my $address = record_value($reference)
          or return '"held":{"value":' . record_target( variable_json($reference) ) . '}';
        push @{$followed}, $address;
        return qq("held":{"address":$address});
    };
    my @symbols = map { \symbol_json( $name, $stash, $_, $tell, \&record_target ) } @names;
    unpin( $known->{pins} );
    @{$known}{qw(stash pins)} = ( 0 + $stash, take_pins() );
    $known->{fingerprint} = fingerprint_of_stash( $stash, map { \$stash->{$_} } @names ) if $is_continuous;
    my $order_of = code_named('mro::get_mro');
    my $is_c3    = $order_of && defined &{$order_of} && $order_of->($name) eq 'c3';
    my $file     = $name eq 'main' ? $0 : defining_file( $name, $stash, \@names );
    return encode_json( { name => $name, file => $file && shown_name($file), c3 => $is_c3, symbols => \@symbols } );
}

sub _deleted_package {
    my ( $name, $known ) = @_;
    return if !$known->{stash};
    unpin( $known->{pins} );
    %{$known} = ();
    return encode_json( { name => $name, symbols => [] } );
}

# "local" in a loop frees a variable and makes another at the same address.
sub _has_lost {
    my ($known) = @_;
    return scalar grep { !is_recorded($_) } @{ $known->{addresses} };
}

sub _packages {
    if ( $is_continuous && $last_edition ne edition() && ${^GLOBAL_PHASE} ne 'START' ) {
        $last_edition = edition();
        delete $_->{fingerprint} for values %package;
        $package{$_} //= {} for own_packages();
    }
    my @names = keys %package;

    # A stop has to be quick, so in a large program it tells only the package that it is in.
    @names = grep { $package{$_} } frame(0) ? frame(0)->{package} : ()
      if !$is_continuous && @names > $PACKAGES_AT_A_STOP;
    return join q{,}, map { _package( $_, $package{$_} ) } @names;
}

# This must come before any loop over $_, and before any pattern is matched.
sub _special_values {
    return [ '$_', topic() ], [ '$@', \$visit->{error} ], copy_captures();
}

sub _specials {
    my @found = @_;
    my @json  = map { [ $_->[0], record_target( scalar_json( $_->[1] ) ) ] } @found;
    splice @json, 2, 0, [ '$!', $errno_json{ $visit->{errno} } //= scalar_json( special_variable('$!') ) ];
    return join q{,}, map { qq({"name":"$_->[0]","scope":"SPECIAL","held":{"value":$_->[1]}}) } @json;
}

sub _cause {
    my ($stop) = @_;
    my @comparisons = $stop->{failure} ? ( $stop->{failure}, @{ $stop->{failure}{differences} } ) : ();
    record_target( ${$_} ) for $stop->{thrown} // (), map { ( $_->{got} // (), $_->{expected} // () ) } @comparisons;
    return join q{},
      map { qq(,"$_":) . encode_json( $stop->{$_} ) } grep { $stop->{$_} } qw(reason thrown catcher failure);
}

sub _snapshot {
    my ($stop)   = @_;
    my @specials = _special_values();
    my $is_whole = !( $is_continuous && is_recording() ) || $is_unfinished;
    %source        = %has_told_code = () if $is_unfinished;
    $is_unfinished = 1;
    $is_continuous = is_recording() ? 1 : 0;
    my ( $slots, $most_frames ) = @{ $LIMITS{$is_continuous} };
    if ($is_whole) {
        clear_values( $slots, $is_continuous );
        ( $passing_pins, @stack ) = ();
        %{$_} = () for values %package;
    }
    find_changes();
    my @sources;
    my $json = _frames( $most_frames, \@sources );
    $json .= ',"packages":[' . _packages() . '],"specials":[' . _specials(@specials) . ']';
    $json .= _cause($stop)                                                   if $stop;
    $json .= ',"status":' . ( $? & 0xFF )                                    if $stop    && $stop->{reason} eq 'END';
    $json .= ',"statement":' . statement_number( frame(0)->{inner}{oldcop} ) if frame(0) && frame(0)->{inner};
    my @short_lived = map { recall( $_->{memo} ) ? () : $_->{object} || () } @fresh;
    record_value( recall( $_->{memo} ) // next ) for splice @fresh;
    unpin($passing_pins);
    $passing_pins = take_pins();
    my ( $contents, $freed, $destroyed ) = take_changes();
    $destroyed = join q{,}, @short_lived, $destroyed || ();
    $json .=
      qq(,"contents":[$contents],"freed":[$freed],"destroyed":[$destroyed],"events":[) . join( q{,}, splice @events );
    $json .=
        '],"sources":['
      . join( q{,}, @sources )
      . qq(],"phase":"${^GLOBAL_PHASE}","eventsLeftOut":)
      . ( 0 + $events_left_out );
    $events_left_out = 0;
    clear_values()  if !$is_continuous;
    _await_return() if $is_continuous;
    flush_output();
    my $marked = mark_output();
    $is_unfinished = 0;
    return report(
        Recorded => \qq({"snapshot":{$json,"whole":"$is_whole","continuous":"$is_continuous","marked":"$marked"}}) );
}

sub _await_return {
    my $frame = activation_of( frame(0) // return );
    return if $frame->{kind} ne 'SUB';
    my $call = '"sub":' . json_string( location_of($frame)->{sub} ) . qq(,"context":"$frame->{context}");
    return follow_call( record => sub { _returning( $call, @_ ) } );
}

# Lets go of everything when statements are no longer recorded.
sub configure_recorder {
    set_bless_listener( \&_on_bless, is_recording() );
    return if is_recording() || !$is_continuous;
    $is_continuous = @events = @fresh = ();
    return clear_values();
}

sub _on_bless {
    my ($object) = @_;
    my ( undef, $file, $line ) = caller 1;
    return if !( $is_own{$file} // 1 );
    return enter_agent( sub { _blessed( $object, $file, $line ) } );
}

on_stop( \&_record_stop );

1;
