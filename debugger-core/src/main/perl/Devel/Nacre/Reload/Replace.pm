package Devel::Nacre::Reload::Replace;

# Gives a sub a new body. Perl compiles a definition into the sub that its glob has, if that has no body, so
# the sub keeps its address, and all that refers to it stays right. A running sub cannot lose its body. It gets a
# successor, at which every glob and reference is then pointed.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults   rethrow
  Internals::Hashes   keys_of
  Internals::Magic    tie_of
  Internals::Memory   element_of entry_of pad_entry reference_to
  Internals::Native   blessed isweak reftype set_subname weaken
  Internals::Pads     names_of
  Internals::Stashes  all_stashes code_in name_of
  Heap::Graph         nodes_linking_to
  Heap::Walk          walk_heap
  Reload::Compiler    assign_as_own new_stub run_at
);

my $SCRATCH = 'Devel::Nacre::Reloading';

# By the address of a sub that was running: a weak reference to it, and its successor.
my %succession;

our $stand_in;

# The sub that has taken the place of one that was running when it was reloaded, if any.
sub replacement_of {
    my ($code) = @_;
    my $entry = $succession{ 0 + $code };
    return if !$entry || !$entry->[0];
    return replacement_of( $entry->[1] ) // $entry->[1];
}

# Coro hides the calls of the threads that are waiting.
sub may_be_running {
    my ($cv) = @_;
    return !$cv->XSUB && ( $cv->DEPTH || $INC{'Coro/State.pm'} && ${ $cv->ROOT } );
}

# $job is as in Plan. Its trial has shown that the text compiles. Should it not do so a second time, as a BEGIN
# block may see to, the trial's sub stands in, so that the program is never left without one.
sub _define {
    my ( $job, $name ) = @_;
    my $result = run_at( $job, "$job->{sub}{keyword} $name $job->{text}" );
    return if !defined $result->{error};
    local $stand_in = $job->{trial};
    run_at( $job,
        "{ my \$new; BEGIN { \$new = \$Devel::Nacre::Reload::Replace::stand_in } sub $name { goto \$new } }" );
    return;
}

# Perl would make another sub if the glob had been assigned to, so the symbol table is given the bare reference.
sub _compile_into {
    my ( $job, $code, $name ) = @_;
    no strict 'refs';
    ${"${SCRATCH}::"}{target} = $code;
    my $glob = \*{"${SCRATCH}::target"};
    _define( $job, "${SCRATCH}::target" );
    delete $DB::sub{"${SCRATCH}::target"};
    set_subname( $name =~ /::/ ? $name : "$job->{code}{packageName}::$name", $code );
    delete ${"${SCRATCH}::"}{target};
    return;
}

# Returns the sub that has the new body.
sub replace_body {
    my ($job) = @_;
    my $old = $job->{old};
    if ( !$old ) {
        my $name = $job->{sub}{name};
        no strict 'refs';

        # Perl leaves alone a sub that was imported under this name, and puts the new one in the glob.
        _define( $job, $name );
        return \&{$name};
    }
    my $cv   = B::svref_2object($old);
    my $name = $job->{is_stub}     ? $job->{sub}{name} : name_of($cv);
    my $code = may_be_running($cv) ? new_stub()        : $old;
    undef &{$code};
    _compile_into( $job, $code, $name );
    if ( $code != $old ) {
        bless $code, blessed $old if defined blessed $old;
        weaken( ( $succession{ 0 + $old } = [ $old, $code ] )->[0] );
    }
    return $code;
}

sub _redirect_globs {
    my ($new_for) = @_;
    my $stashes = all_stashes();
    for my $package ( keys %{$stashes} ) {
        for my $name ( keys_of( $stashes->{$package} ) ) {
            my $new = $new_for->{ 0 + ( code_in( $stashes->{$package}, $name ) // next ) } or next;
            no strict 'refs';
            assign_as_own( $package, \*{"${package}::$name"}, $new );
        }
    }
    return;
}

sub _scalars_in {
    my ($holder) = @_;
    my $type = reftype($holder);
    return if $type ne 'CODE' && tie_of($holder);
    return map { element_of( $holder, $_ ) } 0 .. $#{$holder} if $type eq 'ARRAY';
    return map { entry_of( $holder, $_ ) } keys_of($holder)   if $type eq 'HASH';
    return $holder if $type ne 'CODE';
    my $cv = B::svref_2object($holder);
    return if $cv->XSUB || !${ $cv->PADLIST };
    my $pad = $cv->PADLIST->ARRAYelt(1)->object_2svref;
    return map { pad_entry( $pad, $_->{index} ) // () } names_of( $cv->PADLIST );
}

sub _redirect {
    my ( $scalar,  $new )         = @_;
    my ( $is_weak, $is_readonly ) = ( isweak( ${$scalar} ), Internals::SvREADONLY( ${$scalar} ) );
    Internals::SvREADONLY( ${$scalar}, 0 );
    ${$scalar} = $new;
    weaken( ${$scalar} ) if $is_weak;
    Internals::SvREADONLY( ${$scalar}, $is_readonly );
    return;
}

# Takes the successors by the addresses of the old subs, which the caller keeps alive.
sub redirect_references {
    my ($new_for) = @_;
    _redirect_globs($new_for);
    my @holders;

    # The subs have been changed, so it is too late to be interrupted.
    while (
        !eval {
            walk_heap( {}, sub { push @holders, nodes_linking_to( $_[0], $new_for ) } );
            1;
        }
      )
    {
        rethrow($@) if ref $@ ne 'HASH' || $@->{code} ne 'INTERRUPTED';
        @holders = ();
    }
    for my $scalar ( grep { reftype($_) eq 'REF' && !tie_of($_) } map { _scalars_in( reference_to($_) ) } @holders ) {
        _redirect( $scalar, $new_for->{ 0 + ${$scalar} } // next );
    }
    return;
}

1;
