package Devel::Nacre::Running;

# Finds the compiled code that a frame is running, the pad that it is using, and its statement.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now Frames::frame Frames::outside Frames::way_in Stashes::code_named Stashes::stash_of Stashes::name_of
  Memory::subs_of Memory::passed Ops::index_of Ops::statement_at Ops::root_above Lexicals::names_of Native::weaken
  Calls::wrapper_pad Compile::is_typed
);

my $FILES_KEPT = 5000;

# Perl leads to the code of a file or string eval only through what is compiled inside it. These are
# weak references to those that have been come across, by name.
my %file_code;

# The file or string eval that a sub was compiled in.
sub _file_around {
    my ($cv) = @_;
    $cv = $cv->OUTSIDE while ref $cv eq 'B::CV' && ( !( $cv->CvFLAGS & B::CVf_UNIQUE ) || ${ $cv->GV } );
    return ref $cv eq 'B::CV' && ${$cv} != ${ B::main_cv() } ? $cv : ();
}

sub note_file {
    my ( $file, $inner ) = @_;
    my $cv = _file_around($inner) or return;
    delete @file_code{ grep { !$file_code{$_} } keys %file_code } if keys %file_code > $FILES_KEPT;
    weaken( $file_code{$file} = $cv->object_2svref );
    return;
}

# A hash of padlist, depth and root, with cv for a sub or the main program. Empty when not found.
sub code_of {
    my ($frame) = @_;
    return $frame->{code} //= _find_code($frame);
}

sub _find_code {
    my ($frame) = @_;
    my ( $kind, $format ) = @{$frame}{qw(kind format)};
    return code_of( outside( $frame, 'EVAL_BLOCK' ) ) if $kind eq 'EVAL_BLOCK';
    return { padlist => $format->PADLIST, depth => 1, root => $format->ROOT } if $format;
    return _sub_code($frame)  if $kind eq 'SUB';
    return _file_code($frame) if $kind ne 'MAIN';

    # The main program is freed in the course of global destruction.
    my $main = B::main_cv;
    return ${$main} ? { cv => $main, padlist => $main->PADLIST, depth => 1, root => B::main_root } : {};
}

# The @_ that a frame's call made, as a B::AV.
sub args_of {
    my ($frame) = @_;
    return wrapper_pad( $frame->{wrapper} )->{args} if defined $frame->{wrapper};
    my $code = code_of($frame);
    return $code->{cv} ? $code->{padlist}->ARRAYelt( $code->{depth} )->ARRAYelt(0) : undef;
}

sub _sub_code {
    my ($frame) = @_;
    my @running = _running_as($frame);
    my ( $cv, $depth ) =
      @running == 1 ? ( $running[0], $running[0]->DEPTH - $frame->{rank} ) : _which_copy( $frame, @running );
    return {} if !$cv || $depth < 1;
    return { cv => $cv, padlist => $cv->PADLIST, depth => $depth, root => $cv->ROOT };
}

# The running subs that have this frame's name.
sub _running_as {
    my ($frame) = @_;
    my $name    = $frame->{sub};
    my $named   = $name !~ /::__ANON__\z/ && code_named($name);
    my $cv      = $named                  && B::svref_2object($named);
    return $cv
      if $cv && !$cv->XSUB && $cv->DEPTH > $frame->{rank} && !( $cv->CvFLAGS & B::CVf_ANON ) && name_of($cv) eq $name;
    my ( %seen, @found );
    for my $package ( $frame->{package}, $name =~ /\A(.*)::/s ) {
        my $running = $now{scene}{running}{$package} //=
          [ grep { !$_->XSUB && $_->DEPTH } subs_of( stash_of($package) // next ) ];
        push @found, grep { !$seen{ ${$_} }++ && name_of($_) eq $name } @{$running};
    }
    return @found;
}

# Several closures of one name are running. The frame's is told by its line, and then by its @_.
sub _which_copy {
    my ( $frame, @running ) = @_;
    my @same = grep { index_of( $_->ROOT, $_->PADLIST )->{on_line}{ $frame->{line} } } @running;
    @same = @running if !@same;
    if ( defined $frame->{wrapper} ) {
        my $called = wrapper_pad( $frame->{wrapper} )->{sub};
        my @called = grep { ref $called && ${$_} == $called } @same;
        @same = @called if @called;
    }
    my $taken = $now{scene}{taken} //= {};
    if ( @same > 1 || ( @same && $same[0]->DEPTH > 1 ) ) {
        code_of($_) for grep { $_->{sub} eq $frame->{sub} } @{ $now{scene}{frames} }[ 0 .. $frame->{index} - 1 ];
    }
    my @calls = grep { $_->[1] > 0 } map { [ $_, $_->DEPTH - $taken->{ ${$_} } ] } @same;
    @calls = _with_args_of( $frame, @calls ) if @calls > 1 && $frame->{has_args} && !defined $frame->{wrapper};
    return if !@calls;
    $taken->{ ${ $calls[0][0] } }++;
    return @{ $calls[0] };
}

sub _with_args_of {
    my ( $frame, @calls ) = @_;
    my $args_in = sub { $_[0][0]->PADLIST->ARRAYelt( $_[0][1] )->ARRAYelt(0) };
    my @given   = _given_to( $frame->{record} );
    my @alike   = grep { join( q{,}, passed( $args_in->($_), ~0 ) ) eq join q{,}, @given } @calls;
    return @alike if @alike < 2;

    # Each passed its own arguments on, so one at a time is given a passing extra one.
    for my $call (@alike) {
        my $args = $args_in->($call)->object_2svref;
        push @{$args}, undef;
        my ($count) = _given_to( $frame->{record} );
        pop @{$args};
        return $call if $count > $given[0];
    }
    return @alike;
}

sub _given_to {
    my ($level) = @_;
    $level += way_in();
    {

        package DB;    ## no critic (ProhibitMultiplePackages)
        () = caller $level;
    }
    return passed( B::svref_2object( \*DB::args )->AV, ~0 );
}

sub _file_code {
    my ($frame) = @_;
    my $file = $frame->{file};
    return {} if is_typed($file);
    my $cv = $file_code{$file} && B::svref_2object( $file_code{$file} );
    if ( !$cv || !( $cv->DEPTH || ${^GLOBAL_PHASE} eq 'START' ) ) {
        my @subs = grep { !$_->XSUB && $_->FILE eq $file } subs_of( stash_of( $frame->{package} ) // \%main:: );
        ($cv) = grep { $_->DEPTH } map { _file_around($_) } @subs or return {};
    }
    my $statement = statement_at( $file, $frame->{line} );
    return { padlist => $cv->PADLIST, depth => 1, root => $statement && root_above($statement) };
}

# The statements that a frame may be at. Caller tells the line, and no more.
sub candidates_of {
    my ($frame) = @_;
    my $code = code_of($frame);
    return if !$code->{root} || !${ $code->{root} };
    return @{ index_of( $code->{root}, $code->{padlist} )->{on_line}{ $frame->{line} } // [] };
}

# Whether it makes a difference which of the statements on its line the innermost frame is at.
sub needs_probe {
    my $frame = frame(0);
    return 1
      if !code_of($frame)->{padlist} && outside( $frame, 'EVAL_BLOCK' )->{kind} ne 'SUB' && !is_typed( $frame->{file} );
    my @seqs = sort { $a <=> $b } map { $_->{seq} } candidates_of($frame);
    return 0 if $seqs[0] == $seqs[-1];
    return scalar grep { $_ >= $seqs[0] && $_ < $seqs[-1] }
      map { $_->{outer} ? () : @{$_}{qw(low high)} } names_of( code_of($frame)->{padlist} );
}

# A string eval in package DB is compiled in the scope of the program's statement. Given a sub from
# such an eval, this gives that statement's sequence number.
sub probed {
    my ($sub) = @_;
    my $file  = ( caller 2 )[1];
    my $eval  = B::svref_2object($sub)->OUTSIDE;
    note_file( $file, $eval->OUTSIDE ) if $eval->OUTSIDE->CvFLAGS & B::CVf_UNIQUE;
    return $eval->OUTSIDE_SEQ;
}

sub statement_of {
    my ($frame)    = @_;
    my @candidates = candidates_of($frame);
    my $seq        = $frame->{index} == 0 && $now{scene}{seq};
    return $candidates[0]                                                   if @candidates < 2;
    return ( grep { $_->{seq} == $seq } @candidates )[-1] // $candidates[0] if $seq;

    # The last one that has no variable in scope whose declaration is yet to be run.
    my $code  = code_of($frame);
    my $pad   = $code->{padlist}->ARRAYelt( $code->{depth} );
    my @stale = grep { !$_->{outer} && $_->{scope} eq 'MY' && $pad->ARRAYelt( $_->{index} )->FLAGS & B::SVs_PADSTALE }
      names_of( $code->{padlist} );
    for my $statement ( reverse @candidates ) {
        return $statement if !grep { $_->{low} < $statement->{seq} && $statement->{seq} <= $_->{high} } @stale;
    }
    return $candidates[0];
}

1;
