package Devel::Nacre::Record::RecordedFrames;

# The stack as a recording has it. Mostly only the innermost frame is new or has moved, and that is told from what
# is known of its activation and statement. Otherwise the frames are read, as far out as they may have changed.
# A recorded frame is a hash of
#   key         that of its context
#   height      how many levels caller has outside it
#   statement   the address of its statement, and "where", the same in words that caller has too
#   is_own      whether that is in the user's own code
#   call        the JSON that it was last told with, but for its variables
#   is_settled  whether its arguments are sure to stay as they were told, while its @_ does
#   pins, and those of Scopes

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts       call_of_key key_of_call
  Internals::Layout         %offset
  Internals::Memory         passed_arguments reference_to word_at
  Internals::Native         blessed
  Transport::Json           encode_json json_string
  Inspect::Arguments        argument_at arguments_of lasting_arguments
  Inspect::Frames           activation_of frame stack_height
  Inspect::Lexicals         args_seen_by reference_of variables_of
  Inspect::Locations        location_of shown_place
  Inspect::Sources          is_library is_typed
  Inspect::Stack            is_method_call
  Inspect::Text             readable
  Inspect::Values           scalar_json
  Record::Nodes             $KEY $NODE_AT %slot_with unpin
  Record::RecordedPackages  note_package note_source
  Record::RecordedValues    pin_variables record_target record_value take_pins
  Record::Scopes            $NOT_CAPTURED update_scope variable_head
);

my $MOST_ARGUMENTS = 100;
my @CONTEXTS       = qw(VOID VOID SCALAR LIST);

my ( @stack, %is_method );

sub forget_stack {
    @stack = ();
    return;
}

# For when a class may have got other parents.
sub forget_methods {
    %is_method = ();
    return;
}

sub _pop_to {
    my ($count) = @_;
    for my $frame ( splice @stack, $count ) {
        unpin( @{ $frame->{pins} // [] }, @{ $frame->{variable_pins} // [] } );
    }
    return;
}

sub _held {
    my ( $reference, $otherwise ) = @_;
    return '{"value":' . ( $reference // $otherwise ) . '}' if !ref $reference;
    my $address = record_value($reference);
    return $address ? qq({"address":$address}) : '{"value":' . record_target( scalar_json($reference) ) . '}';
}

sub _variable {
    my ($variable) = @_;
    return variable_head($variable) . '}' if $variable->{scope} eq 'OUR';
    return variable_head($variable) . ',"held":' . _held( scalar reference_of($variable), $NOT_CAPTURED ) . '}';
}

sub _arguments {
    my @arguments = @_;
    return '"arguments":[' . join( q{,}, map { _held( $_, '{"kind":"UNDEF"}' ) } @arguments ) . ']';
}

sub _frame {
    my ($frame) = @_;
    my $library = is_library( $frame->{file} );
    my $json =
      qq({"kind":"$frame->{kind}","context":"$frame->{context}","location":) . encode_json( location_of( $frame, 1 ) );
    $json .= ',"detail":' . json_string( readable( $frame->{detail} ) ) if defined $frame->{detail};
    $json .= ',"library":"1"'                                           if $library;
    if ( my ( $count, @arguments ) = arguments_of( $frame, $MOST_ARGUMENTS ) ) {
        my $shifted = $count - @{ args_seen_by($frame) };
        $json .= qq(,"called":"1","argumentCount":$count,"shifted":$shifted,) . _arguments(@arguments);
        $json .= ',"method":"1"' if is_method_call( $frame, $arguments[0] );
    }
    return "$json}"                   if $library && $frame->{index};
    note_package( $frame->{package} ) if !$library;
    note_source( ( shown_place($frame) )[0] );
    return $json . ',"variables":[' . join( q{,}, map { _variable($_) } variables_of($frame) ) . ']}';
}

sub _where {
    my ($frame) = @_;
    return join q{ }, @{$frame}{qw(line file sub)}, $frame->{inner} && $frame->{inner}{oldcop};
}

# A frame of the user's that is where it was last seen has been waiting for its call ever since, and so
# has every frame outside it. But an eval or "&name;" may have changed the @_ that it shares.
sub read_frames {
    my ($most) = @_;
    my ( @new, @json, $is_behind_args );
    my $kept = 0;
    while ( my $frame = frame( scalar @new ) ) {
        last if @new >= $most;
        my ( $height, $where ) = ( stack_height() - $frame->{record}, _where($frame) );
        _pop_to($#stack) while @stack && $stack[-1]{height} > $height;
        my $last = $stack[-1];
        if (   $is_behind_args
            && $last
            && $last->{height} == $height
            && $last->{where} eq $where
            && $last->{is_own}
            && defined $^S )
        {
            $kept = @stack;
            last;
        }
        $is_behind_args ||= $frame->{has_args};
        unshift @json, _frame($frame);
        unshift @new,
          {
            key       => key_of_call( $frame->{call} ),
            height    => $height,
            statement => $frame->{inner} && $frame->{inner}{oldcop},
            where     => $where,
            is_own    => !is_library( $frame->{file} ) && !is_typed( $frame->{file} ),
            pins      => take_pins(),
          };
    }
    _pop_to($kept);
    push @stack, @new;
    my $deeper = !$kept && frame( scalar @new ) ? ',"deeper":"1"' : q{};
    $stack[0]{deeper} = $deeper if @stack && !$kept;
    return qq("kept":$kept$deeper,"frames":[) . join( q{,}, @json ) . ']';
}

# The JSON of the same, given what Activations::locate returns and the address of $_. Nothing if they must be read.
sub follow_frames {
    my ( $activation, $statement, $key, $outer_key, $topic ) = @_;
    my $is_new   = delete $activation->{is_beginning};
    my $is_block = $key ne $activation->{key};
    return if $activation->{kind} eq 'EVAL' || !@stack || $stack[0]{deeper};
    return if $activation->{call} && !$activation->{args};
    my @passed = $activation->{args} ? _passed($activation) : ();
    my $passed = "@passed";
    my $before = $activation->{passed};
    $activation->{passed} = $passed;
    return if $is_block && ( $is_new || $passed ne $before );
    my $frame = _enter_frame( $activation, $key, $outer_key, $is_new ) or return;
    my $place = _place( $activation, $statement );
    $frame->{is_settled} = 1;
    my $call = $frame->{head} . ( $frame->{json} = $place->{json} );
    $call .= qq(,"code":$activation->{call}{cv}) if $place->{is_anonymous};
    $call .= '}';
    $call .= _call( $frame, $activation, $statement, $topic, @passed ) if @passed && !$is_block;
    my $scope = update_scope( $frame, $activation, $statement ) // return;
    @{$frame}{qw(statement where is_own)} = ( $statement->{address}, $place->{where}, 1 );
    my $json = qq("kept":$#stack,"top":{"line":$place->{line},$scope);
    return "$json}" if $call eq $frame->{call};
    $frame->{call} = $call;
    return qq($json,"call":$call}});
}

# The same where the last step was of this activation too, or of one that it called, and its @_ is as it was.
sub move_frame {
    my ( $activation, $statement, $key ) = @_;
    my $at = @stack > 1 && $stack[-1]{key} ne $key ? $#stack - 1 : $#stack;
    my ( $frame, $place ) = ( $stack[$at], $statement->{place} );
    return             if !$place || !$frame->{is_settled} || $frame->{key} ne $key || $place->{json} ne $frame->{json};
    return             if $frame->{first} && _is_method( $place->{sub}, $frame->{first} ) != $frame->{is_method};
    _pop_to( $at + 1 ) if $at < $#stack;
    my $scope = update_scope( $frame, $activation, $statement ) // return;
    @{$frame}{qw(statement where)} = ( $statement->{address}, $place->{where} );
    return qq("kept":$at,"top":{"line":$place->{line},$scope});
}

# Leaves the innermost frame on top of the stack, if those outside it are there already.
sub _enter_frame {
    my ( $activation, $key, $outer_key, $is_new ) = @_;
    my $at = $is_new ? -1 : $#stack;
    $at-- while $at >= 0 && $stack[$at]{key} ne $key;
    if ( $at >= 0 ) {
        _pop_to( $at + 1 ) if $at < $#stack;
        return $stack[$at] if $stack[$at]{head};
    }
    my $call = $key eq $activation->{key} ? $activation->{call} : call_of_key($key);
    my $height;
    if ( $at >= 0 ) {
        $height = $stack[$at]{height};
    }
    else {
        $at = $#stack;
        $at-- while $at >= 0 && $stack[$at]{key} ne $outer_key;
        return if $at < 0 || !$stack[$at]{is_own} || $stack[$at]{statement} != $call->{oldcop};
        $height = $stack[ $at++ ]{height} + 1;
    }
    _pop_to($at);
    my $kind    = $key eq $activation->{key} ? $activation->{kind} : 'EVAL_BLOCK';
    my $context = $CONTEXTS[ $call && $call->{gimme} & 3 ];
    return $stack[$at] =
      { key => $key, height => $height, head => qq({"kind":"$kind","context":"$context","location":) };
}

# Closures share their statements, but may have been given different names.
sub _place {
    my ( $activation, $statement ) = @_;
    my $name = $activation->{glob} //= word_at( word_at( ${ $activation->{cv} } ) + $offset{xcv_gv_u} );
    return $statement->{place} if $statement->{place} && $statement->{place}{name} == $name;
    my $frame    = frame(0);
    my $location = location_of( $frame, 1 );
    note_package( $frame->{package} );
    note_source( ( shown_place($frame) )[0] );
    return $statement->{place} = {
        name         => $name,
        line         => $location->{line},
        is_anonymous => $location->{code},
        json         => '{'
          . join( q{,},
            map  { qq("$_":) . json_string( $location->{$_} ) }
            grep { defined $location->{$_} } qw(file packageName sub) ),
        where => _where($frame),
        sub   => activation_of($frame)->{sub},
        label => json_string( $location->{sub} ),
    };
}

# How many arguments a call was given, how many of them it has shifted, and their addresses.
sub _passed {
    my ($activation) = @_;
    my $array = $activation->{array};
    my ( $count, @addresses ) = passed_arguments( $array, $MOST_ARGUMENTS );
    return ( $count, $count - $array->FILL - 1, @addresses );
}

sub _call {    ## no critic (ProhibitManyArgs)
    my ( $frame, $activation, $statement, $topic, $count, $shifted, @addresses ) = @_;
    my $lasting = $activation->{lasting} //= _evidence( $activation, $statement, $topic, \@addresses );
    my @doubted = grep { $lasting->{$_} ne '1' } @addresses;
    my $is_sure = !grep {
        my $evidence = $lasting->{$_};
        !$_
          || !$statement->{is_entry} && ( ref $evidence ? !_is_in_slot( $_, $evidence ) : !$evidence || $_ != $topic )
    } @doubted;
    if ( !$is_sure || "@addresses" ne $frame->{passed} || !defined $frame->{arguments} ) {
        my $old = $frame->{pins};
        _tell_arguments( $frame, $is_sure, @addresses );
        unpin( @{$old} ) if $old;
    }
    $frame->{is_settled} = !@doubted       && $frame->{passed} ne 'none';
    $frame->{is_method}  = $frame->{first} && _is_method( $statement->{place}{sub}, $frame->{first} );
    return qq(,"called":"1","argumentCount":$count,"shifted":$shifted,$frame->{arguments})
      . ( $frame->{is_method} ? ',"method":"1"' : q{} );
}

sub _is_in_slot {
    my ( $address, $slot ) = @_;
    my $now = $slot_with{$address};
    return $now && $now->[$NODE_AT] == $slot->[$NODE_AT] && $now->[$KEY] eq $slot->[$KEY];
}

sub _tell_arguments {
    my ( $frame, $is_sure, @addresses ) = @_;
    if ( $is_sure && !grep { !B::SV::REFCNT( \$_ ) } @addresses ) {
        my @nodes = pin_variables(@addresses);
        @{$frame}{qw(first pins passed)} = ( $addresses[0], \@nodes, "@addresses" );
        return $frame->{arguments} = '"arguments":[' . join( q{,}, map { qq({"address":$_}) } @addresses ) . ']'
          if !grep { !$_ } @nodes;
        unpin(@nodes);
    }

    # One that is told in place has to be told again.
    my ( undef, @arguments ) =
      $is_sure ? ( undef, map { argument_at($_) } @addresses ) : arguments_of( frame(0), $MOST_ARGUMENTS );
    $frame->{arguments} = _arguments(@arguments);
    @{$frame}{qw(first pins passed)} = ( ref $arguments[0] && $addresses[0], take_pins(), 'none' );
    return;
}

# By address, why an argument will be known to be there, by what is cheaper to see than a stop's evidence: 1 if it
# lasts as long as the call, or else the recorded slot that has it, or 'topic' while it is $_.
sub _evidence {
    my ( $activation, $statement, $topic, $addresses ) = @_;
    my $outer = $activation->{outer};
    my %found = map { $_ => 1 } lasting_arguments( $activation->{call}, $outer && $outer->{pad}, @{$addresses} );
    for my $address ( $statement->{is_entry} ? grep { !$found{$_} } @{$addresses} : () ) {
        $found{$address} =
          $outer && ( $outer->{lasting} // {} )->{$address} || $slot_with{$address} || $address == $topic && 'topic';
    }
    return \%found;
}

sub _is_method {
    my ( $sub, $address ) = @_;
    my $flags = B::SV::FLAGS( \$address );
    return 0 if !( $flags & ( B::SVf_ROK | B::SVf_POK | B::SVs_GMG ) );
    my $first = reference_to($address);
    my $class = $flags & B::SVs_GMG ? undef : $flags & B::SVf_ROK ? blessed( ${$first} ) // return 0 : undef;
    return $is_method{"$sub $class"} //= is_method_call( { sub => $sub }, $first ) if defined $class;
    return is_method_call( { sub => $sub }, $first );
}

1;
