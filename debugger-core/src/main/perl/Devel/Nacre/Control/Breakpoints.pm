package Devel::Nacre::Control::Breakpoints;

# The breakpoints, and what becomes of them as perl compiles files and subs. Each is a hash of id,
# rule (as in nacre.protocol.data.BreakpointRule), hits, spots, problem, follows, early and passed.
# There may be many thousands, so nothing that happens for one of them looks at all the others.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Stashes        lines_of noted_place
  Internals::Visit          $is_stopped
  Transport::Link           notify
  Transport::Requests       register
  Transport::Target         $is_look_only
  Inspect::Frames           frame
  Inspect::NamedSubs        binding_of forget_compiled_subs
  Inspect::Sources          file_matcher is_virtual line_directives note_compiling shown_name
  Inspect::Statements       forget_statements
  Inspect::TemplateToolkit  must_wait
  Inspect::Templates        is_mojo
  Inspect::Text             readable
  Control::ClassBuilders    on_method_installed watch_class_builders
  Control::DoFiles          $is_expecting_code arm_operators_in note_begin_block on_eval_begun on_file_in_compartment
  Control::DoFiles          watch_operators
  Control::Pending          add_due_hit call_at_next_statement
  Control::Placement        add_spot is_use_line note_compiled place_breakpoint place_in_begin place_in_file
  Control::Placement        place_after_reload place_on_note remove_spots
  Control::SubInstalls      arm_installs_in await_sub_name on_sub_installed stop_awaiting_name
);

my $RUN_TO   = 0;
my %IS_PLACE = map { $_ => 1 } qw(LINE SUB CODE COMPILE LOAD);

# Whether any breakpoint is in a file or on a sub, so that what perl compiles may matter.
our $is_placing;

my @listeners;

# By id: all of them, those of each kind, and those that Nacre may have to be told about.
my ( %breakpoint, %by_kind, %changed );

# Those on subs by the sub's name and id, and those that have not found their sub by id.
my ( %on_sub, %without_sub );

# Those on a name that no "sub NAME" has declared, and that may therefore be given to another sub, by id.
my %following;

# Those in files, by the name that the user gave: a hash of matches, and of lines, by line and id.
my %in_file;

# The names that may turn out to be those of "do FILE", or of a #line in a string eval, by operator.
my %awaited = ( dofile => {}, entereval => {} );

# For the file being compiled, the entries of %in_file that mean it, and how far it has been placed.
my ( %entries_by_file, %placed_to );

# The sub is called when breakpoints on an event, such as die or bless, have been set or removed.
sub on_event_breakpoints_changed {
    my ($listener) = @_;
    push @listeners, $listener;
    return;
}

sub breakpoints_of {
    my (@kinds) = @_;
    return map { _in_order( values %{ $by_kind{$_} // {} } ) } @kinds;
}

sub _in_order {
    my (@breakpoints) = @_;
    @breakpoints = sort { $a->{id} <=> $b->{id} } @breakpoints;
    return @breakpoints;
}

sub _first_spot {
    my ($breakpoint) = @_;
    return $breakpoint->{spots}[0] // $breakpoint->{passed};
}

sub _placement {
    my ($breakpoint) = @_;
    my $spot = _first_spot($breakpoint);
    return {
        %{$breakpoint}{qw(id hits problem spent)},
        $spot
        ? (
            file => shown_name( $spot->{shown_file} // $spot->{file} ),
            line => $spot->{template_line} // $spot->{shown_line} // $spot->{line}
          )
        : ()
    };
}

sub _summary {
    my ($breakpoint) = @_;
    return join q{ }, @{$breakpoint}{qw(hits problem spent)},
      @{ _first_spot($breakpoint) // {} }{qw(file line template_line shown_line)};
}

# Whoever changes the hits, spots or problem of breakpoints passes them through here.
sub note_change {
    my (@breakpoints) = @_;
    $changed{ $_->{id} } = 1 for @breakpoints;
    return @breakpoints;
}

sub report_placements {
    my @ids = grep { $_ != $RUN_TO } keys %changed;

    # Unlike emptying it, this gives up its buckets, which "keys" would pass over at every stop.
    undef %changed;
    for my $breakpoint ( _in_order( map { $breakpoint{$_} // () } @ids ) ) {
        my $summary = _summary($breakpoint);
        next if $summary eq $breakpoint->{reported};
        $breakpoint->{reported} = $summary;
        notify( Placed => { placement => _placement($breakpoint) } );
        _remove( $breakpoint->{id} ) if $breakpoint->{spent};
    }
    return;
}

sub _enter {
    my ($breakpoint) = @_;
    my ( $id, $kind, $name, $line ) = ( $breakpoint->{id}, @{ $breakpoint->{rule}{site} }{qw(kind name line)} );
    $breakpoint{$id}    = $by_kind{$kind}{$id} = $breakpoint;
    $on_sub{$name}{$id} = $breakpoint if $kind eq 'SUB' || $kind eq 'COMPILE';
    $following{$id}     = $breakpoint if defined $breakpoint->{follows};
    if ( $kind eq 'SUB' && _is_pending($breakpoint) ) {
        $without_sub{$id} = $breakpoint;
        await_sub_name($name);
    }
    return if $kind ne 'LINE' && $kind ne 'LOAD';
    if ( !$in_file{$name} ) {
        my $matches = file_matcher($name);
        $in_file{$name}  = { name => $name, matches => $matches };
        %entries_by_file = ();
        $_->{$name}      = 1 for $name =~ /[.]pm\z|\A[(]|\A-e\z/ || $matches->( $0, 1 ) ? () : values %awaited;
    }
    $in_file{$name}{lines}{ $kind eq 'LINE' ? $line : 'load' }{$id} = $breakpoint;
    delete $awaited{entereval}{$name} if grep { !is_virtual( $_->{file} ) } @{ $breakpoint->{spots} };
    return;
}

sub _drop {
    my ($breakpoint) = @_;
    my ( $id, $kind, $name, $line ) = ( $breakpoint->{id}, @{ $breakpoint->{rule}{site} }{qw(kind name line)} );
    remove_spots($breakpoint);
    delete $_->{$id} for \%breakpoint, $by_kind{$kind}, \%without_sub, \%following;
    _delete_under( \%on_sub, $name, $id );
    stop_awaiting_name($name) if !$on_sub{$name};
    return                    if $kind ne 'LINE' && $kind ne 'LOAD';
    _delete_under( $in_file{$name}{lines}, $kind eq 'LINE' ? $line : 'load', $id );
    return if %{ $in_file{$name}{lines} };
    delete $_->{$name} for \%in_file, values %awaited;
    %entries_by_file = ();
    return;
}

sub _delete_under {
    my ( $hash, $key, $id ) = @_;
    delete $hash->{$key}{$id};
    delete $hash->{$key} if !%{ $hash->{$key} };
    return;
}

# Tells the other parts what is wanted of them, now that breakpoints of these kinds have changed.
sub _propagate {
    my (@kinds) = @_;
    $is_placing = %in_file || %on_sub ? 1 : 0;
    watch_operators( grep { %{ $awaited{$_} } } sort keys %awaited );
    watch_class_builders( scalar %following );
    return if !grep { !$IS_PLACE{$_} } @kinds;
    for my $listener (@listeners) { $listener->() }
    return;
}

sub _site_of {
    my ($breakpoint) = @_;
    return join q{ }, @{ $breakpoint->{rule}{site} }{qw(kind name line)};
}

sub _set {
    my ( $id, $rule ) = @_;
    my $old = $breakpoint{$id};
    my $new = { id => $id, rule => $rule, hits => $old ? $old->{hits} : 0, spots => [] };
    if ( $old && $rule->{site}{kind} eq 'CODE' ) {
        add_spot( $new, $_ ) for @{ $old->{spots} };
    }
    @{$new}{qw(early passed)} = @{$old}{qw(early passed)} if $old && _site_of($old) eq _site_of($new);
    place_breakpoint( $new, 1 )                           if !_first_spot($new);
    _drop($old)                                           if $old;
    _enter($new);
    $new->{reported} = _summary($new);
    _propagate( map { $_->{rule}{site}{kind} } $new, $old // () );
    return $new;
}

sub _remove {
    my (@ids) = @_;
    my @removed = map { $breakpoint{$_} // () } @ids or return;
    _drop($_) for @removed;
    return _propagate( map { $_->{rule}{site}{kind} } @removed );
}

sub breakpoint_ids { return keys %breakpoint }

sub remove_breakpoints { return _remove( keys %breakpoint ) }

# Returns why the place cannot be run to, or nothing.
sub run_to {
    my ($site) = @_;
    return _set( $RUN_TO, { site => $site, enabled => 1 } )->{problem};
}

sub end_run_to { return _remove($RUN_TO) }

sub _is_pending {
    my ($breakpoint) = @_;
    return !_first_spot($breakpoint) && !$breakpoint->{problem};
}

# A sub that is put into a glob is announced by nothing, so pending ones are tried now and then.
sub retry_pending {
    my (@kinds) = @_;
    forget_statements();
    forget_compiled_subs();
    place_breakpoint($_)
      for note_change( grep { _is_pending($_) } map { $_ eq 'SUB' ? values %without_sub : breakpoints_of($_) } @kinds );
    return _follow_names();
}

# After a reload, for those on subs. Nacre moves those on lines, and sets them again.
sub place_again_in {
    my ( $file, $successor_of ) = @_;
    forget_compiled_subs();
    for my $breakpoint ( breakpoints_of(qw(SUB CODE)) ) {
        place_after_reload( note_change($breakpoint), $successor_of )
          if grep { $_->{file} eq $file } @{ $breakpoint->{spots} };
    }
    return retry_pending('SUB');
}

# Places those again whose name has come to mean another sub.
sub _follow_names {
    for my $breakpoint ( _in_order( values %following ) ) {
        next
          if !defined $breakpoint->{follows} || $breakpoint->{follows} eq binding_of( $breakpoint->{rule}{site}{name} );
        forget_compiled_subs();
        place_breakpoint( note_change($breakpoint) );
    }
    delete @following{ grep { !defined $following{$_}{follows} } keys %following };
    watch_class_builders(0) if !%following;
    for my $found ( grep { !_is_pending($_) } values %without_sub ) {
        delete $without_sub{ $found->{id} };
        stop_awaiting_name( $found->{rule}{site}{name} );
    }
    return report_placements();
}

sub _stop_next {
    my ( $breakpoint, $note ) = @_;
    add_due_hit( breakpoint => $breakpoint, note => $note ) if $breakpoint->{rule}{enabled};
    return;
}

# The entries of %in_file whose name means this file.
sub _entries_for {
    my ($file) = @_;
    %entries_by_file = ( $file => [ grep { $_->{matches}->( $file, 1 ) } values %in_file ] )
      if !$entries_by_file{$file};
    return @{ $entries_by_file{$file} };
}

# Places all that belong in a file that has just been compiled, and returns them.
sub _place_all_in {
    my ($file) = @_;
    delete $placed_to{$file};
    my @all = _in_order( map { values %{$_} } map { values %{ $_->{lines} } } _entries_for($file) );
    for my $breakpoint ( note_change(@all) ) {
        if ( $breakpoint->{rule}{site}{kind} eq 'LINE' ) { place_in_file( $breakpoint, $file ) }
        else { _stop_next( $breakpoint, q{'} . readable($file) . q{' loaded...} ) }
    }
    return @all;
}

sub place_in_loaded_file {
    my ($file) = @_;
    note_compiled($file);
    %entries_by_file = ();
    delete $awaited{entereval}{ $_->{name} } for is_virtual($file) ? () : _entries_for($file);

    # The first statement of "do FILE" may lie after a #line.
    my @texts = %{ $awaited{entereval} } ? map { join q{}, @{ lines_of($_) // [] } } $file, _file_done() : ();
    for my $each ( $file, grep { $_ ne $file } line_directives(@texts) ) {
        if ( is_virtual($each) && _entries_for($each) && must_wait() ) {
            call_at_next_statement( sub { _place_generated($each) } );
        }
        else { _place_all_in($each) }
    }
    _propagate();
    arm_operators_in($file);
    arm_installs_in($file);
    return retry_pending('SUB');
}

# Perl keeps the lines of such a file in the compartment's own main::, and reports nothing of it.
sub _refuse_in_compartment {
    my ($file) = @_;
    for my $entry ( _entries_for($file) ) {
        $_->{problem} = "'$entry->{name}' is run in a Safe compartment, where its lines cannot take a breakpoint."
          for note_change( grep { _is_pending($_) } map { values %{$_} } values %{ $entry->{lines} } );
    }
    return report_placements();
}

sub _file_done {
    my $frame = frame(0);
    return $frame && $frame->{kind} eq 'REQUIRE' ? grep { !ref } $INC{ $frame->{detail} } // () : ();
}

# Called before the first statement of a string eval that has been watched for.
sub _place_in_eval {
    my ($text) = @_;
    %entries_by_file = ();
    my @files = grep { _entries_for($_) } line_directives($text) or return;
    return _place_generated(@files);
}

sub _place_generated {
    my (@files) = @_;
    note_compiling();
    my @placed = map { _place_all_in($_) } @files;

    # A template's blocks may be in evals yet to come, so it is too soon to say that one has moved.
    return if grep { _placement($_)->{line} != $_->{rule}{site}{line} } @placed;
    return report_placements();
}

# The quick test of whether a sub that has been compiled matters.
sub concerns_breakpoints {
    my ( $name, $file ) = @_;
    return 1 if $is_expecting_code || $on_sub{ readable($name) };
    local $!;
    return scalar _entries_for($file);
}

# Where a BEGIN sub starts, and whether it is a block and not a "use". Perl notes the line of the brace.
sub _begin_line {
    my ( $file, $noted ) = @_;
    my $lines = lines_of($file) // [];
    return ( $noted - 1, 1 ) if $noted > 1 && $lines->[ $noted - 1 ] =~ /\A\s*BEGIN\s*\z/;
    return ( $noted,     scalar $lines->[$noted] =~ /\bBEGIN\s*[{]/ );
}

# This comes before the end of the file, and so in time for a BEGIN block and what that calls.
sub place_in_compiled_sub {
    my ($name) = @_;
    my ( $file, $first, $end ) = noted_place($name) or return;
    note_begin_block($name) if $name =~ /::BEGIN\z/;
    my @meant = is_mojo($file) ? () : _entries_for($file);
    my ( $begin, $is_block ) = @meant && $name =~ /::BEGIN\z/ ? _begin_line( $file, $first ) : ();
    if ( @meant && ( $name =~ /::BEGIN\z/ || $file =~ /\A[(]eval / ) ) {
        $first = $placed_to{$file} <= $first ? $placed_to{$file} // 1 : 1;
        $placed_to{$file} = $end;
    }
    for my $line ( @meant ? $first .. $end : () ) {
        my @here = map { values %{ $_->{lines}{$line} // {} } } @meant or next;
        next if is_use_line( $file, $line );
        for my $breakpoint ( note_change( _in_order(@here) ) ) {
            if ( $begin && $line >= $begin ) { place_in_begin( $breakpoint, $file, $is_block ? $end : $line ) }
            else                             { place_on_note( $breakpoint, $file ) }
        }
    }
    for my $breakpoint ( note_change( _in_order( values %{ $on_sub{ readable($name) } // {} } ) ) ) {
        if   ( $breakpoint->{rule}{site}{kind} eq 'SUB' ) { place_breakpoint($breakpoint) }
        else                                              { _stop_next( $breakpoint, undef ) }
    }
    return report_placements();
}

on_sub_installed( sub { retry_pending('SUB') } );
on_method_installed( \&_follow_names );
on_eval_begun( \&_place_in_eval );
on_file_in_compartment( \&_refuse_in_compartment );

sub _set_if_possible {
    my ($request) = @_;
    return _placement( _set( @{$request}{qw(id rule)} ) ) if !$is_look_only;

    # Those that come with the attach are not refused one by one: Nacre says once that nothing can stop.
    return { id => $request->{id}, hits => 0 } if !$is_stopped;
    return {
        id      => $request->{id},
        hits    => 0,
        problem => 'The program was started without -d, so it cannot be stopped there.'
    };
}

register(
    SetBreakpoint   => \&_set_if_possible,
    ClearBreakpoint => sub { _remove( $_[0]{id} ); return },
);

1;
