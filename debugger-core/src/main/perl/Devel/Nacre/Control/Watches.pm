package Devel::Nacre::Control::Watches;

# Expressions that stop the program when their value changes.
#
# A watch is tied to the places in the pads that its variables have, so it means the same in every
# frame and keeps no value alive. A variable that is not in scope yet is looked for at each new line.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  $has_compartment_copies is_in_compartment share_with_compartments
  Internals::Native        weaken
  Internals::OwnCode       run_own_source
  Internals::Visit         $is_busy $is_stopped $visit
  Transport::Requests      fail register
  Transport::SignalMask    with_signals_unblocked
  Inspect::Compile         $typed_args $typed_error compile tidy_message
  Inspect::Frames          frame
  Inspect::Lexicals        args_seen_by variables_of
  Inspect::Declared        prompt_variable_in
  Inspect::Text            readable
  Inspect::VariablePaths   lexical_named parse_path qualify_in
  Control::Conditions      run_rule
  Control::Pending         $due_hits
);

my $LONGEST_SHOWN = 1000;

# What the value of a watch starts with when it died.
my $DIED = "\0died: ";

# Where it is built in, it is an operator.
my $REFTYPE = $] >= 5.036 ? 'builtin::reftype' : 'Devel::Nacre::Internals::Native::reftype';

my ( @watches, @changes );

# Whether any watch is still looking for a variable.
sub is_watch_unbound {
    return scalar grep { $_->{missing} } @watches;
}

# The test of a lone watch on a plain path, which can be called at any time.
sub lone_watch_test {
    return @watches == 1 && $watches[0]{is_unchanged};
}

# Nothing without watches. Otherwise a sub which, when it is true, says that none has changed.
sub watch_test {
    return lone_watch_test() || @watches && \&are_watches_unchanged;
}

sub may_bind_watch_at {
    my ( $file, $line ) = @_;
    return grep { $_->{missing} && !$_->{tried}{"$file:$line"} } @watches;
}

# The names of the variables that it uses and that could be lexical, as they would be declared.
sub _wanted {
    my ($perl) = @_;
    my %name;
    while ( $perl =~ /([\$\@%])(\#?)([[:alpha:]_]\w*)(?![\w:])([\[{]?)/g ) {
        my ( $sigil, $is_last, $word, $bracket ) = ( $1, $2, $3, $4 );
        my $is_deref = $-[0] > 0 && substr( $perl, $-[0] - 1, 1 ) =~ /[\$\@%]/;
        next if $word =~ /\A(?:_|a|b|ENV|INC|ARGV|SIG)\z/;
        $name{ ( $is_deref ? q{$} : $bracket eq '{' ? q{%} : $bracket || $is_last ? q{@} : $sigil ) . $word } = 1;
    }
    return keys %name;
}

sub _missing_in {
    my ( $watch, $frame ) = @_;
    my %visible = map { $_->{name} => 1 } grep { $_->{pad} || $_->{scope} eq 'OUR' } $frame ? variables_of($frame) : ();
    return scalar grep { !$visible{$_} } _wanted( $watch->{perl} );
}

# Returns perl's message when the expression does not compile.
sub _bind {
    my ( $watch, $frame ) = @_;
    my $path = parse_path( $watch->{perl} );
    my ( $read, $is_unchanged ) =
      $path && $watch->{perl} =~ /\A\s*\$[\w:]/ && !prompt_variable_in( $frame, $path->{variable} )
      ? _path_readers( $path, $frame, \$watch->{value} )
      : _reader( $watch, $frame );
    return readable( tidy_message($@) ) if !$read;
    @{$watch}{qw(read is_unchanged missing tried)} = ( $read, $is_unchanged, _missing_in( $watch, $frame ), {} );
    return;
}

# Gives the values as text, or undef.
sub _reader {
    my ( $watch, $frame ) = @_;
    my $compiled = compile( $frame, $watch->{perl} ) or return;
    my @places   = map { [ $_->[0], @{ $_->[1] }{qw(pad index)} ] } grep { $_->[1]{pad} } @{ $compiled->{bindings} };
    my @prompts  = map { [ @{$_} ] } grep { $_->[1]{is_prompts} } @{ $compiled->{bindings} };
    weaken( $_->[1] ) for @places;
    $#{$_} = 0 for @{ $compiled->{bindings} };
    return sub {
        *{ $_->[0] } = \$_->[1][ $_->[2] ]    for grep { $_->[1] } @places;
        *{ $_->[0] } = $_->[1]{field} // next for @prompts;
        local $typed_args  = B::svref_2object( \*_ )->AV->object_2svref;
        local $typed_error = $@;
        local $is_busy     = 1;
        my ( $errno, $text ) = 0 + $!;
        local $@;
        my $error = run_rule( $compiled,
            sub { my @values = $_[0]->(); $text = join q{', '}, @values if @values > 1 || defined $values[0] } );
        $! = $errno;    ## no critic (RequireLocalizedPunctuationVars)
        return defined $error ? $DIED . $error =~ s/\s+\z//r : $text;
    };
}

# A plain path is read by code written for it, which creates nothing and calls nothing.
# The second sub that this returns is true when the path still leads to the same defined value. It runs
# before every statement, so it is one expression, with as few operations as will do.
sub _path_readers {
    my ( $path, $frame, $known ) = @_;
    my $variable = lexical_named( $frame, $path->{variable} );
    my ( $pad, $index )        = $variable && $variable->{scope} ne 'OUR' ? @{$variable}{qw(pad index)} : ();
    my ( $package, $spelling ) = qualify_in( $frame, $path->{variable} );
    my $is_whole = $spelling !~ /\A\$/;
    my ( $scalar, @tests ) =
       !$pad      ? ( '$$at', '( $at = Devel::Nacre::Internals::Stashes::package_variable( $package, $spelling ) )' )
      : $is_whole ? ( undef,  "\$pad && ( \$at = \\\$pad->[$index] )" )
      :             ( "\$pad->[$index]", '$pad' );
    my @steps = @{ $path->{steps} };
    for my $step ( 0 .. $#steps ) {
        my $type = $steps[$step][0];
        my ( $sigil, $part ) = $type eq 'HASH' ? ( q{%}, "{\$key$step}" ) : ( q{@}, "[\$key$step]" );
        push @tests, "!tied($scalar)", "$REFTYPE( \$at = $scalar ) eq '$type'" if $step || !$is_whole;
        push @tests, "!tied($sigil\$at)", "exists \$at->$part", "( \$at = \\( ( \$at->$part )[0] ) )";
        $scalar = '$$at';
    }
    my $leads = join ' && ', @tests, "!tied($scalar)";
    my $keys  = join q{},    map { ", \$key$_" } 0 .. $#steps;
    my $make  = run_own_source( <<~"PERL" );
        BEGIN { Devel::Nacre::Pragma->import }
        sub {
            my ( \$known, \$pad, \$package, \$spelling$keys ) = \@_;
            Devel::Nacre::Internals::Native::weaken(\$pad) if \$pad;
            sub { my \$at; $leads ? $scalar : undef },
            sub { my \$at; $leads && ( \$at = $scalar // return ) eq ( \$\$known // return ) }
        }
        PERL
    return $make->( $known, $pad, $package, $spelling, map { $_->[1] } @steps );
}

# True when nothing has changed. It is called with the program's @_, before every statement.
sub are_watches_unchanged {
    return 0
      if @changes || !$has_compartment_copies && exists $main::{'Opcode::'} && is_in_compartment();
    for my $watch (@watches) {
        my $value = &{ $watch->{read} };
        next if defined $value ? defined $watch->{value} && $value eq $watch->{value} : !defined $watch->{value};
        push @changes, { id => $watch->{id}, before => _shown( $watch->{value} ), after => _shown($value) };
        $watch->{value} = defined $value ? "$value" : undef;
    }
    return !@changes && !$due_hits;
}

sub _shown {
    my ($value) = @_;
    return 'undef'                                         if !defined $value;
    return '(' . substr( $value, 1, $LONGEST_SHOWN ) . ')' if rindex( $value, $DIED, 0 ) == 0;
    return q{'} . readable( substr $value, 0, $LONGEST_SHOWN ) . ( length $value > $LONGEST_SHOWN ? q{'...} : q{'} );
}

sub _with_program_state {
    my ($work) = @_;
    local $@ = $visit->{error};
    *_ = args_seen_by( frame(0) );    ## no critic (RequireLocalizedPunctuationVars)
    return &{$work};
}

# The changes since the last call.
sub watch_changes {
    return if !@watches;
    for my $watch ( grep { $_->{missing} } @watches ) {
        my $frame = frame(0);
        next                    if $watch->{tried}{"$frame->{file}:$frame->{line}"}++;
        _bind( $watch, $frame ) if _missing_in( $watch, $frame ) < $watch->{missing};
    }
    _with_program_state( \&are_watches_unchanged ) if !@changes;
    return splice @changes;
}

# What the user changes at a stop is not reported. A watch that was interrupted is not made to hang again.
sub refresh_watches {
    for my $watch ( grep { $_->{value} !~ /\A\Q$DIED\E(?:Interrupted|Stopped)/ } @watches ) {
        my $value;
        with_signals_unblocked( sub { $value = _with_program_state( $watch->{read} ) } );
        $watch->{value} = defined $value ? "$value" : undef;
    }
    return;
}

sub _set {
    my ($request) = @_;
    my $watch     = { %{$request}{qw(id perl)} };
    my $problem   = _bind( $watch, $is_stopped ? frame( $request->{frame} ) : undef );
    fail( INVALID => $problem =~ s/\s+\z//r ) if defined $problem;
    push @watches, $watch;
    refresh_watches() if $is_stopped;
    return;
}

sub _remove {
    my ($id) = @_;
    @watches = grep { $_->{id} != $id } @watches;
    return;
}

# A sub that is called before every statement, or undef for none. It may make a breakpoint due.
sub set_probe {
    my ( $id, $probe ) = @_;
    _remove($id);
    push @watches, { id => $id, read => $probe } if $probe;
    return;
}

sub watch_ids {
    return map { defined $_->{perl} ? $_->{id} : () } @watches;
}

sub remove_watches {
    @watches = ();
    return;
}

# The readers of a path name these.
share_with_compartments(qw(Devel::Nacre::Pragma Devel::Nacre::Internals::Native Devel::Nacre::Internals::Stashes));

register(
    SetWatch   => \&_set,
    ClearWatch => sub { _remove( $_[0]{id} ) },
);

1;
