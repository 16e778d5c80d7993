package Devel::Nacre::Inspect::NamedSubs;

# Finds the subs that a name means to the user. The stash may have lost the sub (namespace::clean),
# never have had it (a lexical or renamed one), or hold a wrapper in its place (a method modifier).

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory   subs_of
  Internals::Native   weaken
  Internals::Stashes  all_stashes code_named name_of noted_place stash_of
  Internals::Visit    $visit
  Inspect::Frames     frame
  Inspect::Modifiers  first_own_part
  Inspect::Sources    is_library
  Inspect::Subs       place_of
);

# Whether it was declared as "sub NAME" in a file, and not made by a class builder.
sub _is_declared {
    my ($cv) = @_;
    return
         !$cv->XSUB
      && ${ $cv->ROOT }
      && !( $cv->CvFLAGS & B::CVf_CLONED )
      && $cv->FILE !~ /\A[(]eval |[(]defined at /;
}

sub is_declared_as {
    my ( $cv, $name ) = @_;
    return _is_declared($cv) && name_of($cv) eq $name;
}

# For a method that has been wrapped, the first sub of the user's that a call of it runs.
sub modified_by {
    my ($name) = @_;
    return first_own_part( scalar code_named($name) );
}

# Changes when the name is given to another sub, or a modifier comes before the others.
sub binding_of {
    my ($name) = @_;
    my $part = modified_by($name);
    return join q{ }, 0 + code_named($name), $part ? ${$part} : ();
}

# The file and lines of the user's code for a method that perl has noted in a class builder's file.
sub place_behind {
    my ( $name, $noted_in ) = @_;
    return if $noted_in !~ m{\A[(]eval |/Class/MOP/|/Package/Stash/|/Role/Tiny[.]pm\z|/Moo/_Utils[.]pm\z};
    my $code = code_named($name) or return;
    my $part = modified_by($name)
      or return place_of( B::svref_2object($code) );
    my ($own) = grep { is_declared_as( $_, $name ) } subs_named($name);
    return place_of( $own // $part );
}

# Weak references to the subs that were compiled in a package, by name.
sub _compiled_in {
    my ( $package, $stash ) = @_;
    return $visit->{compiled_in}{$package} //= do {
        my %named;
        for my $cv ( grep { !$_->XSUB && ${ $_->ROOT } } $stash ? subs_of($stash) : () ) {
            my $name = name_of($cv);
            my $subs = $named{ $cv->CvFLAGS & B::CVf_LEXICAL ? "${package}::$name" : $name } //= [];
            push @{$subs}, $cv->object_2svref;
            weaken( $subs->[-1] );
        }
        \%named;
    };
}

sub forget_compiled_subs {
    delete $visit->{compiled_in};
    return;
}

sub _objects {
    my (@subs) = @_;
    return map { $_ ? B::svref_2object($_) : () } @subs;
}

# A sub that has lost its glob, or been given another name, is known by where it was declared.
sub _declared_as {
    my ( $name, $named ) = @_;
    my ( $file, $first, $end ) = noted_place($name) or return;
    my @renamed = grep { $DB::sub{$_} eq $DB::sub{$name} ? !code_named($_) : !$DB::sub{$_} } keys %{$named};
    return grep {
        my $start = !( $_->CvFLAGS & ( B::CVf_CLONE | B::CVf_CLONED ) ) && $_->START;
        ref $start eq 'B::COP' && $start->file eq $file && $start->line >= $first && $start->line <= $end
    } _objects( map { @{ $named->{$_} } } @renamed );
}

sub _nearby_stashes {
    my $frame = frame(0);
    return { map { $_ => scalar stash_of($_) } 'main', $frame ? $frame->{package} : () };
}

# As B objects. A sub can be given a name in any package, but searching them all takes long.
sub subs_named {
    my ( $name, $searches_all ) = @_;
    my $code    = code_named($name);
    my $current = $code && B::svref_2object($code);
    undef $current if $current && !$current->XSUB && !${ $current->ROOT };

    # Sub::Defer makes the real sub when this one is first called.
    return
      if $current && $current->FILE =~ m{Sub/Defer[.]pm\z} && name_of($current) eq $name && $name !~ /\ASub::Defer::/;
    return $current if $current && ( $current->XSUB || _is_declared($current) );
    my ($package) = $name =~ /\A(.*)::/s or return;
    my $own       = _compiled_in( $package, scalar stash_of($package) );
    my @found     = _objects( @{ $own->{$name} // [] } );

    if ($current) {
        my @wrapped = grep { _is_declared($_) } @found or return $current;
        return @wrapped, is_library( $current->FILE ) ? () : $current;
    }
    @found = _declared_as( $name, $own ) if !@found;
    return @found                        if @found;
    my $stashes = $searches_all ? all_stashes() : _nearby_stashes();
    return _objects( map { @{ _compiled_in( $_, $stashes->{$_} )->{$name} // [] } } keys %{$stashes} );
}

1;
