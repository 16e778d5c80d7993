package Devel::Nacre::Inspect::CodeTrees;

# The top level and the named subs of a file, each as a nacre.protocol.data.CodeTree.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::ExpressionTree  tree_of
  Internals::Faults          attempt
  Internals::Ops             ops_under
  Internals::Stashes         name_of
  Transport::Json            json_string
  Transport::Requests        register
  Inspect::FrameCode         code_of
  Inspect::Frames            frame
  Inspect::Revisions         has_revisions place_now revision_named
  Inspect::Sources           find_files program_file
  Inspect::Statements        subs_in
  Inspect::Subs              place_of
  Inspect::Text              readable
);

# Nacre's reader of JSON goes only so deep, and a table of data would take long and tell nothing.
my ( $DEEPEST, $MOST_NODES, $FRAMES_SEARCHED ) = ( 100, 200_000, 100 );

# For a file that has been reloaded: the name of the text that is being described, and the file's own.
our @texts;

# The sequence numbers of its statements that are in a tree already.
our %is_described;

# A statement that is shown in another text of its file has no line.
sub _renumbered {
    my ($node) = @_;
    $is_described{ $node->{seq} } = 1;
    my ( $name, $line ) = place_now( $texts[1], @{$node}{qw(line seq)} );
    return { %{$node}, line => $name eq $texts[0] && $line };
}

sub _json {
    my ( $node, $depth, $room ) = @_;
    $node = _renumbered($node) if @texts && $node->{line};
    return '{"kind":"OTHER"}' if $depth > $DEEPEST || ${$room}-- < 0;
    my $json = qq({"kind":"$node->{kind}");
    $json .= ',"name":' . json_string( readable("$node->{name}") ) if length $node->{name};
    $json .= qq(,"$_":"$node->{$_}") for grep { $node->{$_} } qw(line slot context);
    $json .= ',"flags":["' . join( q{","}, @{ $node->{flags} } ) . '"]' if @{ $node->{flags} // [] };
    $json .= ',"kids":[' . join( q{,}, map { _json( $_, $depth + 1, $room ) } @{ $node->{kids} } ) . ']'
      if @{ $node->{kids} };
    return "$json}";
}

sub _body {
    my ( $root, $cv, $room ) = @_;
    return ${$room} > 0
      ? \_json( attempt( \&tree_of, $root, $cv ) // { kind => 'OTHER', kids => [] }, 0, $room )
      : \'{"kind":"OTHER"}';
}

# The code of a file's top level, with no root while it is being compiled. Perl frees that of any file but the
# program's once it has run.
sub _top_level {
    my ($file) = @_;
    return { cv => B::main_cv(), root => ${ B::main_root() } && B::main_root() } if $file eq program_file();
    for my $index ( 0 .. $FRAMES_SEARCHED ) {
        my $frame = frame($index) or last;

        # While its "use" runs another file, perl has only that one's root at hand.
        return {} if $frame->{file} eq $file && $frame->{sub} =~ /::BEGIN\z/;
        return code_of($frame)
          if $frame->{file} eq $file && ( $frame->{kind} eq 'EVAL_STRING' || $frame->{kind} eq 'REQUIRE' );
    }
    return;
}

# Whether perl has come to the end of a file's text.
sub is_compiled {
    my ($file) = @_;
    return !!( _top_level($file) // return 1 )->{root};
}

# A reload compiles each copy of an anonymous sub by itself, so that it is no part of the code that made it.
sub _is_recompiled {
    my ($cv) = @_;
    my @seqs = map { ref eq 'B::COP' ? $_->cop_seq : () } @texts ? ops_under( $cv->ROOT ) : ();
    return @seqs && !grep { $is_described{$_} } @seqs;
}

# Takes perl's own name for the file.
sub code_trees {
    my ($text) = @_;
    my $file   = revision_named($text) ? revision_named($text)->{file} : $text;
    local @texts = has_revisions($file) ? ( $text, $file ) : ();
    local %is_described;
    my $room    = $MOST_NODES;
    my $top     = _top_level($file) // {};
    my @trees   = $top->{root} ? { body => _body( @{$top}{qw(root cv)}, \$room ) } : ();
    my @subs    = sort { $a->[2] <=> $b->[2] || $b->[3] <=> $a->[3] } map { [ $_, place_of($_) ] } subs_in($file);
    my $covered = 0;

    for my $sub (@subs) {
        my ( $cv, $shown_in, $first, $end ) = @{$sub};
        next if @texts && $shown_in ne $text;
        my $name = name_of($cv);

        # An anonymous sub is part of the code that makes it, unless that is gone.
        my $is_anonymous = $name =~ /::__ANON__\z/ || $cv->CvFLAGS & B::CVf_ANON;
        next if $name =~ /::BEGIN\z/;
        next if $is_anonymous && ( $top->{root} || $end <= $covered ) && !_is_recompiled($cv);
        $covered = $end if $end > $covered;
        my %tree = ( sub => readable($name), first => $first, last => $end, body => _body( $cv->ROOT, $cv, \$room ) );
        push @trees, { %tree, prototype => $cv->FLAGS & B::SVf_POK ? $cv->PV : undef };
    }
    return \@trees;
}

register( ReadCode => sub { code_trees( ( find_files( $_[0]{file} ) )[0] // return [] ) } );

1;
