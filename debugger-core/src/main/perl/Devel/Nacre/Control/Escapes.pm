package Devel::Nacre::Control::Escapes;

# Decides which exceptions are news to the user: not those that a library keeps to itself, those that the
# user's code is waiting for, nor one that a framework throws again on its way out.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes    value_under
  Internals::Native    blessed weaken
  Internals::Stashes   ancestry lines_of
  Inspect::Catchers    is_own_frame
  Inspect::Frames      frame stack_height
);

# What frameworks throw in order to jump, when nothing has gone wrong.
my %IS_JUMP = map { $_ => 1 } qw(
  Catalyst::Exception::Detach Catalyst::Exception::Go HTML::Mason::Exception::Abort HTML::Mason::Exception::Decline
  Test::Builder::Exception
);

# Where an exception object keeps its text, or the exception that it wraps.
my @INNER_KEYS = qw(message msg error text exception previous_exception original_exception);

my $FRAMES_COMPARED = 200;
my $LONGEST_PATH    = 10;
my $PATHS_KEPT      = 2000;

# The exception that was last stopped at: a hash of marks, outer (the places of its callers), hook and is_new.
my $escaped;

# The paths of calls, from a throw outwards, that have been found to end in a catcher and to need no stop.
my %is_harmless;

sub is_kept_by_library {
    my ($route) = @_;
    return $route->{first} && !$route->{first}{is_own} && !$route->{leaves_own};
}

sub is_escaping {
    my ( $route, $thrown ) = @_;
    return 1 if !$route->{first};
    return !$route->{awaited_by} && !is_kept_by_library($route) && !_is_jump($thrown);
}

sub _is_jump {
    my ($thrown) = @_;
    my $class = blessed($thrown) // return 0;
    return value_under( $thrown, 0 ) =~ /\A(?:stop|return)\z/ if $class eq 'Template::Exception';
    return scalar grep { $IS_JUMP{$_} } ancestry($class);
}

# Called by the die hook, to spare a visit. Nothing when the throw is known to be harmless, and else its path at
# each length.
sub unknown_paths {
    my ( $path, @paths );
    for my $level ( 1 .. $LONGEST_PATH ) {
        return if $is_harmless{ $path .= _call_text( caller $level ) // last };
        push @paths, $path;
    }
    return \@paths;
}

# For a format, caller gives something that must not be copied in place of a name.
sub _call_text {    ## no critic (RequireArgUnpacking)
    return !@_ ? undef : ref \$_[3] eq 'FORMAT' ? "$_[1] $_[2]\0" : "$_[3] $_[1] $_[2]\0";
}

# Caller does not show a try block, so a path tells of one only by a line that is wholly inside it.
sub _is_told_by_path {
    my ($catcher) = @_;
    return $catcher->{kind} eq 'EVAL' || $catcher->{kind} eq 'HELPER' if $catcher->{kind} ne 'TRY';
    my $text = ( lines_of( $catcher->{frame}{file} ) // [] )->[ $catcher->{frame}{line} ];
    return length $text && $text !~ /\b(?:try|catch)\b/;
}

sub note_harmless {
    my ( $route, $paths ) = @_;
    my $catcher = is_kept_by_library($route) ? $route->{first} : $route->{awaited_by} // return;
    return            if !_is_told_by_path($catcher);
    %is_harmless = () if keys %is_harmless > $PATHS_KEPT;

    # Whose a frame is can depend on its own call too, which the main program has none of.
    my $frame = $catcher->{frame};
    $is_harmless{ $paths->[ $frame->{record} - ( $frame->{kind} eq 'MAIN' ) ] // return } = 1;
    return;
}

# What an exception can be known by when it is thrown again, perhaps inside another or with more text.
sub _marks {
    my ($thrown) = @_;
    my @parts    = ( $thrown, ref $thrown ? map { value_under( $thrown, $_ ) } @INNER_KEYS, 1 : () );
    return grep { length } map { ref ? sprintf '<%x>', $_ : s/\s+\z//r } @parts;
}

# The heights and places of the user's frames, innermost first.
sub _own_places {
    return map { [ stack_height() - $_->{record}, "$_->{file}:$_->{line}" ] }
      grep { is_own_frame($_) } map { frame($_) // () } 0 .. $FRAMES_COMPARED;
}

sub note_escape {
    my ($thrown) = @_;
    my ( undef, @outer ) = _own_places();
    $escaped = { marks => [ _marks($thrown) ], outer => { map { ( "@{$_}" => 1 ) } @outer }, is_new => 1 };
    return;
}

# Is given the program's own die hook, if any, before each throw goes on to it.
sub note_die_hook {
    my ($hook) = @_;
    return if !$escaped || _is_in_die_hook();
    $escaped->{hook} = delete $escaped->{is_new} ? $hook : undef;
    weaken( $escaped->{hook} ) if $escaped->{hook};
    return;
}

sub _is_in_die_hook {
    return $escaped->{hook} && B::CV::DEPTH( B::svref_2object( $escaped->{hook} ) );
}

# Whether this is, or has in it, the exception of the last stop.
sub has_escaped {
    my ($thrown) = @_;
    my $text     = join "\0", _marks($thrown);
    return $escaped && scalar grep { index( $text, $_ ) >= 0 } @{ $escaped->{marks} };
}

# Whether this is the exception of the last stop again: from the program's hook, or from further out on that stack.
sub is_rethrown {
    my ($thrown) = @_;
    return 0 if !$escaped;
    my @marks = _marks($thrown);
    if ( !_is_in_die_hook() ) {
        return 0 if !has_escaped($thrown);
        my ($place) = _own_places();
        return 0 if $place && !$escaped->{outer}{"@{$place}"};
        $escaped->{is_new} = 1;
    }
    my %seen;
    $escaped->{marks} = [ grep { !$seen{$_}++ } @marks, $escaped->{marks}[-1] // () ];
    return 1;
}

1;
