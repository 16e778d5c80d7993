package Devel::Nacre::Reload::Apply;

# Answers nacre.protocol.message.Reload. Every file is planned and tried before anything is changed.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout     %is_known
  Internals::Memory     object_at
  Internals::Stashes    body_of lines_of module_file
  Internals::Visit      clear_visit_cache
  Transport::Requests   fail register
  Transport::Target     $is_look_only
  Inspect::DiskSources  main_file
  Inspect::FilePaths    as_bytes read_file
  Inspect::FrameCode    code_of
  Inspect::Frames       frame
  Inspect::Listings     source_of
  Inspect::Revisions    add_revision has_revisions keep_bytes kept_bytes kept_lines
  Inspect::Sources      find_files is_virtual note_compiling noted_templates path_of shown_name
  Inspect::Text         readable
  Control::Breakpoints  place_again_in
  Reload::Compiler      encoded next_seq
  Reload::FileSubs      copies_of is_prototype match_subs nested_in package_of_first statements_of subs_from
  Reload::Imports       with_subs
  Reload::Plan          plan_file
  Reload::Replace       redirect_references replace_body replacement_of
  Reload::Roles         compose_method
  Reload::RunningClosures  closure_jobs note_closure_places
  Reload::Variables     captures_of match_variables states_of
);

# Perl gives this warning only if the sub exists before the call is compiled.
my $ONLY_ON_RELOAD = qr/\AAmbiguous call resolved/;

# For each file that has been reloaded, what perl has made of the subs and variables of its latest text, and the
# package that it begins in.
my %known;

my ( %is_applied, @listeners );

# The sub is given the name of each file that has been reloaded.
sub on_reloaded {
    my ($listener) = @_;
    push @listeners, $listener;
    return;
}

sub _frames {
    my @frames;
    while ( my $frame = frame( scalar @frames ) ) { push @frames, $frame }
    return @frames;
}

sub _is_top_of {
    my ( $frame, $edit ) = @_;
    return $frame->{kind} =~ /\A(?:MAIN|REQUIRE)\z/ && grep { $_ eq $frame->{file} } @{ $edit->{names} };
}

# Not under -x, nor in UTF-16.
sub _begins_alike {
    my (@texts) = @_;
    my ( $one, $other ) = map { $_->[1] =~ s/\A\xef\xbb\xbf|\s+\z//gr } @texts;
    return $one eq $other;
}

# Looking for a file by a part of its name takes time for each that is loaded.
sub _file_named {
    my ($name) = @_;
    return lines_of( as_bytes($name) ) ? as_bytes($name) : ( find_files($name) )[0];
}

# Puts a Reload.Edit into perl's terms. Its names are all that its subs may have been compiled under.
sub _read_edit {
    my ($edit) = @_;
    my $name   = _file_named( $edit->{file} ) // return;
    my %names  = ( $name => 1 );
    for my $span ( ( map { @{ $_->{spans} } } @{ $edit->{oldSubs} } ), map { $_->{span} } @{ $edit->{subs} } ) {
        $names{ $span->{file} = defined $span->{file} ? encoded( $edit, $span->{file} ) : $name } = 1;
    }
    return { %{$edit}, name => $name, names => [ sort keys %names ], lineMap => [ split q{ }, $edit->{lineMap} ] };
}

sub _open_file {
    my ( $edit, $copies ) = @_;
    my $name = $edit->{name};
    my %file = ( name => $name, edit => $edit, map { $_ => [] } qw(jobs problems notes imports) );
    my @here = grep { _is_top_of( $_, $edit ) } _frames();
    if ( grep { !code_of($_)->{root} } @here ) {
        push @{ $file{problems} }, 'Perl is still compiling ' . readable($name) . '. Reload it once that is over.';
        return \%file;
    }
    my $is_renumbered = defined $edit->{shown};
    $file{lines} = !$is_renumbered && kept_lines($name) || lines_of($name);
    if ( $is_renumbered ? !defined kept_bytes()->{$name} : !_begins_alike( $file{lines}, lines_of($name) ) ) {
        push @{ $file{problems} }, 'Perl has not read ' . readable($name) . ' plainly from its first line.';
        return \%file;
    }
    $file{is_main} = ${ B::main_root() }                   && $name eq main_file();
    $file{cv}      = $file{is_main} ? B::main_cv() : @here && code_of( $here[0] )->{cv};
    $file{copies}  = { map { %{ $copies->{$_} } } @{ $edit->{names} } };
    $file{known}   = has_revisions($name) && $known{$name} || _match( \%file );
    if ( @{ $file{known}{subs} } != @{ $edit->{oldSubs} }
        || !$is_renumbered && $#{ $file{lines} } < @{ $edit->{lineMap} } )
    {
        push @{ $file{problems} }, 'The program has another text of ' . readable($name) . q{.};
        return \%file;
    }
    plan_file( \%file );
    return \%file;
}

sub _match {
    my ($file) = @_;
    my $subs = match_subs( $file->{edit}{oldSubs}, $file->{copies} );
    for my $sub ( $file->{is_main} ? grep { @{ $_->{bodies} } } @{$subs} : () ) {
        $sub->{main_seq} = $file->{copies}{ $sub->{bodies}[0] }[0]->OUTSIDE_SEQ;
    }
    return { subs => $subs, variables => match_variables( $file->{edit}{oldVariables}, $file->{cv} ) };
}

# A call of an async sub that has waited goes on in a copy, which has the same ops.
sub _root_of {
    my ($address) = @_;
    my $cv = object_at( $address, 'B::CV' );
    return !$cv->XSUB && ${ $cv->ROOT } || $address;
}

# Looks at the old bodies while they are there, and labels them by root, or a closure by its address.
# Returns the sequence numbers of their statements.
sub _note_old_bodies {
    my ( $file, $running, @closures ) = @_;
    my %seen;
    $running->{ 0 + $_->{old} } = $_->{sub}{label} for @closures;
    my @seqs = map { $_->cop_seq } map { statements_of( B::svref_2object( $_->{old} ) ) } @closures;
    for my $job ( grep { $_->{sub}{change} eq 'CHANGED' } @{ $file->{jobs} } ) {
        my $label = $job->{sub}{label};
        push @{ $file->{notes} }, map { s/\s+\z//r } grep { !/$ONLY_ON_RELOAD/ } @{ $job->{warnings} };
        push @{ $file->{notes} }, map { "The state variable $_ of $label starts again." } @{ $job->{reset} };
        $running->{ _root_of( 0 + $job->{old} ) } = $label if $job->{old};
    }
    for my $sub ( grep { $_->{change} eq 'CHANGED' } @{ $file->{edit}{subs} } ) {
        for my $cv ( grep { !$seen{ body_of($_) }++ } copies_of( $file, $sub->{old} ) ) {
            my @nested = nested_in($cv);
            push @seqs, map { $_->cop_seq } map { statements_of($_) } $cv, @nested;
            my $count = grep { !is_prototype($_) && $_->CvFLAGS & B::CVf_ANON && !$running->{ ${$_} } }
              map { @{ $file->{copies}{ body_of($_) } // [] } } @nested
              or next;
            push @{ $file->{notes} },
              $count == 1
              ? "One anonymous sub that $sub->{label} has made already keeps its old code."
              : "$count anonymous subs that $sub->{label} has made already keep their old code.";
        }
    }
    return @seqs;
}

# Perl writes an address into a line without making room for a number.
sub _fill_lines {
    my ( $lines, $text ) = @_;
    $#{$lines} = 0;
    for my $line ( split /^/, $text ) {
        push @{$lines}, 0;
        $lines->[-1] = $line;
    }
    return;
}

# Where a #line names a file that is not there, its lines are shown from perl's copy of them.
sub _revise_others {
    my ( $edit, $end, @seqs ) = @_;
    for my $listing ( @{ $edit->{others} } ) {
        my $name  = encoded( $edit, $listing->{file} );
        my $lines = lines_of($name);
        next if !$lines || !is_virtual($name) || defined path_of($name);
        add_revision( $name, { lines => [ @{$lines} ], now => [ 0, split q{ }, $listing->{lineMap} ], end => $end },
            @seqs );
        _fill_lines( $lines, encoded( $edit, $listing->{shown} ) );
    }
    return;
}

sub _set_lines {
    my ($file) = @_;
    my $edit = $file->{edit};
    _fill_lines( lines_of( $file->{name} ), encoded( $edit, $edit->{shown} // $edit->{text} ) );
    keep_bytes( $file->{name}, encoded( $edit, $edit->{text} . $edit->{rest} ) );
    for my $sub ( grep { $_->{name} && !$_->{lexical} } @{ $edit->{subs} } ) {
        $DB::sub{ $sub->{name} } = sprintf '%s:%d-%d', @{ $sub->{span} }{qw(file first last)};
    }
    return;
}

sub _add_globals {
    my ($file) = @_;
    no strict 'refs';
    for my $result ( @{ $file->{imports} } ) {
        *{$_} = $result->{imported}{$_} for keys %{ $result->{imported} };
    }
    for my $index ( keys %{ $file->{made} // {} } ) {
        my ( $variable, $value ) = ( $file->{edit}{variables}[$index], $file->{made}{$index} );
        my $name = ( $variable->{home} // next ) . q{::} . substr $variable->{name}, 1;
        if    ( ref $value eq 'ARRAY' ) { @{$name} = @{$value} if !@{$name} }
        elsif ( ref $value eq 'HASH' )  { %{$name} = %{$value} if !%{$name} }
        elsif ($value)                  { ${$name} //= ${$value} }
    }
    return;
}

sub _remember {
    my ($file) = @_;
    my ( $edit, $old ) = @{$file}{qw(edit known)};
    my @subs      = map { $_->{old} < 0 ? { bodies => [] } : $old->{subs}[ $_->{old} ] } @{ $edit->{subs} };
    my @variables = map { $_->{old} < 0 ? {}               : $old->{variables}[ $_->{old} ] } @{ $edit->{variables} };
    $variables[$_]{held} = $file->{made}{$_} for grep { !$edit->{variables}[$_]{home} } keys %{ $file->{made} // {} };
    for my $job ( @{ $file->{jobs} } ) {
        my $sub = $subs[ $job->{code}{sub} ];
        @{ $sub->{bodies} } = grep { $_ ne $job->{old_body} } @{ $sub->{bodies} };
        push @{ $sub->{bodies} }, body_of( B::svref_2object( $job->{new} ) ) || ();
        $sub->{states} = { %{ $sub->{states} // {} }, %{ $job->{states} // {} } };
        $sub->{main_seq} //= $job->{main_seq};
    }
    $known{ $file->{name} } = { subs => \@subs, variables => \@variables, first_package => $edit->{firstPackage} };
    return;
}

sub _commit {
    my ( $file, $running, $successors ) = @_;
    my @closures = closure_jobs($file);
    my %revision = (
        lines => [ @{ $file->{lines} } ],
        now   => [ 0, @{ $file->{edit}{lineMap} } ],
        end   => next_seq(),
    );
    my @seqs = _note_old_bodies( $file, $running, @closures );
    add_revision( $file->{name}, \%revision, @seqs );
    _revise_others( $file->{edit}, $revision{end}, @seqs );
    _add_globals($file);
    my @jobs = @{ $file->{jobs} };
    $_->{old_body} = $_->{old} && body_of( B::svref_2object( $_->{old} ) ) for @jobs;
    delete @{ $file->{borrowed} }{ map { $_->{old} ? () : $_->{sub}{name} } @jobs };
    with_subs( $file->{borrowed}, $file->{is_own}, sub { $_->{new} = replace_body($_) for @jobs, @closures; return } );
    note_closure_places(@closures);

    for my $job ( @jobs, @closures ) {
        push @{ $file->{notes} },
          "$job->{sub}{label} is new, but cannot be stepped through, since it compiled only once: $job->{second_error}"
          if $job->{second_error};
        if    ( !$job->{old} ) { push @{ $file->{notes} }, compose_method( $job->{sub}{name}, $job->{new} ) }
        elsif ( $job->{old} != $job->{new} ) { $successors->{ 0 + $job->{old} } = $job->{new} }
    }
    _set_lines($file);
    return _remember($file);
}

sub _apply {
    my ($request) = @_;
    my %outcome = ( problems => [], notes => [], running => [] );
    return \%outcome if $is_applied{ $request->{id} };
    fail( INVALID => 'The program was started without -d, so perl has not kept its source.' ) if $is_look_only;
    fail( INVALID => 'Nacre does not understand this perl well enough to find every sub of a file.' )
      if !$is_known{backreferences};

    # An older copy of the process may be yet to load a file, and will then read the new text.
    my @edits  = map { _read_edit($_) } @{ $request->{edits} };
    my $copies = subs_from( map { @{ $_->{names} } } @edits );

    # Planning may load a module, whose code may let go of a closure.
    my @held  = map { $_->object_2svref } map { @{$_} } map { values %{$_} } values %{$copies};
    my @files = map { _open_file( $_, $copies ) } @edits;
    my %seen;
    @{ $outcome{problems} } = grep { !$seen{$_}++ } map { @{ $_->{problems} } } @files and return \%outcome;
    $is_applied{ $request->{id} } = 1;

    # What only an old body holds is freed at the end, so that its destructor finds every sub whole.
    my @old = map { $_->{old} ? B::svref_2object( $_->{old} ) : () } map { @{ $_->{jobs} } } @files;
    push @held, map { ( captures_of($_), states_of($_) ) } @old;
    my ( %label, %successors );
    my @calls =
      map { [ $_->{index}, $_->{call}{cv}, _root_of( $_->{call}{cv} ) ] } grep { $_->{kind} eq 'SUB' } _frames();
    _commit( $_, \%label, \%successors ) for @files;
    redirect_references( \%successors ) if %successors;
    note_compiling();
    clear_visit_cache();

    for my $name ( map { @{ $_->{names} } } @edits ) {
        place_again_in( $name, \&replacement_of );
        $_->($name) for @listeners;
    }
    $outcome{notes} = [ grep { !$seen{$_}++ } map { @{ $_->{notes} } } @files ];
    $outcome{running} =
      [ grep { $_->{label} } map { +{ frame => $_->[0], label => $label{ $_->[1] } // $label{ $_->[2] } } } @calls ];
    return \%outcome;
}

sub _read_text {
    my ($request) = @_;
    my $name      = $request->{file};
    my ($file)    = map { _file_named($_) // () } $name, $name =~ /\A\w+\z/ ? module_file($name) : ()
      or fail( NOT_FOUND => "No file matching '$name' is loaded." );
    return source_of( $file, 1, kept_lines($file) );
}

# After a reload, the subs that were not compiled again are no longer on their lines.
sub _first_package {
    my ($request) = @_;
    my $edit      = _read_edit( { file => $request->{file}, oldSubs => $request->{subs}, subs => [], utf8 => 1 } );
    my $name      = $edit->{name};
    return 'main'                       if $name eq main_file() || !$is_known{backreferences};
    return $known{$name}{first_package} if has_revisions($name);
    my %copies = map { %{$_} } values %{ subs_from( @{ $edit->{names} } ) };
    return package_of_first( $request->{subs}, \%copies ) // 'main';
}

sub _unchanged_files {
    my $kept = kept_bytes();
    return [ map { readable($_) } grep { read_file( path_of($_) // q{} ) eq $kept->{$_} } keys %{$kept} ];
}

register(
    Apply     => \&_apply,
    ReadText  => \&_read_text,
    Templates => sub {
        [ map { shown_name($_) } noted_templates() ]
    },
    FirstPackage   => \&_first_package,
    UnchangedFiles => \&_unchanged_files
);

1;
