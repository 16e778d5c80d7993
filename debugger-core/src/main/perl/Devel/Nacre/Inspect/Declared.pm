package Devel::Nacre::Inspect::Declared;

# The "my" variables that were declared at the prompt, which last until they are forgotten. Each is a
# variable as in Inspect::Lexicals, with is_prompts set. One of the program's with the same name hides it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Magic    runs_code
  Internals::Memory   pad_entry reference_to
  Internals::Native   blessed reftype
  Internals::Pads     names_of
  Internals::Stashes  glob_in package_variable slots_of_glob stash_of
  Inspect::Lexicals   $TYPED_SCOPE variables_of
  Inspect::Referents  addresses_held_by agent_references
  Inspect::Text       readable
);

# How far into a variable the program's objects are looked for.
my $VALUES_SEARCHED = 1000;

my %kept;

sub prompt_variables {
    return @kept{ sort { $a cmp $b } keys %kept };
}

sub prompt_variable_in {
    my ( $frame, $name ) = @_;
    return $kept{$name} && !is_programs( $frame, $name ) ? $kept{$name} : undef;
}

# Whether a name means a variable of the program's in a frame. A package variable that typed Perl made is none.
sub is_programs {
    my ( $frame, $name ) = @_;
    return 1 if $frame && grep { $_->{name} eq $name } variables_of($frame);
    my $package  = ( $frame && $frame->{package} ) // 'main';
    my $variable = package_variable( $package, $name ) or return 0;
    my $glob     = glob_in( stash_of($package), substr $name, 1 );
    return 0 if B::svref_2object($glob)->FILE =~ /\A[(]expression/;

    # Typing $name beside the program's sub of that name is enough to make an empty scalar.
    my %slot = slots_of_glob($glob);
    return reftype($variable) ne 'SCALAR' || keys %slot == 1 || runs_code($variable) || defined ${$variable};
}

# The variables that compiled Perl declares outside any block. At the end of a scope perl leaves a variable
# to whoever else holds it, so those that are taken before the call keep their values.
sub declared_by {
    my ($sub)   = @_;
    my $padlist = B::svref_2object($sub)->PADLIST;
    my @names   = grep { !$_->{outer} && $_->{scope} ne 'OUR' } names_of($padlist);
    my ($scope) = grep { $_->{name} eq $TYPED_SCOPE } @names or return;
    my $pad     = $padlist->ARRAYelt(1)->object_2svref;
    return map { +{ %{$_}{qw(name scope)}, field => pad_entry( $pad, $_->{index} ) } }
      grep { $_ != $scope && $_->{high} == $scope->{high} } reverse @names;
}

# Those of them whose declarations have run take the place of any earlier ones.
sub keep_declared {
    my @declared = @_;
    for my $new ( grep { _has_run($_) } @declared ) {
        %{ $kept{ $new->{name} } //= {} } = ( %{$new}, is_prompts => 1 );
    }
    return;
}

# Perl marks a "my" variable as stale until its declaration runs.
sub _has_run {
    my ($variable) = @_;
    return 1 if $variable->{scope} ne 'MY' || $variable->{name} =~ /\A&/;
    return !( B::svref_2object( $variable->{field} )->FLAGS & B::SVs_PADSTALE );
}

# A watch may still have the hash, and so the value is taken out of it.
sub forget_variables {
    my @names = @_;
    delete $_->{field} for grep { defined } delete @kept{@names};
    return;
}

sub forget_all_variables {
    return forget_variables( keys %kept );
}

# What the user should know, once, about the variables that some Perl has named. $values is its result.
sub remarks_on {
    my ( $frame, $perl, $values ) = @_;
    my @named = grep { $perl =~ /[\$\@%#&][{]?\Q${\ substr $_->{name}, 1}\E\b/ } prompt_variables() or return;
    my @remarks;
    for my $variable ( grep { !$_->{is_known_hidden} && is_programs( $frame, $_->{name} ) } @named ) {
        $variable->{is_known_hidden} = 1;
        push @remarks, "The program has its own $variable->{name} here, which hides the one declared at the prompt.";
    }
    my $count;
    for my $variable ( grep { !$_->{is_known_holder} } @named ) {
        my $class = _programs_object( $variable, $count //= _own_references($values) ) // next;
        $variable->{is_known_holder} = 1;
        push @remarks, "$variable->{name} keeps the program's $class alive until you type 'forget $variable->{name}'.";
    }
    return map { readable($_) } @remarks;
}

# How many references to each address come from the prompt's variables, a result, or the agent.
sub _own_references {
    my ($values) = @_;
    my $count = agent_references();
    my %is_done;
    for my $root ( $values, map { $_->{field} } prompt_variables() ) {
        my @todo = 0 + $root;
        for ( 1 .. $VALUES_SEARCHED ) {
            my $address = shift @todo // last;
            next if $is_done{$address}++;
            my @held = addresses_held_by( reference_to($address), $VALUES_SEARCHED );
            $count->{$_}++ for @held;
            push @todo, @held;
        }
    }
    return $count;
}

# The class of an object, or "file handle", that a variable reaches through something that others hold too.
sub _programs_object {
    my ( $variable, $count ) = @_;
    my @todo = map { [$_] } addresses_held_by( $variable->{field}, $VALUES_SEARCHED );
    for ( 1 .. $VALUES_SEARCHED ) {
        my ( $address, $is_shared ) = @{ shift @todo // last };
        $is_shared ||= B::SV::REFCNT( \$address ) > ( $count->{$address} // 0 );
        my $value = reference_to($address);
        my $class = blessed($value) // ( reftype($value) eq 'GLOB' ? 'file handle' : undef );
        return $class if $is_shared && defined $class && reftype($value) ne 'REGEXP';
        push @todo, map { [ $_, $is_shared ] } addresses_held_by( $value, $VALUES_SEARCHED )
          if @todo < $VALUES_SEARCHED;
    }
    return;
}

1;
