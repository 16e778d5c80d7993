package Devel::Nacre::Reload::Replace;

# Gives a sub a new body. Perl compiles a definition into the sub that its glob has, if that has no body, so
# the sub keeps its address, and all that refers to it stays right. A running sub cannot lose its body. It gets a
# successor, at which every glob and reference is then pointed.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults   rethrow
  Internals::Hashes   keys_of
  Internals::Magic    tie_of
  Internals::Memory   element_of entry_of globs_of pad_entry reference_to
  Internals::Native   blessed isweak reftype set_prototype set_subname weaken
  Internals::Pads     names_of
  Internals::Stashes  all_stashes code_in code_named name_of
  Heap::Graph         nodes_linking_to
  Heap::Walk          walk_heap
  Reload::Compiler    $SCRATCH assign_as_own new_stub run_at
);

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

# Compiles a job's text after some words. $job is as in Plan. A prototype must not change a call that perl
# would have compiled before it.
sub compile_job {
    my ( $job, $head ) = @_;
    my @hidden =
      grep { length $_->[1] } map { [ $_, prototype $_ ] } map { code_named($_) // () } @{ $job->{later} // [] };
    set_prototype( undef, $_->[0] ) for @hidden;
    my $result = run_at( $job, "$head $job->{text}" );
    set_prototype( $_->[1], $_->[0] ) for @hidden;
    return $result;
}

# Its trial has shown that the text compiles. Should it not do so a second time, as a BEGIN
# block may see to, the trial's sub stands in, so that the program is never left without one.
sub _define {
    my ( $job, $name ) = @_;
    my $result = compile_job( $job, "$job->{keyword} $name" );
    return if !defined $result->{error};
    $job->{second_error} = $result->{error} =~ s/\s+\z//r;
    local $stand_in = $job->{trial};
    run_at( $job,
        "{ my \$new; BEGIN { \$new = \$Devel::Nacre::Reload::Replace::stand_in } sub $name { goto \$new } }" );
    return;
}

# Perl would make another sub if the glob had been assigned to, so the symbol table is given the bare reference.
sub _define_in {
    my ( $job, $code, $name, $package, $word ) = @_;
    no strict 'refs';
    my ( $stash, $full ) = ( \%{"${package}::"}, "${package}::$word" );
    my $real = exists $stash->{$word} && \*{$full};
    delete local $DB::sub{$full};
    delete local $stash->{$word};
    $stash->{$word} = $code;
    my $glob = \*{$full};
    _define( $job, $package eq $SCRATCH ? $full : $word );
    set_subname( $name =~ /::/          ? $name : "$job->{code}{packageName}::$name", $code );

    # A call of the sub in its own body has been compiled with this glob.
    *{$glob} = *{$real} if $real;
    return;
}

# Other keywords take only a short name, and Function::Parameters writes it into its messages.
sub _compile_into {
    my ( $job, $code, $name ) = @_;
    return _define_in( $job, $code, $name, $SCRATCH, 'target' ) if $job->{keyword} eq 'sub';
    my $word = $job->{sub}{lexical} ? '__ANON__' : $name =~ s/.*:://r;
    return _define_in( $job, $code, $name, $job->{code}{packageName}, $word );
}

# Returns the sub that has the new body.
sub replace_body {
    my ($job) = @_;
    my $old = $job->{old};
    if ( !$old ) {
        my $name = $job->{sub}{name};
        no strict 'refs';

        # Perl leaves alone a sub that was imported under this name, and puts the new one in the glob.
        _define( $job, $job->{keyword} eq 'sub' ? $name : $name =~ s/\A\Q$job->{code}{packageName}\E::(?=\w+\z)//r );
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

        # Those that namespace::clean has removed. A glob with a generation is only a cache of an inherited method.
        for
          my $gv ( grep { !$_->is_empty && $new_for->{ ${ $_->CV } } && !$_->CVGEN } globs_of( $stashes->{$package} ) )
        {
            assign_as_own( $package, $gv->object_2svref, $new_for->{ ${ $gv->CV } } );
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
