package Devel::Nacre::Breakpoints;

# The breakpoints, and what becomes of them as perl compiles files and subs. Each is a hash of id,
# rule (as in nacre.protocol.data.BreakpointRule), hits, spots and problem.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now Requests::register Link::notify Placing::place Placing::place_in_file Placing::lift
  Placing::is_meant Placing::add_spot Sources::shown Sources::lines_of Sources::readable
);

my $RUN_TO = 0;
my ( %breakpoint, %by_kind, %has_breakpoint );

sub of_kind {
    my (@kinds) = @_;
    return map { @{ $by_kind{$_} // [] } } @kinds;
}

sub _placement {
    my ($breakpoint) = @_;
    my ($spot)       = @{ $breakpoint->{spots} };
    return {
        %{$breakpoint}{qw(id hits problem spent)},
        $spot ? ( file => shown( $spot->{file} ), line => $spot->{line} ) : ()
    };
}

sub _summary {
    my ($breakpoint) = @_;
    return join q{ }, @{$breakpoint}{qw(hits problem spent)}, @{ $breakpoint->{spots}[0] // {} }{qw(file line)};
}

sub tell_changes {
    for my $breakpoint ( grep { $_->{id} != $RUN_TO } values %breakpoint ) {
        my $summary = _summary($breakpoint);
        next if $summary eq $breakpoint->{told};
        $breakpoint->{told} = $summary;
        notify( Placed => { placement => _placement($breakpoint) } );
        remove( $breakpoint->{id} ) if $breakpoint->{spent};
    }
    return;
}

sub _reindex {
    %by_kind = %has_breakpoint = ();
    for my $breakpoint ( sort { $a->{id} <=> $b->{id} } values %breakpoint ) {
        push @{ $by_kind{ $breakpoint->{rule}{site}{kind} } }, $breakpoint;
    }
    $now{placing} = of_kind(qw(LINE SUB COMPILE LOAD));
    Devel::Nacre::Catch::follow( scalar of_kind(qw(DIE UNCAUGHT)), scalar of_kind('WARN') );
    Devel::Nacre::Lives::follow();
    _post_lookouts();
    return;
}

sub _post_lookouts {
    my @files  = @_;
    my $wanted = grep {
        my $name = $_->{rule}{site}{name};
        !( $name =~ /[.]pm\z|\A[(]|\A-e\z/ || is_meant( $_, $0 ) )
    } of_kind(qw(LINE LOAD));
    return Devel::Nacre::DoFiles::post( $wanted, @files );
}

sub _set {
    my ( $id, $rule ) = @_;
    my $old = $breakpoint{$id};
    my $new = { id => $id, rule => $rule, hits => $old ? $old->{hits} : 0, spots => [] };
    if ( $old && $rule->{site}{kind} eq 'CODE' ) {
        add_spot( $new, $_ ) for @{ $old->{spots} };
    }
    place($new) if !@{ $new->{spots} };
    lift($old)  if $old;
    $breakpoint{$id} = $new;
    $new->{told} = _summary($new);
    _reindex();
    return $new;
}

sub remove {
    my ($id) = @_;
    lift( delete $breakpoint{$id} // return );
    return _reindex();
}

sub remove_all {
    remove($_) for keys %breakpoint;
    return;
}

# Returns why the place cannot be run to, or nothing.
sub run_to {
    my ($site) = @_;
    return _set( $RUN_TO, { site => $site, enabled => 1 } )->{problem};
}

sub end_run_to { return remove($RUN_TO) }

# A sub that is put into a glob is announced by nothing, so pending ones are tried now and then.
sub retry {
    my (@kinds) = @_;
    place($_) for grep { !@{ $_->{spots} } && !$_->{problem} } of_kind(@kinds);
    return tell_changes();
}

sub _stop_next {
    my ( $breakpoint, $note ) = @_;
    push @{ $now{due} }, { breakpoint => $breakpoint, note => $note } if $breakpoint->{rule}{enabled};
    return;
}

sub file_loaded {
    my ($file) = @_;
    Devel::Nacre::Placing::note_compiled($file);
    place_in_file( $_, $file )                                for grep { is_meant( $_, $file ) } of_kind('LINE');
    _stop_next( $_, q{'} . readable($file) . q{' loaded...} ) for grep { is_meant( $_, $file ) } of_kind('LOAD');
    _post_lookouts($file);
    return retry('SUB');
}

# The quick test of whether a sub that has been compiled matters.
sub concern {
    my ( $name, $file ) = @_;
    return 1 if Devel::Nacre::DoFiles::is_expecting();
    return 1 if grep { $_->{rule}{site}{name} eq readable($name) } of_kind(qw(SUB COMPILE));
    local $!;
    %has_breakpoint = ( $file => scalar grep { is_meant( $_, $file ) } of_kind('LINE') )
      if !exists $has_breakpoint{$file};
    return $has_breakpoint{$file};
}

# This comes before the end of the file, and so in time for a BEGIN block and what that calls.
sub sub_compiled {
    my ($name) = @_;
    my ( $file, $first, $end ) = $DB::sub{$name} =~ /\A(.*):(\d+)-(\d+)\z/s or return;
    Devel::Nacre::DoFiles::begin_compiled( $name, $file ) if $name =~ /::BEGIN\z/;
    my $runs_now = $name =~ /::BEGIN\z/ || $file =~ /\A[(]eval /;
    for my $breakpoint ( of_kind('LINE') ) {
        my $line = $breakpoint->{rule}{site}{line};
        next if $line > $end || ( !$runs_now && $line < $first ) || !is_meant( $breakpoint, $file );

        # The hidden statements of "use" are on its line, and are gone once it has run.
        next if lines_of($file)->[$line] =~ /\A\s*(?:use|no)\s/;
        place_in_file( $breakpoint, $file, 1 );
    }
    place($_)               for grep { $_->{rule}{site}{name} eq readable($name) } of_kind('SUB');
    _stop_next( $_, undef ) for grep { $_->{rule}{site}{name} eq readable($name) } of_kind('COMPILE');
    return tell_changes();
}

register(
    SetBreakpoint   => sub { _placement( _set( $_[0]{id}, $_[0]{rule} ) ) },
    ClearBreakpoint => sub { remove( $_[0]{id} ); return },
);

1;
