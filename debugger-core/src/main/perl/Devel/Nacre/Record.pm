package Devel::Nacre::Record;

# Tells Nacre the state of the program at each stop, or at each statement of the user's own code, as
# a nacre.protocol.data.Snapshot. From one statement to the next it tells only what may have changed.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting Json::string Json::encode Requests::report Frames::frame Frames::height
  Frames::activation_of Frames::location_of Arguments::arguments_of Running::is_implicit Lexicals::variables_of
  Lexicals::reference_of Lexicals::args_seen_by Lexicals::special Values::scalar_json Values::tie_of
  Values::referent_json Sources::is_library Sources::lines_of Sources::shown Sources::edition Sources::readable
  Stashes::stash_of Slots::keys_of Mirror::follow Mirror::follow_target Mirror::take_pins
  Mirror::unpin WeakRefs::remember WeakRefs::recall
  Values::variable_json Symbols::symbol_json Handles::release Hooks::inside Memory::is_unchanged
);

my $EACH_STATEMENT     = 2;
my $MOST_VALUES        = 100;
my $PACKAGES_AT_A_STOP = 8;
my $MOST_EVENTS        = 200;

# How many slots and frames a snapshot has room for: of a statement, and of a stop alone.
my %ROOM = ( 1 => [ 40_000, 5000 ], 0 => [ 1500, 30 ] );

my ( $owner, $is_continuous, $is_unfinished, $last_edition, $passing_pins, $events_left_out );
my ( @stack, %package, %source, %is_own, %errno_json, @events, @fresh );

sub start {
    ( $owner, $package{main} ) = ( $$, {} );
    configure();
    return Devel::Nacre::Marks::start();
}

# Only the first process and thread are recorded.
sub is_on { return $setting{RECORD} == $EACH_STATEMENT && $owner == $$ && !$now{offspring} && !$now{gone} }

# Called by DB::DB. True when the statement is not the user's own.
sub is_passing {
    return !( $is_own{ ( caller 1 )[1] } // 1 );
}

sub _is_wanted {
    my ($frame) = @_;
    my $file = $frame->{file};
    %is_own = () if keys %is_own > 10_000;
    return 0 if !( $is_own{$file} //= !is_library($file) && !Devel::Nacre::Compile::is_typed($file) );
    return 0 if !$frame->{line} || $now{nesting} || $now{only_tracing};

    # Perl runs "use" as a BEGIN block that nobody wrote.
    return 0
      if $frame->{sub} =~ /::BEGIN\z/
      && ( lines_of($file) // [] )->[ $frame->{line} ] !~ /\bBEGIN\b|\A(?!.*\b(?:use|no)\s+\w)/;
    return !is_implicit($frame);
}

sub statement {
    return if !is_on() || !_is_wanted( frame(0) );
    _snapshot();
    return release();
}

sub stop {
    my ($stop) = @_;
    return if !$setting{RECORD} || $owner != $$ || $now{offspring};
    return _snapshot($stop);
}

# The last step, unless a stop is about to be that.
sub finish {
    _snapshot( { reason => 'END' } ) if is_on() && !$setting{STOP_AT_END};
    return release();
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
    return if !is_on();
    my $count = @values;
    splice @values, $MOST_VALUES if $count > $MOST_VALUES;
    _event(
        qq({"kind":"RETURNED",$call,"count":$count,"values":[) . join( q{,}, map { scalar_json($_) } @values ) . ']}',
        grep { ref && !Devel::Nacre::Mirror::is_bare($_) } map { tie_of($_) ? () : ${$_} } @values
    );
    return;
}

sub _blessed {
    my ( $object, $file, $line ) = @_;
    return if !is_on() || is_library($file);
    my $value = scalar_json( \$object );
    _event( '{"kind":"BLESSED","file":' . string( shown($file) ) . qq(,"line":$line,"values":[$value]}), $object );
    return release();
}

sub _held {
    my ( $reference, $otherwise ) = @_;
    return '{"value":' . ( $reference // $otherwise ) . '}' if !ref $reference;
    my $address = follow($reference);
    return $address ? qq({"address":$address}) : '{"value":' . follow_target( scalar_json($reference) ) . '}';
}

sub _variable {
    my ($variable) = @_;
    my $json = '{"name":' . string( $variable->{name} ) . qq(,"scope":"$variable->{scope}");
    $json .= ',"shadowed":"1"' if $variable->{shadowed};
    if ( $variable->{scope} eq 'OUR' ) {
        $package{ $variable->{home} } //= {};
        return $json . ',"home":' . string( $variable->{home} ) . '}';
    }
    my $held = _held( scalar reference_of($variable), '{"kind":"UNAVAILABLE","text":"not captured here"}' );
    return qq($json,"held":$held});
}

sub _frame {
    my ( $frame, $sources ) = @_;
    my $library = is_library( $frame->{file} );
    my $json =
      qq({"kind":"$frame->{kind}","context":"$frame->{context}","location":) . encode( location_of( $frame, 1 ) );
    $json .= ',"detail":' . string( readable( $frame->{detail} ) ) if defined $frame->{detail};
    $json .= ',"library":"1"'                                      if $library;
    if ( my ( $count, @arguments ) = arguments_of( $frame, $MOST_VALUES ) ) {
        my $shifted = $count - @{ args_seen_by($frame) };
        $json .= qq(,"called":"1","argumentCount":$count,"shifted":$shifted,"arguments":[)
          . join( q{,}, map { _held( $_, '{"kind":"UNDEF"}' ) } @arguments ) . ']';
        $json .= ',"method":"1"' if Devel::Nacre::Frames::_is_method( $frame, $arguments[0] );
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
    return if $source{$file} eq $state || $source{$file} eq @{$lines};
    $source{$file} = $state;
    $package{$_} //= {}
      for is_library($file) ? () : map { /\A\s*package\s+([\w:]+)/ } grep { defined } @{$lines}[ 1 .. $#{$lines} ];
    return eval { encode( Devel::Nacre::Sources::_read( { file => readable($file) } ) ) } // ();
}

# A frame of the user's that is where it was last seen has been waiting for its call ever since, and so
# has every frame outside it. But an eval or "&name;" may have changed the @_ that it shares.
sub _frames {
    my ( $most, $sources ) = @_;
    my ( @new, @json, $is_behind_args );
    my $kept = 0;
    while ( my $frame = frame( scalar @new ) ) {
        last if @new >= $most;
        my $height = height() - $frame->{record};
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
    return if $known->{print} && $known->{stash} == $stash && is_unchanged( $known->{print} ) && !_has_lost($known);
    my @names    = sort { $a cmp $b } grep { /\A(?:[^\W\d]\w*\z|[(])/ && !/\A(?:_|__ANON__|BEGIN)\z/ } keys_of($stash);
    my $followed = $known->{addresses} = [];
    my $tell     = sub {
        my ($reference) = @_;
        my $address = follow($reference)
          or return '"held":{"value":' . follow_target( variable_json($reference) ) . '}';
        push @{$followed}, $address;
        return qq("held":{"address":$address});
    };
    my @symbols = map { \symbol_json( $name, $stash, $_, $tell, \&follow_target ) } @names;
    unpin( $known->{pins} );
    @{$known}{qw(stash pins)} = ( 0 + $stash, take_pins() );
    $known->{print} = Devel::Nacre::Footprint::of_stash( $stash, map { \$stash->{$_} } @names ) if $is_continuous;
    my $order_of = Devel::Nacre::Stashes::code_named('mro::get_mro');
    my $is_c3    = $order_of && defined &{$order_of} && $order_of->($name) eq 'c3';
    my $file     = $name eq 'main' ? $0 : Devel::Nacre::Symbols::_defining_file( $name, $stash, \@names );
    return encode( { name => $name, file => $file && shown($file), c3 => $is_c3, symbols => \@symbols } );
}

sub _deleted_package {
    my ( $name, $known ) = @_;
    return if !$known->{stash};
    unpin( $known->{pins} );
    %{$known} = ();
    return encode( { name => $name, symbols => [] } );
}

# "local" in a loop frees a variable and makes another at the same address.
sub _has_lost {
    my ($known) = @_;
    return scalar grep { !Devel::Nacre::Mirror::has($_) } @{ $known->{addresses} };
}

sub _packages {
    if ( $is_continuous && $last_edition ne edition() && ${^GLOBAL_PHASE} ne 'START' ) {
        $last_edition = edition();
        delete $_->{print} for values %package;
        $package{$_} //= {} for Devel::Nacre::Symbols::own_packages();
    }
    my @names = keys %package;

    # A stop has to be quick, so in a large program it tells only the package that it is in.
    @names = grep { $package{$_} } frame(0) ? frame(0)->{package} : ()
      if !$is_continuous && @names > $PACKAGES_AT_A_STOP;
    return join q{,}, map { _package( $_, $package{$_} ) } @names;
}

# This must come before any loop over $_, and before any pattern is matched.
sub _special_values {
    my @found = ( [ '$_', Devel::Nacre::Memory::topic() ], [ '$@', \$now{scene}{error} ] );
    for my $group ( 1 .. $#+ ) {
        my $copy = do { no strict 'refs'; ${$group} };
        push @found, [ "\$$group", \$copy ];
    }
    return @found, Devel::Nacre::Captures::named_captures();
}

sub _specials {
    my @found = @_;
    my @json  = map { [ $_->[0], follow_target( scalar_json( $_->[1] ) ) ] } @found;
    splice @json, 2, 0, [ '$!', $errno_json{ $now{scene}{errno} } //= scalar_json( special('$!') ) ];
    return join q{,}, map { qq({"name":"$_->[0]","scope":"SPECIAL","held":{"value":$_->[1]}}) } @json;
}

sub _snapshot {
    my ($stop)   = @_;
    my @specials = _special_values();
    my $is_whole = !( $is_continuous && is_on() ) || $is_unfinished;
    %source        = () if $is_unfinished;
    $is_unfinished = 1;
    $is_continuous = is_on() ? 1 : 0;
    my ( $slots, $most_frames ) = @{ $ROOM{$is_continuous} };
    if ($is_whole) {
        Devel::Nacre::Mirror::clear( $slots, $is_continuous );
        ( $passing_pins, @stack ) = ();
        %{$_} = () for values %package;
    }
    Devel::Nacre::Mirror::compare();
    my @sources;
    my $json = _frames( $most_frames, \@sources );
    $json .= ',"packages":[' . _packages() . '],"specials":[' . _specials(@specials) . ']';
    $json .= qq(,"reason":"$stop->{reason}")                      if $stop;
    $json .= ',"thrown":' . follow_target( ${ $stop->{thrown} } ) if $stop && $stop->{thrown};
    my @short_lived = map { recall( $_->{memo} ) ? () : $_->{object} || () } @fresh;
    follow( recall( $_->{memo} ) // next ) for splice @fresh;
    unpin($passing_pins);
    $passing_pins = take_pins();
    my ( $contents, $freed, $destroyed ) = Devel::Nacre::Mirror::news();
    $destroyed = join q{,}, @short_lived, $destroyed || ();
    $json .=
      qq(,"contents":[$contents],"freed":[$freed],"destroyed":[$destroyed],"events":[) . join( q{,}, splice @events );
    $json .=
        '],"sources":['
      . join( q{,}, @sources )
      . qq(],"phase":"${^GLOBAL_PHASE}","eventsLeftOut":)
      . ( 0 + $events_left_out );
    $events_left_out = 0;
    Devel::Nacre::Mirror::clear() if !$is_continuous;
    _await_return()               if $is_continuous;
    Devel::Nacre::Stop::flush_output();
    my $marked = Devel::Nacre::Marks::mark();
    $is_unfinished = 0;
    return report(
        Recorded => \qq({"snapshot":{$json,"whole":"$is_whole","continuous":"$is_continuous","marked":"$marked"}}) );
}

sub _await_return {
    my $frame = activation_of( frame(0) // return );
    return if $frame->{kind} ne 'SUB';
    my $call = '"sub":' . string( location_of($frame)->{sub} ) . qq(,"context":"$frame->{context}");
    return Devel::Nacre::Calls::follow( record => sub { _returning( $call, @_ ) } );
}

# Lets go of everything when statements are no longer recorded.
sub configure {
    ( is_on() ? \&Devel::Nacre::Blessing::add_listener : \&Devel::Nacre::Blessing::remove_listener )->( \&on_bless );
    return if is_on() || !$is_continuous;
    $is_continuous = @events = @fresh = ();
    return Devel::Nacre::Mirror::clear();
}

sub on_bless {
    my ($object) = @_;
    my ( undef, $file, $line ) = caller 1;
    return if !( $is_own{$file} // 1 );
    return inside( sub { _blessed( $object, $file, $line ) } );
}

1;
