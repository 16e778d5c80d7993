package Devel::Nacre::Hooks;

# The ways in that perl takes: before a statement, after a file, and after a sub. "inside" is the
# one place that saves and restores the program's state.
#
# Typed Perl sees the program's $_ and captures. So on the way from here to a stop, no sub may be
# inside a loop over $_, or have matched a pattern.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting State::ask_attention Placing::%at Frames::frame Conditions::reached Conditions::is_false
  Requests::serve_mail Link::notify Stop::stop Sources::is_library
);

my ( $lone_watch, $watching, $recording, $tracing, $every_line, $by_line, $file_now, $line_now, $last_file );

# Elsewhere $^E is $!.
my $HAS_LAST_ERROR = $^O eq 'MSWin32';

# Runs the agent's work in the middle of the program. %facts start the scene.
#
# A sort block has stacks of its own. On the program's, the work could make perl move them, and XS code
# such as that of await keeps pointers into them across a call.
sub inside {
    my ( $work, %facts ) = @_;
    my $last_error = $HAS_LAST_ERROR && 0 + $^E;
    my $scene      = { error => $@, errno => 0 + $!, in_eval => $^S // 1, %facts };
    my $result;
    {
        local ( $@, $now{scene}, $now{busy}, $now{evaluating}, $now{stopped} ) = ( q{}, $scene, 1 );
        my $visit  = sub { _visit( $work, $facts{is_offline} ) };
        my @unused = sort { $result = Devel::Nacre::Compartments::working($visit); 0 } 1, 2;
    }
    ( $@, $! ) = @{$scene}{qw(error errno)};    ## no critic (RequireLocalizedPunctuationVars)
    $^E = $last_error if $HAS_LAST_ERROR;       ## no critic (RequireLocalizedPunctuationVars)
    Devel::Nacre::Handlers::rethrow( $scene->{exception} ) if exists $scene->{exception};
    return $result;
}

sub _visit {
    my ( $work, $is_offline ) = @_;
    my $result;
    my $done = eval {
        Devel::Nacre::Handlers::hold_back();
        return 1 if $is_offline ? $now{gone} : !Devel::Nacre::Lifetime::check_link();
        $result = $work->();

        # A request may compile Perl, and so overwrite PL_eval_start before perl has read it.
        serve_mail() while $now{mail} && !$now{gone} && !$now{scene}{is_compiling};
        1;
    };
    _note_error($@) if !$done;
    delete $now{scene}{frames};
    settle();
    Devel::Nacre::Link::await_receipt();
    if ( !eval { Devel::Nacre::Handlers::admit(); 1 } ) {
        _note_error($@);
        settle();
    }
    return $result;
}

# The program's exception takes it away from the statement that was about to run.
sub _note_error {
    my ($error) = @_;
    return _tell_fault( ref $error ? $error->{message} : $error ) if !Devel::Nacre::Handlers::is_programs($error);
    $now{scene}{exception} = $error;
    delete $now{to_leave};
    return Devel::Nacre::Step::look_again();
}

sub _tell_fault {
    my ($message) = @_;
    state %told;
    notify( Logged => { text => "The agent failed: $message" } ) if !$told{$message}++;

    # A step that cannot be followed must not run away.
    $now{pause} ||= 1 if Devel::Nacre::Step::is_active();
    Devel::Nacre::Step::abandon();
    return;
}

# Tells perl and DB::DB how much of the program the agent has to see from here on.
sub settle {
    my $in_library = Devel::Nacre::Step::is_in_library();
    my $closely =
         $now{pause}
      || $now{entry}
      || $now{due}
      || $now{after_do}
      || ( Devel::Nacre::Step::is_watching() && !$in_library );
    $watching   = Devel::Nacre::Watches::quick_test();
    $recording  = Devel::Nacre::Record::is_on();
    $every_line = Devel::Nacre::Step::is_active() || Devel::Nacre::Watches::is_seeking();
    $by_line    = $every_line                     || %at;
    $now{quick} = !$closely;
    $tracing    = $setting{TRACE_CALLS}                   && !$now{gone};
    $lone_watch = !( $by_line || $recording || $tracing ) && Devel::Nacre::Watches::plain_test();
    $DB::signal = $closely || $watching || $recording || $tracing || $in_library ? 2 : 0;
    ask_attention() if $now{mail};
    return;
}

# Runs typed Perl from a stop, in such a way that its statements come to the agent too.
sub nested {
    my ( $run, $manner ) = @_;
    local $now{nesting}      = $now{nesting} + ( $manner ne 'traced' );
    local $now{only_tracing} = $manner eq 'traced';
    local $now{to_leave};
    local $^D = $^D | 1 << 30;
    Devel::Nacre::Step::begin_nested() if $manner eq 'stepped';
    settle();
    {
        local $now{busy} = 0;
        $run->();
    }
    return;
}

# Called with the program's @_. True when nothing on this line needs a closer look.
sub is_quiet_line {
    my $here = $at{$file_now} && $at{$file_now}{$line_now};
    if ( $every_line && Devel::Nacre::Step::concerns( $file_now, $line_now ) ) {
        return if $here || !Devel::Nacre::Step::passes($file_now);
    }
    return   if $watching && Devel::Nacre::Watches::is_seeking_at( $file_now, $line_now );
    return 1 if !$here;
    return   if exists $main::{'Opcode::'} && Devel::Nacre::Compartments::is_in_force();
    my $args = B::svref_2object( \*_ )->AV;
    return @{$here} == 1 && !$watching && is_false( $here->[0], $args );
}

# Every statement of the line may be seen, and not only the armed one.
sub _breakpoints_here {
    my ($frame) = @_;
    my $lines   = $at{ $frame->{file} }      or return;
    my $here    = $lines->{ $frame->{line} } or return;
    my $inner   = $frame->{inner}            or return @{$here};
    my %seen;
    return grep {
        !$seen{$_}++ && grep { $_->{address} == $inner->{oldcop} }
          @{ $_->{spots} }
    } @{$here};
}

sub _note_file {
    my ($file) = @_;
    Devel::Nacre::Sources::note_loaded($file);
    Devel::Nacre::Breakpoints::file_loaded($file);
    Devel::Nacre::Step::note_file($file);
    Devel::Nacre::Workarounds::note_file($file);
    return;
}

sub _hits {
    my ( $frame, $stop ) = @_;
    my @due = @{ delete $now{due} // [] };
    for my $hit ( @due, map { +{ breakpoint => $_ } } _breakpoints_here($frame) ) {
        my $breakpoint = $hit->{breakpoint};
        if ( $breakpoint->{on_hit} ) {
            $breakpoint->{on_hit}->();
            next;
        }
        my ( $stops, $note ) = reached($breakpoint);
        next if !$stops;
        $stop->{reason} = !$breakpoint->{id} ? $stop->{reason} // 'STEP' : $hit->{reason}
          // ( $hit->{note} ? 'LOAD' : 'BREAKPOINT' );
        $stop->{note} //= $note // $hit->{note};
        push @{ $stop->{breakpoints} }, $breakpoint->{id} || ();
    }
    return;
}

sub _other_reason {
    my ($frame) = @_;
    my $stepped = Devel::Nacre::Step::concerns( @{$frame}{qw(file line)} ) && Devel::Nacre::Step::has_arrived();
    return
        $stepped                              ? 'STEP'
      : $now{pause}                           ? 'PAUSE'
      : $now{entry} && _is_entry($frame)      ? 'ENTRY'
      : $DB::single || $now{scene}{signalled} ? 'PROGRAM'
      :                                         undef;
}

# Not the INIT block of a library, nor the hidden statements of a -M switch.
sub _is_entry {
    my ($frame) = @_;
    return $frame->{line} > 0 && ( ${^GLOBAL_PHASE} eq 'RUN' || !is_library( $frame->{file} ) );
}

sub _statement {
    Devel::Nacre::Catch::take_hooks();
    serve_mail() if $now{mail};
    my $frame = frame(0);
    _note_file( $frame->{file} ) if Devel::Nacre::DoFiles::has_arrived($frame);
    Devel::Nacre::Calls::note_statement();
    Devel::Nacre::Trace::call() if $tracing;
    my %stop = ( changes => [ Devel::Nacre::Watches::changes() ] );
    _hits( $frame, \%stop ) if !$now{only_tracing};
    $stop{reason} //= @{ $stop{changes} } ? 'WATCH' : _other_reason($frame);
    Devel::Nacre::Record::statement() if $recording && !$stop{reason};
    if    ( $stop{reason} && !$now{only_tracing} ) { stop( \%stop ) }
    elsif ($DB::trace)                             { Devel::Nacre::Trace::statement() }
    Devel::Nacre::Trace::note_statement() if $tracing;
    Devel::Nacre::Calls::await_return();
    return;
}

sub _sub_compiled {
    my ($name) = @_;
    Devel::Nacre::Workarounds::note_sub($name);
    my $file = substr $DB::sub{$name}, 0, rindex $DB::sub{$name}, q{:};
    if ( $file ne $last_file ) {
        local $!;
        $last_file = $file;
        Devel::Nacre::Sources::note_origin($file);
        Devel::Nacre::Blessing::note_file($file);
    }
    Devel::Nacre::Templates::note_begin($file) if substr( $name, -7 ) eq '::BEGIN';
    return 0 if !$now{placing} || $now{busy} || !Devel::Nacre::Breakpoints::concern( $name, $file );
    inside( sub { Devel::Nacre::Breakpoints::sub_compiled($name) }, is_compiling => 1 );
    return 0;
}

# Perl asks this hash about each sub that it compiles, but only while the hash has a key.
sub start {
    $DB::postponed{q{}} = 1;
    tie %DB::postponed, __PACKAGE__;
    return;
}

sub finish {
    untie %DB::postponed;
    return;
}

package DB;    ## no critic (ProhibitMultiplePackages)

## no critic (RequireArgUnpacking, ProtectPrivateSubs)
sub Devel::Nacre::Hooks::TIEHASH { return bless [], $_[0] }
sub Devel::Nacre::Hooks::EXISTS  { return Devel::Nacre::Hooks::_sub_compiled( $_[1] ) }
sub Devel::Nacre::Hooks::FETCH   { return }
sub Devel::Nacre::Hooks::STORE   { return }
sub Devel::Nacre::Hooks::DELETE  { return }

sub postponed {
    my $file = ${ *{ $_[0] }{SCALAR} };
    Devel::Nacre::Workarounds::note_sub(q{});
    return if $Devel::Nacre::State::now{gone} || Devel::Nacre::State::is_agent_file($file);
    Devel::Nacre::Hooks::inside(
        sub { Devel::Nacre::Hooks::_note_file($file) },
        is_compiling => 1,
        is_offline   => !$Devel::Nacre::State::now{placing}
    );
    return;
}

sub DB {
    return
         if $lone_watch
      && $Devel::Nacre::State::now{quick}
      && !( $DB::single || $DB::trace || $DB::signal & 1 )
      && &{$lone_watch};
    return if $Devel::Nacre::State::now{busy};
    if (   $Devel::Nacre::State::now{quick}
        && !( $DB::single || $DB::trace || $DB::signal & 1 )
        && ( !$recording || &Devel::Nacre::Record::is_passing )
        && ( !$tracing   || &Devel::Nacre::Trace::is_passing )
        && ( !$watching  || &{$watching} || &Devel::Nacre::Watches::are_still ) )
    {
        return if !$by_line;
        return if !$every_line && !$Devel::Nacre::Placing::on_number{ (caller)[2] };
        ( undef, $file_now, $line_now ) = caller;
        return if &Devel::Nacre::Hooks::is_quiet_line;
    }
    return if Devel::Nacre::State::is_agent_file( (caller)[1] );
    Devel::Nacre::Hooks::inside( \&Devel::Nacre::Hooks::_statement, signalled => $DB::signal & 1, is_statement => 1 );
    goto &Devel::Nacre::Temporaries::hand_over if $Devel::Nacre::State::now{to_leave};
    return;
}

1;
