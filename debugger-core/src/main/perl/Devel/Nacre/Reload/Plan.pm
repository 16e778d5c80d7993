package Devel::Nacre::Reload::Plan;

# Works out what a Reload.Edit takes, and tries it, without changing the program. A "file" is a hash of
#   name, edit      perl's name for it, and the edit
#   cv, is_main     its own code, while that is running
#   copies          its subs, from FileSubs
#   known           subs and variables: what perl has made of those of the old text
#   values          references to the variables of the new text
#   borrowed        subs that its code calls and its packages lack, and is_own for those that it defines
#   imports         what its new "use" statements have given
#   jobs, problems, notes
# A job compiles one sub's text for one of its copies. It is a place for Compiler::run_at, with sub (the
# Reload.NewSub), text, old (the copy, unless the sub is new), states (the names that keep their values) and trial.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Pads     names_of
  Internals::Stashes  name_of
  Reload::Compiler    new_scope new_stub pragmas_at run_at
  Reload::FileSubs    is_prototype statements_of
  Reload::Imports     added_imports has_sub removed_imports removed_subs with_subs
  Reload::Replace     may_be_running
  Reload::Variables   captures_of find_variables states_of visible_in
);

# Right line numbers are not worth compiling a sub more often than this.
my $MOST_MOVED_COPIES = 20;

my %BLANK = ( q{$} => sub { \my $blank }, q{@} => sub { [] }, q{%} => sub { +{} }, q{&} => \&new_stub );

sub copies_of {
    my ( $file, $old ) = @_;
    return $old < 0 ? () : map { @{ $file->{copies}{$_} // [] } } @{ $file->{known}{subs}[$old]{bodies} };
}

sub _place {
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

sub _plain_place {
    my ( $file, $code ) = @_;
    return { %{ _place( $file, $code ) }, scope => $file->{empty_scope} //= new_scope( {}, {} ) };
}

sub _mentions {
    my ( $text, $name ) = @_;
    my $bare = substr $name, 1;
    return $text =~ /\beval\b(?!\s*[{])/
      || $text   =~ ( $name =~ /\A&/ ? qr/\b\Q$bare\E\b/ : qr/[\$\@%#][\s{]*\Q$bare\E\b/ );
}

# One that perl does not have is made if its declaration says all there is to it.
sub _value_of {
    my ( $file, $index, $place ) = @_;
    my $variable = $file->{edit}{variables}[$index];
    return $file->{values}[$index] if $file->{values}[$index] || !defined $variable->{initial};
    return $file->{made}{$index} = $file->{values}[$index] =
      run_at( _plain_place( $file, $place->{code} ), $variable->{initial} )->{value};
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
    my ( %reference, %home );

    for my $name ( keys %visible ) {
        my $variable = $edit->{variables}[ $visible{$name} ];
        if ( $variable->{home} ) {
            $home{$name} = $variable->{home};
            _value_of( $file, $visible{$name}, $job ) if $variable->{old} < 0;
        }
        elsif ( _mentions( $job->{text}, $name ) ) {
            $reference{$name} = $captured{$name} if $variable->{old} eq $before{$name};
            $reference{$name} //= _value_of( $file, $visible{$name}, $job );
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
    my ($variable) = @_;
    return 'was a new variable each time its block ran, and the old sub did not capture it' if $variable->{repeats};
    return 'is new, and gets its value from code outside subs, which is not run'            if $variable->{old} < 0;
    return 'was freed at the end of its scope, since no sub used it';
}

# Returns why the job cannot be done, or nothing.
sub _try {
    my ( $file, $job ) = @_;
    _bind( $file, $job );
    local $^P = 0;
    my $result = run_at( $job, "+$job->{sub}{keyword} $job->{text}" );
    return $result->{error} =~ s/\s+\z//r                  if defined $result->{error};
    return "$job->{sub}{label} does not compile as a sub." if ref $result->{value} ne 'CODE';
    @{$job}{qw(trial warnings)} = @{$result}{qw(value warnings)};
    my $cv = B::svref_2object( $job->{trial} );
    my ($missing) = grep { $_->{outer} && $job->{missing}{ $_->{name} } } $cv->XSUB ? () : names_of( $cv->PADLIST )
      or return;
    return
      "$job->{sub}{label} uses $missing->{name}, which " . _why_missing( $job->{missing}{ $missing->{name} } ) . q{.};
}

# What to replace for a named sub of which no body is known: a list of the sub, undef for none, or a problem.
sub _namesake {
    my ( $file, $name ) = @_;
    return \undef if !has_sub($name);
    my $cv = B::svref_2object( \&{$name} );
    return \undef     if name_of($cv) ne $name && name_of($cv) !~ /::__ANON__\z/;
    return \\&{$name} if $cv->CvFLAGS & B::CVf_CONST || !defined &{$name} || $cv->FILE eq $file->{name};
    return;
}

# The subs to give the new body, with undef for one that is to be made.
sub _targets {
    my ( $file, $sub ) = @_;
    my @copies = grep { !is_prototype($_) || $file->{cv} && !$sub->{lexical} } copies_of( $file, $sub->{old} );
    if ( $sub->{change} eq 'MOVED' ) {

        # A source filter may have had a part in the old body.
        return if $INC{'Filter/Util/Call.pm'};
        return if @copies > $MOST_MOVED_COPIES || grep { may_be_running($_) } @copies;
    }
    elsif ( $sub->{old} >= 0 && $file->{known}{subs}[ $sub->{old} ]{is_unclear} ) {
        push @{ $file->{problems} }, "Nacre cannot tell $sub->{label} from the other subs on its lines.";
        return;
    }
    elsif ( !@copies && $sub->{name} && !$sub->{lexical} ) {
        my $namesake = _namesake( $file, $sub->{name} );
        push @{ $file->{problems} }, "$sub->{name} exists already, as a sub that other code has made." if !$namesake;
        return $namesake ? ${$namesake} : ();
    }
    elsif ( !@copies && $sub->{lexical} && $sub->{old} < 0 ) {
        my %visible = visible_in( $file->{edit}{variables}, $sub->{code}{sub} + 1 );
        my $index   = $visible{"&$sub->{name}"} // return;
        return $file->{made}{$index} = $file->{values}[$index] = new_stub();
    }
    push @{ $file->{notes} }, "Nothing in the program is made from $sub->{label} any more, or it was empty."
      if !@copies && $sub->{change} eq 'CHANGED';
    return map { $_->object_2svref } @copies;
}

sub _jobs_for {
    my ( $file, $sub ) = @_;
    my @targets = _targets( $file, $sub ) or return;
    my $known   = $sub->{old} >= 0 ? $file->{known}{subs}[ $sub->{old} ] : {};
    my %job     = ( %{ _place( $file, $sub->{code} ) }, sub => $sub, text => $sub->{code}{text} );
    $job{had_states} = $known->{states};
    $job{main_seq}   = $known->{main_seq} // $job{main_seq};
    return map { +{ %job, old => $_, is_stub => $_ && !defined &{$_} } } @targets;
}

# Whether perl compiles a call of it in another way than it does at present.
sub _is_redeclared {
    my ($sub) = @_;
    return 0 if !$sub->{name} || $sub->{lexical} || $sub->{change} ne 'CHANGED';
    my $prototype = has_sub( $sub->{name} ) ? prototype $sub->{name} : return $sub->{old} < 0;
    return $sub->{prototype} eq '()'
      || $sub->{prototype} =~ s/\s+//gr ne ( defined $prototype ? "($prototype)" =~ s/\s+//gr : q{} );
}

sub _try_jobs {
    my ( $file, $redeclared, @jobs ) = @_;
    for my $job (@jobs) {
        my ( $sub, $problem ) = ( $job->{sub}, _try( $file, $job ) );
        my $is_prototype = $job->{old} && is_prototype( B::svref_2object( $job->{old} ) );
        if ( !defined $problem ) {
            push @{ $file->{jobs} }, $job;
        }
        elsif ( $sub->{change} eq 'CHANGED' && !( $is_prototype && $job->{trial} ) ) {
            push @{ $file->{problems} }, $problem;
        }
        elsif ( $sub->{change} eq 'CHANGED' && grep { $_->{repeats} } values %{ $job->{missing} } ) {
            push @{ $file->{notes} }, "If its loop runs again, new copies of $sub->{label} will have the old code.";
        }
        next if !$redeclared->{ $sub->{name} } || !$job->{trial};
        my $prototype = prototype $job->{trial};
        run_at(
            _plain_place( $file, { %{ $job->{code} }, pragmas => [] } ),
            "sub $sub->{name} " . ( defined $prototype ? "($prototype);" : q{;} )
        );
    }
    return;
}

# After an error perl reads on, but defines and runs nothing. So one is put first.
sub _check_statement {
    my ( $file, $code ) = @_;
    my ($word) = $code->{text} =~ /\A(\w+)\s/;
    my $place = _plain_place( $file, $code );
    return if $word && !has_sub("$code->{packageName}::$word") && !eval { my $none = prototype "CORE::$word"; 1 };
    return if !$place->{pragmas}{hash} && @{ $file->{edit}{uses} };
    $place->{pragmas}{hints} &= ~0x602 if $place->{pragmas}{hints};
    local $^P = 0;
    my ($error) = run_at( $place, "1 = 1; $code->{text}" )->{error} =~ /^(syntax error .*)/m;
    push @{ $file->{problems} }, $error // ();
    return;
}

sub _find_imports {
    my ($file) = @_;
    my $edit   = $file->{edit};
    my %subs   = removed_subs( map { $_->[0] } values %{ $file->{copies} } );
    for my $old ( 0 .. $#{ $edit->{oldSubs} } ) {
        my ( $name, $cv ) = ( $edit->{oldSubs}[$old]{name}, copies_of( $file, $old ) );
        next if !$name || $edit->{oldSubs}[$old]{lexical} || !$cv;
        $file->{is_own}{$name} = 1;
        $subs{$name} = $cv->object_2svref if !has_sub($name);
    }
    for my $use ( @{ $edit->{uses} } ) {
        my $place = _plain_place( $file, $use->{code} );
        if ( !$use->{added} ) {
            %subs = ( removed_imports( $use, $place ), %subs );
            next;
        }
        my $result = added_imports( $use, $place );
        push @{ $file->{notes} },
          "Not applied: line $use->{code}{line}. That use of $use->{module} may do more than import subs."
          if !$result;
        push @{ $file->{problems} }, $result->{error} =~ s/\s+\z//r if $result && defined $result->{error};
        push @{ $file->{imports} },  $result                        if $result && !defined $result->{error};
    }
    $file->{borrowed} = \%subs;
    return;
}

sub plan_file {
    my ($file) = @_;
    my $edit   = $file->{edit};
    my $old    = find_variables($file);
    $file->{values} = [ map { $_->{old} < 0 ? undef : $old->[ $_->{old} ] } @{ $edit->{variables} } ];
    _find_imports($file);
    return if @{ $file->{problems} };
    my @subs       = grep { $_->{code} } @{ $edit->{subs} };
    my %redeclared = map  { $_->{name} => 1 } grep { _is_redeclared($_) } @subs;

    # Those come first, so that no other is compiled for an old prototype or constant.
    my $is_early = sub { $redeclared{ $_[0]{name} } && $_[0]{old} >= 0 };
    my @jobs     = map { _jobs_for( $file, $_ ) } ( grep { $is_early->($_) } @subs ), grep { !$is_early->($_) } @subs;
    my %lent     = ( %{ $file->{borrowed} }, map { %{ $_->{imported} } } @{ $file->{imports} } );
    undef $lent{$_} for keys %redeclared;
    with_subs(
        \%lent,
        $file->{is_own},
        sub {
            _try_jobs( $file, \%redeclared, @jobs );
            _check_statement( $file, $_ ) for @{ $file->{problems} } ? () : @{ $edit->{statements} };
            return;
        }
    );
    return;
}

1;
