package Devel::Nacre::Control::Placement;

# Chooses the statements that a breakpoint belongs on, and arms them. A breakpoint's "spots" are
# those statements, in the form that Statements gives. The spot in a sub may also have
#   is_closure    when other closures have the same statement, and are not meant
#   is_modifier   when it is meant only in a call of the method that the breakpoint names
#
# Perl frees a BEGIN block once it has run. A breakpoint that was in one must not then move down, or it
# would stop a second time. So it has "early", the line that it got in each file still being compiled,
# and afterwards "passed", the file and line of a statement that is gone.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native    reftype
  Internals::Ops       arm cop_of disarm index_of
  Internals::Stashes   code_named lines_of name_of
  Inspect::FrameCode   code_of
  Inspect::Frames      frame
  Inspect::NamedSubs   binding_of is_declared_as modified_by subs_named
  Inspect::Referents   referent_at
  Inspect::Revisions   place_now
  Inspect::Sources     find_files is_library is_virtual
  Inspect::Statements  is_noted is_there last_line noted_statement owner_of statements_on
  Inspect::Subs        label_of
);

my $OPENS_LIST_BLOCK = qr/\b(?:sort|map|grep)[\s(]*[{]\s*\z/;

# The breakpoints on each line of each file.
our %breakpoints_at;

# How many of them are on each line number, in whatever file.
our %spots_on_line;

my %is_compiled;

sub note_compiled {
    my ($file) = @_;
    $is_compiled{$file} = 1;
    return;
}

sub add_spot {
    my ( $breakpoint, $spot ) = @_;
    arm( $spot->{address} );
    $spots_on_line{ $spot->{line} }++;
    push @{ $breakpoint->{spots} }, $spot;
    my $here = $breakpoints_at{ $spot->{file} }{ $spot->{line} } //= [];
    push @{$here}, $breakpoint if !@{$here} || $here->[-1] != $breakpoint;
    return;
}

# From one file, or from all.
sub remove_spots {
    my ( $breakpoint, $file ) = @_;
    my @kept;
    for my $spot ( @{ $breakpoint->{spots} } ) {
        if ( defined $file && $spot->{file} ne $file ) {
            push @kept, $spot;
            next;
        }
        disarm( $spot->{address}, is_there($spot) );
        $spots_on_line{ $spot->{line} }--;
        my $lines = $breakpoints_at{ $spot->{file} } or next;
        @{ $lines->{ $spot->{line} } } = grep { $_ != $breakpoint } @{ $lines->{ $spot->{line} } };
        delete $lines->{ $spot->{line} }        if !@{ $lines->{ $spot->{line} } };
        delete $breakpoints_at{ $spot->{file} } if !%{$lines};
    }
    $breakpoint->{spots} = \@kept;
    delete @{$breakpoint}{qw(shortcut problem)};
    return;
}

# $is_new when the user has just asked for it, which is worth a longer search.
sub place_breakpoint {
    my ( $breakpoint, $is_new ) = @_;
    my ( $kind,       $name )   = @{ $breakpoint->{rule}{site} }{qw(kind name)};
    if ( $kind eq 'LINE' ) {
        my $compiling = ${^GLOBAL_PHASE} eq 'START' || !defined $^S;
        place_in_file( $breakpoint, $_, $compiling && !$is_compiled{$_} ) for find_files($name);
    }
    elsif ( $kind eq 'SUB' ) {
        my @subs = subs_named( $name, $is_new );
        my $part = !( grep { is_declared_as( $_, $name ) } @subs ) && modified_by($name);
        _place_in_subs( $breakpoint, $part || @subs );
        $_->{is_modifier}      = 1 for $part                                    ? @{ $breakpoint->{spots} } : ();
        $breakpoint->{follows} = ( grep { is_declared_as( $_, $name ) } @subs ) ? undef : binding_of($name);
    }
    elsif ( $kind eq 'CODE' ) {
        my $sub = referent_at($name);
        _place_in_subs( $breakpoint, B::svref_2object($sub) ) if reftype($sub) eq 'CODE';
    }
    return;
}

# While a file is being compiled, a line without a statement may yet get one.
sub place_in_file {
    my ( $breakpoint, $file, $unfinished ) = @_;
    my ( $name, $wanted ) = @{ $breakpoint->{rule}{site} }{qw(name line)};
    my $early = $unfinished ? $breakpoint->{early}{$file} : delete $breakpoint->{early}{$file};
    remove_spots( $breakpoint, $file );
    delete $breakpoint->{passed};
    for my $line ( $wanted .. ( $early // ( $unfinished ? $wanted : last_line($file) ) ) ) {
        my @statements = statements_on( $file, $line ) or next;
        add_spot( $breakpoint, $_ ) for _choose( $line == $wanted, @statements );
        $breakpoint->{early}{$file} = $line if $unfinished && !is_use_line( $file, $line );
        return;
    }
    if ($early) {
        $breakpoint->{passed} = { file => $file, line => $early };
        return;
    }

    # A template that has been freed may be compiled again.
    return if $unfinished || @{ $breakpoint->{spots} } || ( is_virtual($file) && !last_line($file) );
    $breakpoint->{problem} = "Line $wanted of '$name' not breakable.";
    return;
}

# The quick way, for a line that perl has only just compiled, and whose note is therefore fresh.
sub place_on_note {
    my ( $breakpoint, $file ) = @_;
    my $statement = noted_statement( $file, $breakpoint->{rule}{site}{line} ) or return;
    remove_spots( $breakpoint, $file );
    return add_spot( $breakpoint, $statement );
}

# The same for a BEGIN block that is about to run. The breakpoint may move down as far as line $end.
sub place_in_begin {
    my ( $breakpoint, $file, $end ) = @_;
    for my $line ( $breakpoint->{rule}{site}{line} .. $end ) {
        next if is_use_line( $file, $line );
        my $statement = noted_statement( $file, $line ) or next;
        remove_spots( $breakpoint, $file );
        $breakpoint->{early}{$file} = $line;
        return add_spot( $breakpoint, $statement );
    }
    return;
}

# The hidden statements of "use" are on its line, and are gone once it has run.
sub is_use_line {
    my ( $file, $line ) = @_;
    return scalar( ( lines_of($file) // [] )->[$line] =~ /\A\s*(?:use|no)\s/ );
}

# One of the statements of a line, from each compilation of it that is still there.
sub _choose {
    my ( $is_exact, @statements ) = @_;
    return @statements if @statements == 1;
    my @written = grep { !_is_implicit($_) } @statements;
    @statements = @written if @written;
    my @in_subs = grep { $_->{owner}{sub} } @statements;

    # The statement around a sub gets the file of a #line inside the sub, with a line from before it.
    @statements = @in_subs if @in_subs && is_virtual( $statements[0]{file} );
    my $best = _best( $is_exact, @statements );
    return $best if !$best->{owner}{sub};
    my %by_unit;
    push @{ $by_unit{ _unit_of($_) } }, $_ for @in_subs;
    delete $by_unit{ _unit_of($best) };
    return $best, map { _best( $is_exact, @{$_} ) } values %by_unit;
}

# One of a signature, or the empty one that a module's keyword leaves where its declaration ends.
sub _is_implicit {
    my ($statement) = @_;
    my $next = cop_of($statement)->sibling;
    return 1
      if !${$next} || ref $next eq 'B::COP' || $next->name eq 'null' && !$next->targ && !( $next->flags & B::OPf_KIDS );
    my $cv = B::svref_2object( $statement->{owner}{sub} // return 0 );
    return ( index_of( $cv->ROOT, $cv->PADLIST )->{at_address}{ $statement->{address} } // {} )->{signature};
}

# The address of the file or eval that a statement's sub was compiled in.
sub _unit_of {
    my ($statement) = @_;
    my $cv = B::svref_2object( $statement->{owner}{sub} );
    $cv = $cv->OUTSIDE while ref $cv eq 'B::CV' && !( $cv->CvFLAGS & B::CVf_UNIQUE );
    return ${$cv};
}

# In a template the first, and in Perl the last to be compiled.
sub _best {
    my ( $is_exact, @statements ) = @_;
    my @order = sort { $statements[$a]{seq} <=> $statements[$b]{seq} || $a <=> $b } 0 .. $#statements;
    return $statements[0] if $statements[0]{template_line};
    my @latest = reverse @statements[@order];
    my ( $best, $next ) = ( ( grep { is_noted($_) } @latest ), grep { !is_noted($_) } @latest );
    return $next && $is_exact && _has_line_of_its_block($best) ? $next : $best;
}

# Perl looks past the brace of sort, map, grep and a bare block, and so gives the whole statement the
# line of the first one in the block.
sub _has_line_of_its_block {
    my ($statement) = @_;
    my $lines       = lines_of( $statement->{file} ) or return;
    my $before      = q{};
    my $own         = $statement->{shown_line} // $statement->{line};
    for ( my $line = $own - 1 ; $line > 0 && $before !~ /\w/ ; $line-- ) {
        $before = ( $lines->[$line] =~ s/(?:\A|\s)#.*//sr ) . $before;
    }
    return 1 if $before =~ $OPENS_LIST_BLOCK;
    return
         $before =~ /[{]\s*\z/
      && $lines->[$own] !~ /\A\s*(?:\w+:\s*)?[{]/
      && _is_bare_block($statement);
}

# It is a loop whose "next" goes where its "last" does.
sub _is_bare_block {
    my ($statement) = @_;
    my $op = cop_of($statement)->sibling;
    return ${$op} && $op->name eq 'leaveloop' && ref $op->first eq 'B::LOOP' && ${ $op->first->nextop } == ${$op};
}

# For one on a sub that may have a new body. The sub gives the successor of one that could not take it.
sub place_after_reload {
    my ( $breakpoint, $successor_of ) = @_;
    return place_breakpoint($breakpoint) if $breakpoint->{rule}{site}{kind} ne 'CODE';
    my @subs = map { $successor_of->($_) // $_ } map { $_->{owner}{sub} // () } @{ $breakpoint->{spots} };
    return _place_in_subs( $breakpoint, map { B::svref_2object($_) } @subs );
}

sub _place_in_subs {
    my ( $breakpoint, @subs ) = @_;
    my %seen;
    @subs = grep { $_->XSUB || ${ $_->ROOT } && !$seen{ ${ $_->ROOT } }++ } @subs or return;
    remove_spots($breakpoint);
    for my $cv ( grep { !$_->XSUB } @subs ) {
        my @statements = @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} };
        my ($first)    = ( ( grep { !$_->{signature} } @statements ), @statements ) or next;
        my $is_closure = $cv->CvFLAGS & B::CVf_CLONED && !( $cv->CvFLAGS & B::CVf_LEXICAL );
        my %spot       = ( %{$first}, owner => owner_of($cv), is_closure => $is_closure );
        @spot{qw(shown_file shown_line)} = place_now( @spot{qw(file line seq)} );
        add_spot( $breakpoint, \%spot );
    }
    return if @{ $breakpoint->{spots} };
    $breakpoint->{problem} =
      label_of( $subs[0] ) . ' has no statement written in Perl to stop at.';
    return;
}

# Whether some calls that reach a breakpoint's statement are not the ones that it is for.
sub is_selective {
    my ($breakpoint) = @_;
    return scalar grep { $_->{is_closure} || $_->{is_modifier} } @{ $breakpoint->{spots} };
}

# Whether the running call, which has reached it, is one that it is for.
sub is_meant {
    my ($breakpoint) = @_;
    return 1 if !is_selective($breakpoint);
    my $frame  = frame(0);
    my $cv     = code_of($frame)->{cv}                                                       or return 1;
    my ($spot) = grep { $_->{address} == $frame->{inner}{oldcop} } @{ $breakpoint->{spots} } or return 1;
    my ( $kind, $name ) = @{ $breakpoint->{rule}{site} }{qw(kind name)};
    return _is_called_by( scalar code_named($name) ) if $spot->{is_modifier};
    return 1                                         if !$spot->{is_closure} || ${$cv} == $spot->{owner}{sub};
    return $kind eq 'SUB' && ( ${$cv} == code_named($name) || name_of($cv) eq $name );
}

# With nothing of the user's in between.
sub _is_called_by {
    my ($sub) = @_;
    for ( my $index = 1 ; my $frame = frame($index) ; $index++ ) {
        return 1 if $frame->{kind} eq 'SUB' && $frame->{call}{cv} == $sub;
        last     if !is_library( $frame->{file} );
    }
    return 0;
}

1;
