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
# Reload.NewSub), keyword, text, old (the copy, unless the sub is new), states (the names that keep their values),
# later (the subs whose prototypes it must not see) and trial. A method of a class also has system and fields.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Stashes  body_of name_of
  Reload::Compiler    new_stub run_at
  Reload::FileSubs    copies_of is_prototype nested_in
  Reload::Imports     added_imports called_early has_sub removed_imports removed_subs with_subs
  Reload::Keywords    class_system_of
  Reload::Replace     may_be_running
  Reload::Trial       place_of plain_place try_job value_of
  Reload::Variables   find_variables visible_in
);

# Right line numbers are not worth compiling a sub more often than this.
my $MOST_MOVED_COPIES = 20;

# What to replace for a named sub of which no body is known: the sub, undef for one that is to be made, or nothing.
sub _namesake {
    my ( $file, $sub ) = @_;
    my $name = $sub->{name};
    return undef if !has_sub($name);                                                             ## no critic (ProhibitExplicitReturnUndef)
    my $cv = B::svref_2object( \&{$name} );
    my $is_imported = name_of($cv) ne $name && name_of($cv) !~ /::__ANON__\z/;
    return \&{$name} if !$is_imported && ( $cv->CvFLAGS & B::CVf_CONST || !defined &{$name} );
    return undef     if $is_imported  && $sub->{old} < 0;                                        ## no critic (ProhibitExplicitReturnUndef)

    # Such as one that an earlier reload has found gone from the file.
    my $is_matched = grep { $_ eq body_of($cv) } map { @{ $_->{bodies} } } @{ $file->{known}{subs} };
    return \&{$name} if name_of($cv) eq $name && $cv->FILE eq $sub->{span}{file} && !$is_matched;
    if ( $sub->{old} < 0 ) { push @{ $file->{problems} }, "$name exists already, as a sub that other code has made." }
    else { push @{ $file->{notes} }, "The program has put another sub in the place of $name, and that one stays." }
    return;
}

# Whether it is a prototype in a block that perl has made a sub of, as in "lazy { sub { ... } }".
sub _is_in_closure {
    my ($cv) = @_;
    my $outer = $cv->OUTSIDE;
    return is_prototype($cv) && ref $outer eq 'B::CV' && body_of($outer) && !( $outer->CvFLAGS & B::CVf_UNIQUE );
}

# The subs to give the new body, with undef for one that is to be made.
sub _targets {
    my ( $file, $sub ) = @_;
    my @copies = grep { !is_prototype($_) || $file->{cv} && !$sub->{lexical} } copies_of( $file, $sub->{old} );
    if ( $sub->{change} eq 'MOVED' ) {

        # A source filter may have had a part in the old body.
        return if $INC{'Filter/Util/Call.pm'}  || class_system_of($sub);
        return if @copies > $MOST_MOVED_COPIES || grep { may_be_running($_) } @copies;
    }
    elsif ( $sub->{old} >= 0 && $file->{known}{subs}[ $sub->{old} ]{is_unclear} ) {
        push @{ $file->{problems} }, "Nacre cannot tell $sub->{label} from the other subs on its lines.";
        return;
    }
    elsif ( ( $sub->{lexical} || $sub->{keyword} =~ /\A[A-Z]/ ) && grep { may_be_running($_) } @copies ) {
        push @{ $file->{problems} },
          "$sub->{label} is running, and has no name or reference that could lead to a new one. Reload it once it has returned.";
        return;
    }
    elsif ( !@copies && $sub->{name} && !$sub->{lexical} ) {
        return _namesake( $file, $sub );
    }
    elsif ( !@copies && $sub->{lexical} && $sub->{old} < 0 ) {
        my %visible = visible_in( $file->{edit}{variables}, $sub->{code}{sub} + 1 );
        my $index   = $visible{"&$sub->{name}"} // return;
        return $file->{made}{$index} = $file->{values}[$index] = new_stub();
    }
    push @{ $file->{notes} }, "If the block around it runs again, new copies of $sub->{label} will have the old code."
      if $sub->{change} eq 'CHANGED' && !$file->{cv} && grep { _is_in_closure($_) } copies_of( $file, $sub->{old} );
    push @{ $file->{notes} }, "Nothing in the program is made from $sub->{label} any more, or it was empty."
      if !@copies && $sub->{change} eq 'CHANGED';
    return map { $_->object_2svref } @copies;
}

sub _jobs_for {
    my ( $file, $sub ) = @_;
    my @targets = _targets( $file, $sub ) or return;
    my $known   = $sub->{old} >= 0 ? $file->{known}{subs}[ $sub->{old} ] : {};
    my %job     = ( %{ place_of( $file, $sub->{code} ) }, sub => $sub, text => $sub->{code}{text} );

    # Without a pragma that cannot be copied, the same text might mean something else.
    return
      if $sub->{change} eq 'MOVED' && grep { index( $job{pragmas}{then}, s{/.*}{}sr ) < 0 }
      @{ $job{pragmas}{lost} // [] };
    $job{later} = [ map { $file->{edit}{subs}[$_]{name} } grep { $_ > $sub->{code}{sub} } @{ $file->{prototyped} } ];
    push @{ $job{later} },
      grep { !$file->{is_own}{$_} }
      called_early( map { ( $_, nested_in($_) ) } ( copies_of( $file, $sub->{old} ) )[0] // () );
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
        my ( $sub, $problem ) = ( $job->{sub}, try_job( $file, $job ) );
        my $is_prototype = $job->{old} && is_prototype( B::svref_2object( $job->{old} ) );
        if ( !defined $problem ) {

            # The program may have given it another prototype.
            next if $sub->{change} eq 'MOVED' && prototype( $job->{trial} ) ne prototype( $job->{old} );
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
            plain_place( $file, { %{ $job->{code} }, pragmas => [] } ),
            "sub $sub->{name} " . ( defined $prototype ? "($prototype);" : q{;} )
        );
    }
    return;
}

# After an error perl reads on, but defines and runs nothing. So one is put first.
sub _check_statement {
    my ( $file, $code ) = @_;
    my ($word) = $code->{text} =~ /\A(\w+)\s/;
    my $place = plain_place( $file, $code );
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
        my $place = plain_place( $file, $use->{code} );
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

sub _has_late_prototype {
    my ($sub) = @_;
    return $sub->{name} && !$sub->{lexical} && $sub->{prototype} =~ /[^()\s]/ && !$sub->{predeclared};
}

sub plan_file {
    my ($file) = @_;
    my $edit   = $file->{edit};
    my $old    = find_variables($file);
    $file->{values}     = [ map { $_->{old} < 0 ? undef : $old->[ $_->{old} ] } @{ $edit->{variables} } ];
    $file->{prototyped} = [ grep { _has_late_prototype( $edit->{subs}[$_] ) } 0 .. $#{ $edit->{subs} } ];
    value_of( $file, $_ )
      for grep { $edit->{variables}[$_]{home} && $edit->{variables}[$_]{old} < 0 } 0 .. $#{ $edit->{variables} };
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
