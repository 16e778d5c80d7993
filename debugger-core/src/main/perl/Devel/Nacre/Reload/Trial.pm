package Devel::Nacre::Reload::Trial;

# Gives a job its pragmas and variables, and compiles it as an anonymous sub, which changes nothing. Files and jobs
# are as in Plan.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Pads     names_of
  Internals::Stashes  name_of
  Reload::Compiler    new_scope new_stub pragmas_at run_at
  Reload::FileSubs    copies_of nested_in statements_of
  Reload::Keywords    choose_keyword method_text note_arity
  Reload::Replace     compile_job
  Reload::Variables   captures_of states_of visible_in
);

my $IS_METHOD = 0x10_0000;

my %BLANK = ( q{$} => sub { \my $blank }, q{@} => sub { [] }, q{%} => sub { +{} }, q{&} => \&new_stub );

# Where to compile a Reload.Code, for Compiler::run_at.
sub place_of {
    my ( $file, $code ) = @_;
    my %place = ( file => $file->{name}, edit => $file->{edit}, code => $code );
    for my $choice ( @{ $code->{pragmas} } ) {
        my ($statement) = map { statements_of($_) } ( copies_of( $file, $choice->{oldSub} ) )[0] // ();
        next if !$statement && $choice->{oldSub} >= 0;
        $place{pragmas}  = { $statement ? %{ pragmas_at($statement) } : (), then => $choice->{then} };
        $place{main_seq} = $statement && $file->{known}{subs}[ $choice->{oldSub} ]{main_seq};
        last;
    }
    return \%place;
}

# The same with no variables.
sub plain_place {
    my ( $file, $code ) = @_;
    return { %{ place_of( $file, $code ) }, scope => $file->{empty_scope} //= new_scope( {}, {} ) };
}

sub _mentions {
    my ( $text, $name ) = @_;
    my $bare = substr $name, 1;
    return $text =~ /\beval\b(?!\s*[{])/
      || $text   =~ ( $name =~ /\A&/ ? qr/\b\Q$bare\E\b/ : qr/[\$\@%#][\s{]*\Q$bare\E\b/ );
}

# One that perl does not have is made if its declaration says all there is to it.
sub value_of {
    my ( $file, $index ) = @_;
    my $variable = $file->{edit}{variables}[$index];
    return $file->{values}[$index] if $file->{values}[$index] || !defined $variable->{initial};
    return $file->{made}{$index} = $file->{values}[$index] =
      run_at( plain_place( $file, $variable->{initial} ), $variable->{initial}{text} )->{value};
}

# Those of builtin are imported again, which goes wrong if they are there already.
sub _is_own {
    my ( $name, $value ) = @_;
    return $value && !( $name =~ /\A&/ && name_of( B::svref_2object($value) ) =~ /\Abuiltin::/ );
}

# Gives a job its scope. The variables that are not to be had get blanks, and are noted as missing.
sub _bind {
    my ( $file, $job ) = @_;
    my ( $edit, $sub ) = ( $file->{edit}, $job->{sub} );
    my $cv       = $job->{old} && B::svref_2object( $job->{old} );
    my %captured = $cv ? captures_of($cv) : ();
    my %state =
      ( ( map { $_ => delete $captured{$_} } keys %{ $job->{had_states} // {} } ), $cv ? states_of($cv) : () );
    my %visible = visible_in( $edit->{variables},    $job->{code}{sub} );
    my %before  = visible_in( $edit->{oldVariables}, $sub->{old} );
    my %home;

    # Some have no declaration that Nacre can see, such as a lexical import, or the variable of a "catch".
    my %reference = map { $_ => $captured{$_} }
      grep { !exists $visible{$_} && !exists $before{$_} && _is_own( $_, $captured{$_} ) } keys %captured;
    for my $name ( keys %visible ) {
        my $variable = $edit->{variables}[ $visible{$name} ];
        if ( $variable->{home} ) {
            $home{$name} = $variable->{home};
        }
        elsif ( _mentions( $job->{text}, $name ) ) {
            $reference{$name} = $captured{$name} if $variable->{old} eq $before{$name} && !$variable->{field};
            $reference{$name} //= value_of( $file, $visible{$name} );
            $job->{missing}{$name} = $variable if !$reference{$name};
            $reference{$name} //= $BLANK{ substr $name, 0, 1 }->();
        }
        elsif ( $variable->{old} >= 0 && ( my $held = $file->{known}{variables}[ $variable->{old} ]{held} ) ) {
            $reference{$name} = $held;
        }
    }
    for my $kept ( reverse grep { $state{ $_->{name} } && !exists $visible{ $_->{name} } } @{ $sub->{states} } ) {
        substr $job->{text}, $kept->{offset}, $kept->{length}, $kept->{instead};
        $job->{states}{ $kept->{name} } = 1;
        $reference{ $kept->{name} } = delete $state{ $kept->{name} };
    }
    $job->{reset} = [ grep { $state{$_} && $job->{text} =~ /\bstate\s+\Q$_\E\b/ } sort keys %state ];
    $job->{scope} = new_scope( \%reference, \%home, $job->{main_seq} );
    return;
}

sub _why_missing {
    my ( $job, $variable ) = @_;
    return 'is a field, and Nacre cannot give a signature one'
      if $variable->{field} && defined $job->{fields}{ $variable->{name} };
    return 'is a field that the objects of the running program do not have'                 if $variable->{field};
    return 'was a new variable each time its block ran, and the old sub did not capture it' if $variable->{repeats};
    return 'is new, and gets its value from code outside subs, which is not run'            if $variable->{old} < 0;
    return 'was freed at the end of its scope, since no sub used it';
}

# Returns perl's error, or nothing.
sub _compile {
    my ($job) = @_;
    local $^P = 0;
    my $result = compile_job( $job, "+$job->{keyword}" );
    return $result->{error} =~ s/\s+\z//r                  if defined $result->{error};
    return "$job->{sub}{label} does not compile as a sub." if ref $result->{value} ne 'CODE';
    @{$job}{qw(trial warnings)} = @{$result}{qw(value warnings)};
    return;
}

# The variables of which it has captured only blanks.
sub _missing_in_trial {
    my ($job) = @_;
    my $cv = B::svref_2object( $job->{trial} );
    return map { $_->{outer} && $job->{missing}{ $_->{name} } || () } $cv->XSUB ? () : names_of( $cv->PADLIST );
}

# Its fields are among the blanks, so a first trial shows which it uses, and how many arguments it takes.
sub _compile_method {
    my ($job) = @_;
    my $text = $job->{text};
    $job->{text} = method_text( $job, $text );
    my $error = _compile($job);
    return $error if defined $error;
    my @used = grep { defined $job->{fields}{$_} } map { $_->{field} ? $_->{name} : () } _missing_in_trial($job);
    return if !note_arity($job) && !@used;
    return "$job->{sub}{label} cannot be reloaded, since it has both fields and another method inside it."
      if $job->{system} eq 'perl' && grep { $_->CvFLAGS & $IS_METHOD } nested_in( B::svref_2object( $job->{trial} ) );
    $job->{text} = method_text( $job, $text, @used );
    return _compile($job);
}

# Returns why the job cannot be done, or nothing.
sub try_job {
    my ( $file, $job ) = @_;
    _bind( $file, $job );
    my $problem = choose_keyword($job) // ( $job->{system} ? _compile_method($job) : _compile($job) );
    return $problem if defined $problem;
    my ($missing) = _missing_in_trial($job) or return;
    return "$job->{sub}{label} uses $missing->{name}, which " . _why_missing( $job, $missing ) . q{.};
}

1;
