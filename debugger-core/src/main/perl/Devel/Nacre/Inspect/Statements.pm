package Devel::Nacre::Inspect::Statements;

# Finds the statements of a file in perl's op trees. Perl's own notes in @{"_<FILE"} will not do: a
# line has one, of the last statement to be compiled, and that may have been nulled or freed since.
#
# A statement is a hash of address, file, line, seq and owner. The owner tells whether the tree is
# still there, and has one of
#   sub, body   a weak reference to the sub, and which compiled code it had
#   is_main     for the main program
#   call, id    the context of a file or eval that is running, and the id of its padlist
#   note        another statement of the tree, which perl has noted

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  is_running
  Internals::Memory    object_at subs_of
  Internals::Native    weaken
  Internals::Ops       first_of ops_under root_above statement_at statement_type
  Internals::Stashes   all_stashes body_of lines_of stash_of
  Internals::Visit     $is_stopped
  Inspect::FrameCode   code_of
  Inspect::Frames      frame
  Inspect::Revisions   group_by_revision has_revisions revision_named
  Inspect::Sources     edition is_virtual program_file
  Inspect::Templates   group_by_line
);

my $FRAMES_SEARCHED = 100;
my %IS_LOOP         = map { $_ => 1 } qw(leaveloop leave mapwhile grepwhile);

my %index;

# Perl reports it when the program or a module is compiled, but other code comes and goes unseen.
sub forget_statements {
    delete @index{ grep { $_ ne program_file() && !/[.]pm\z/ } keys %index };
    return;
}

sub _statement {
    my ( $op, $owner ) = @_;
    return { address => ${$op}, file => $op->file, line => $op->line, seq => $op->cop_seq, owner => $owner };
}

# The statement that perl has noted for a line. Arrays of lines share entries after a #line.
sub noted_statement {
    my ( $file, $line ) = @_;
    my $op = statement_at( $file, $line );
    return if !$op || $op->file ne $file;
    return _statement( $op, { note => _statement($op) } );
}

sub is_noted {
    my ($statement) = @_;
    my $op = statement_at( @{$statement}{qw(file line)} );
    return $op && ${$op} == $statement->{address};
}

sub owner_of {
    my ($cv) = @_;
    my $owner = { sub => $cv->object_2svref, body => body_of($cv) };
    weaken( $owner->{sub} );
    return $owner;
}

# The next run of an eval can have the same context, byte for byte, but not the same padlist.
sub owner_of_call {
    my ($call) = @_;
    return { call => $call, id => _padlist_id($call) };
}

sub _padlist_id {
    my ($call) = @_;
    return 0 if !$call->{cv};
    my $padlist = object_at( $call->{cv}, 'B::CV' )->PADLIST;
    return ${$padlist} && $padlist->id;
}

# False when the op may have been freed, and so must not be touched.
sub is_there {
    my ($statement) = @_;
    my $owner = $statement->{owner};
    return
        $owner->{sub}     ? body_of( B::svref_2object( $owner->{sub} ) ) eq $owner->{body}
      : $owner->{is_main} ? !!${ B::main_root() }
      : $owner->{note}    ? is_noted( $owner->{note} )
      :   $owner->{call} && is_running( $owner->{call} ) && _padlist_id( $owner->{call} ) == $owner->{id};
}

# The stashes that the subs of a file can have been compiled in.
sub _stashes_of {
    my ($file) = @_;
    my $text   = join q{}, @{ lines_of($file) // [] };
    return values %{ all_stashes() }
      if is_virtual($file) || $file ne program_file() && $text !~ /^\s*(?:package|class)\s/m;
    my %named = map { $_ => 1 } 'main', $text =~ /\b(?:package|class|role)\b(?=(?:\s|#\N*+)++([\w:]+))/g;
    return map { stash_of($_) } keys %named;
}

# The copies of a closure share the tree of their prototype, which lasts longest.
sub subs_in {
    my ($file) = @_;
    my @subs = grep { !$_->XSUB && ${ $_->ROOT } && _is_from( $_, $file ) } map { subs_of($_) } _stashes_of($file);
    my %seen;
    return grep { !$seen{ ${ $_->ROOT } }++ } ( grep { !( $_->CvFLAGS & B::CVf_CLONED ) } @subs ), @subs;
}

# A #line can give the end of a sub another file than its start.
sub _is_from {
    my ( $cv, $file ) = @_;
    return 1 if $cv->FILE eq $file;
    my $start = $cv->START;
    return ref $start eq 'B::COP' && $start->file eq $file;
}

sub _running_trees {
    my ($file) = @_;
    my @trees;
    for my $index ( 0 .. $FRAMES_SEARCHED ) {
        my $frame = frame($index) or last;
        next if $frame->{kind} ne 'EVAL_STRING' && $frame->{kind} ne 'REQUIRE';
        next if $frame->{file} ne $file         && !is_virtual($file);
        push @trees, [ code_of($frame)->{root} // next, owner_of_call( $frame->{call} ) ];
    }
    return @trees;
}

# Before 5.36 a note outlives its op, so those of a file that has run to its end are left alone.
sub _has_sound_notes {
    my ($file) = @_;
    return 1 if $] >= 5.036;
    for my $level ( 0 .. $FRAMES_SEARCHED ) {
        return 1 if ( ( caller $level )[1] // last ) eq $file;
    }
    return scalar grep { /\A\s*format\b.*=\s*\z/ } @{ lines_of($file) // [] };
}

# The statement that an op is part of, and whether it may run the op many times.
sub _statement_around {
    my ($op) = @_;
    my ( $statement, $repeats ) = statement_type();
    for ( my $parent = $op->parent ; ${$parent} ; ( $op, $parent ) = ( $parent, $parent->parent ) ) {
        my $found;
        for ( my $kid = first_of($parent) ; ${$kid} && ${$kid} != ${$op} ; $kid = $kid->sibling ) {
            $found = $kid if $kid->type == $statement;
        }
        return ( $found, $repeats ) if $found;
        $repeats ||= $IS_LOOP{ $parent->name };
    }
    return;
}

sub _add_tree {
    my ( $found, $file, $root, $owner ) = @_;
    return if $found->{roots}{ ${$root} }++;
    my $statement = statement_type();
    for my $op ( ops_under($root) ) {
        if ( ref $op ne 'B::COP' ) {
            my ( $around, $repeats ) = _statement_around($op) or next;
            push @{ $found->{compiling}{ $op->name } }, { %{ _statement( $around, $owner ) }, repeats => $repeats };
        }
        elsif ( $op->type == $statement && $op->file eq $file && !$found->{seen}{ ${$op} }++ ) {
            push @{ $found->{statements} }, _statement( $op, $owner );
        }
    }
    return;
}

sub _search {
    my ($name) = @_;
    my $file   = revision_named($name) ? revision_named($name)->{file} : $name;
    my $found  = { statements => [] };
    my $main   = B::main_root;
    _add_tree( $found, $file, $_->ROOT, owner_of($_) ) for subs_in($file);
    _add_tree( $found, $file, @{$_} ) for _running_trees($file);
    _add_tree( $found, $file, $main, { is_main => 1 } ) if ${$main} && ( $file eq program_file() || is_virtual($file) );

    # Only notes lead to formats, to the top level of a file, and to what is still being compiled.
    for my $line ( _has_sound_notes($file) ? 1 .. $#{ lines_of($file) // [] } : () ) {
        my $op = statement_at( $file, $line );
        next if !$op || $found->{seen}{ ${$op} };
        my $noted = noted_statement( $file, $line ) or next;
        _add_tree( $found, $file, root_above($op), $noted->{owner} );
    }
    delete @{$found}{qw(roots seen)};
    $found->{on_line} =
      ( has_revisions($file) ? \&group_by_revision : \&group_by_line )->( $name, @{ delete $found->{statements} } );
    return $found;
}

sub _index {
    my ($file) = @_;

    # The address tells a new thread, whose copies of the subs have other bodies, from its parent.
    my $state = join q{ }, 0 + \%index, edition(), $is_stopped, scalar @{ lines_of($file) // [] };
    delete $index{$file} if $index{$file} && $index{$file}{state} ne $state;
    return $index{$file} //= { %{ _search($file) }, state => $state };
}

# In the order of the source, sub by sub. For a template, the line is the template's own.
sub statements_on {
    my ( $file, $line ) = @_;
    return grep { is_there($_) } @{ _index($file)->{on_line}{$line} // [] };
}

sub breakable_lines {
    my ($file) = @_;
    my @lines = sort { $a <=> $b } grep { $_ > 0 } keys %{ _index($file)->{on_line} };
    return @lines;
}

sub statements_in {
    my ($file) = @_;
    return grep { is_there($_) } map { @{$_} } values %{ _index($file)->{on_line} };
}

sub last_line {
    my ($file) = @_;
    return _index($file)->{last_line} //= ( breakable_lines($file) )[-1] // 0;
}

# The statements that have one of these ops: entereval or dofile. Each says whether it repeats.
sub compiling_with {
    my ( $file, @names ) = @_;
    my $found = $index{$file} ? _index($file) : _search($file);
    return grep { is_there($_) } map { @{ $found->{compiling}{$_} // [] } } @names;
}

1;
