package Devel::Nacre::Heap::Roots;

# Where a walk of the heap starts. A root is a list of a reference to a variable or sub, its name,
# the frame that it is in or -1, and whether Perl that is typed in that frame reaches it by that name.
# Last comes whether it lasts only as long as one call or loop.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults    attempt
  Internals::Hashes    keys_of
  Internals::Memory    entry_of pad_entry passed_arguments each_sub_of topic
  Internals::Native    reftype
  Internals::OwnCode   is_agent_file
  Internals::Pads      names_of
  Internals::SigHooks  %real_sig
  Internals::Stashes   all_stashes glob_in slots_of_glob
  Internals::Types     %SIGIL_OF
  Internals::Visit     $visit
  Transport::Requests  fail_if_paused
  Inspect::Arguments   argument_at
  Inspect::FrameCode   args_of
  Inspect::Frames      frame frame_outside
  Inspect::Lexicals    reference_of variables_of
  Inspect::Declared    prompt_variables
  Inspect::Subs        label_of
  Inspect::Symbols     is_own_package
);

# Frames further out are found through their subs' pads, since caller is slow to reach them.
my $FRAMES_NAMED = 200;

my $CLOSURE_BYTES = 4096;

sub _of_frames {
    my @roots;
    for my $index ( 0 .. $FRAMES_NAMED - 1 ) {
        my $frame   = frame($index) or last;
        my $is_call = frame_outside( $frame, 'EVAL_BLOCK' )->{kind} eq 'SUB';
        for my $variable ( grep { $_->{scope} ne 'OUR' } variables_of($frame) ) {
            push @roots,
              [
                reference_of($variable) // next, $variable->{name},
                $index,                          !$variable->{shadowed},
                $is_call && $variable->{scope} eq 'MY'
              ];
        }
        push @roots, _arguments( $frame->{has_args} && args_of($frame), $index );
    }
    return @roots;
}

# Those that shift has taken are not in @_ any more, and may have been freed.
sub _arguments {
    my ( $array, $index, $suffix ) = @_;
    return if ref $array ne 'B::AV';
    my ( $count, @addresses ) = passed_arguments( $array, ~0 );
    splice @addresses, 0, $count - $array->FILL - 1;
    my @roots;
    for my $at ( 0 .. $#addresses ) {
        my $argument = argument_at( $addresses[$at] );
        push @roots, [ $argument, "\$_[$at]$suffix", $index, !$suffix, 1 ] if ref $argument;
    }
    return @roots;
}

# The variables of all the running calls of a sub, in scope or not.
sub _of_pads {
    my ( $cv, $label ) = @_;
    my @names   = grep { $_->{scope} ne 'OUR' } names_of( $cv->PADLIST );
    my $is_call = !( $cv->CvFLAGS & B::CVf_UNIQUE );
    my @roots;
    for my $depth ( 1 .. $cv->DEPTH || 1 ) {
        my $list = $cv->PADLIST->ARRAYelt($depth);
        my $pad  = $list->object_2svref;
        for my $name (@names) {
            push @roots,
              [
                pad_entry( $pad, $name->{index} ) // next,
                "$name->{name} in $label",
                -1, 0, $is_call && !$name->{outer}
              ];
        }
        push @roots, _arguments( $list->ARRAYelt(0), -1, " in $label" ) if $is_call;
    }
    return @roots;
}

sub _of_glob {
    my ( $glob, $name ) = @_;
    my %slot  = slots_of_glob($glob);
    my $io    = *{$glob}{IO};
    my @roots = $io && tied *{$glob} ? [ $glob, "*$name", -1, 1 ] : ();
    for my $type ( grep { $slot{$_} } qw(SCALAR ARRAY HASH CODE) ) {
        push @roots, [ $slot{$type}, "$SIGIL_OF{$type}$name", -1, 1 ];
    }
    return @roots;
}

sub _of_package {
    my ( $package, $stash ) = @_;
    my @roots;
    for my $name ( sort { $a cmp $b } grep { !/::\z|\A_</ } keys_of($stash) ) {
        next if $package eq 'main' && ( $name !~ /\A[[:alpha:]_]/ || $name eq '_' || $name eq 'SIG' );
        if ( my $glob = glob_in( $stash, $name ) ) {
            push @roots, _of_glob( $glob, "${package}::$name" );
        }
        elsif ( ref $stash->{$name} ) {
            push @roots, [ $stash->{$name}, "&${package}::$name", -1, reftype( $stash->{$name} ) eq 'CODE' ];
        }
    }
    return @roots;
}

sub _of_perl {
    my @roots = ( [ topic(), '$_', -1, 1, 1 ], [ \$visit->{error}, '$@', -1, 1 ] );
    for my $signal ( sort { $a cmp $b } keys_of( \%real_sig ) ) {
        my $handler = entry_of( \%real_sig, $signal );
        push @roots, [ $handler, "\$SIG{$signal}", -1, 1 ] if reftype($handler) eq 'REF';
    }
    push @roots, map { [ $_->{field}, "$_->{name} in the prompt", -1 ] } prompt_variables();
    my $blocks = B::end_av();
    push @roots, map { [ $_->object_2svref, 'an END block', -1 ] }
      grep { ref eq 'B::CV' && !is_agent_file( $_->FILE ) } ref $blocks eq 'B::AV' ? $blocks->ARRAY : ();
    return @roots;
}

# Returns the user's roots, the libraries' roots, and strings with the packed addresses of the closures that are
# not running. Those are no roots, but one may be part of a cycle that nothing else leads to.
sub all_roots {
    my @own      = ( _of_frames(), _of_pads( B::main_cv(), 'the main program' ), _of_perl() );
    my @closures = q{};
    my @library;
    my $stashes = all_stashes();
    for my $package ( 'main', sort { $a cmp $b } grep { $_ ne 'main' && $_ ne 'CORE::GLOBAL' } keys %{$stashes} ) {
        my $roots = is_own_package($package) ? \@own : \@library;
        push @{$roots}, attempt( \&_of_package, $package, $stashes->{$package} );
        my $look_at = sub {
            my ($cv) = @_;
            return if $cv->XSUB;
            if ( $cv->DEPTH ) {
                return if is_agent_file( $cv->FILE ) || !${ $cv->PADLIST };
                my $label = $cv->CvFLAGS & B::CVf_UNIQUE ? $cv->FILE : label_of($cv);
                push @{$roots}, attempt( \&_of_pads, $cv, $label ), [ $cv->object_2svref, "the running $label", -1 ];
            }
            elsif ( $cv->CvFLAGS & B::CVf_CLONED && !is_agent_file( $cv->FILE ) ) {
                push @closures, q{} if length $closures[-1] > $CLOSURE_BYTES;
                $closures[-1] .= pack 'J', ${$cv};
            }
            return;
        };
        each_sub_of( $stashes->{$package}, $look_at );
        fail_if_paused();
    }
    return ( \@own, \@library, \@closures );
}

1;
