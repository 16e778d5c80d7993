package Devel::Nacre::Inspect::Lexicals;

# The variables in scope in a frame. A variable is a hash of
#   name, scope, home, shadowed     as in nacre.protocol.data.Variable
#   pad, index    where it lives; no pad for "our", or when perl no longer has it
#   field         a reference to it in the object, for a field that the method has not bound
#   own           whether that pad is the frame's own

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Captures  copy_captures
  Internals::Magic     tie_of
  Internals::Memory    field_names pad_entry subs_of topic
  Internals::Native    reftype
  Internals::Pads      names_of
  Internals::Stashes   package_variable stash_of
  Internals::Visit     $visit
  Transport::Requests  register
  Inspect::Fields      fields_of
  Inspect::FrameCode   args_of code_of seq_of
  Inspect::Frames      frame frame_outside required_frame
  Inspect::ObjectPad   names_declared_in pad_fields
  Inspect::Referents   hold
  Inspect::Revisions   has_revisions reload_scope
  Inspect::Values      unavailable variable_json
);

# Marks the outermost scope of typed Perl, and is not shown.
our $TYPED_SCOPE = '$_nacre_typed';

sub _is_in_scope {
    my ( $name, $seq ) = @_;
    return !$name->{outer} && $name->{low} < $seq && $seq <= $name->{high};
}

# Innermost declaration first.
sub variables_of {
    my ($frame) = @_;
    return @{ $frame->{variables} //= [ _mark_shadowed( _variables($frame) ) ] };
}

sub _mark_shadowed {
    my @variables = @_;
    my %first;
    for my $variable (@variables) {
        $variable = { %{$variable}, shadowed => 1 } if ( $first{ $variable->{name} } //= $variable ) != $variable;
    }
    return grep { !$_->{shadowed} || $_->{scope} ne 'OUR' } @variables;
}

sub _variables {
    my ($frame) = @_;
    my $code    = code_of($frame);
    my $owner   = frame_outside( $frame, 'EVAL_BLOCK' );
    my @around =
      $owner->{kind} eq 'EVAL_STRING' ? map { +{ %{$_}, own => 0 } } variables_of( frame( $owner->{index} + 1 ) ) : ();
    return @around if !$code->{padlist};
    my $pad   = $code->{padlist}->ARRAYelt( $code->{depth} )->object_2svref;
    my $seq   = seq_of($frame);
    my @names = names_of( $code->{padlist} );
    my @own =
      map { +{ %{$_}, pad => $pad, own => 1 } } grep { _is_in_scope( $_, $seq ) && $_->{name} ne $TYPED_SCOPE } @names;
    return ( @own, @around ) if $owner->{kind} ne 'SUB' && $owner->{kind} ne 'FORMAT';
    my @captured = map { +{ %{$_}, pad => $pad, own => 1 } } grep { $_->{outer} } @names;
    $_->{scope} = 'CAPTURED' for grep { $_->{scope} ne 'OUR' && $_->{scope} ne 'FIELD' } @captured;
    return _with_fields( $frame, @own, @captured, _outer_variables( $code->{cv}, $pad, $frame->{package}, @captured ) );
}

# A method binds only the fields that it mentions. The others are read from its object. Perl's own classes
# declare them around the method, unless that was reloaded, and Object::Pad does not declare them at all.
sub _with_fields {
    my ( $frame, @variables ) = @_;
    my ($self) = grep { $_->{name} eq '$self' && $_->{own} } reverse @variables;
    my $holder = $self && reference_of($self);
    return @variables if !$holder || reftype($holder) ne 'REF' || tie_of($holder);
    my $is_core = reftype( ${$holder} ) eq 'OBJECT';
    return @variables if !$is_core && !pad_fields( ${$holder} );
    my %field       = map { @{$_}[ 0, 1 ] } fields_of( ${$holder} );
    my %is_declared = map { $_->{own} ? ( $_->{name} => 1 ) : () } @variables;

    if ($is_core) {
        $_->{field} = $field{ $_->{name} } for grep { $_->{is_field} && !$_->{own} } @variables;
        undef $_->{pad} for grep { $_->{field} } @variables;
        $is_declared{ $_->{name} } = 1 for grep { $_->{is_field} } @variables;
        return @variables if !has_revisions( $frame->{file} );
    }
    my @names =
      $is_core
      ? field_names( scalar stash_of( $frame->{package} ) )
      : names_declared_in( ${$holder}, $frame->{package} );
    my @unbound =
      map { +{ name => $_, scope => 'FIELD', field => $field{$_} // $field{s/\A.\K/$frame->{package}::/r} } }
      grep { !$is_declared{$_} } @names;
    splice @variables, scalar( grep { $_->{own} } @variables ), 0, grep { $_->{field} } @unbound;
    return @variables;
}

# Those that are declared around a sub, and that it does not use.
sub _outer_variables {
    my ( $cv, $pad, $package, @captured ) = @_;
    my %held = map { $_->{name} => 1 } @captured;
    my ( @found, $main_seq );
    while ( ref( my $outer = $main_seq ? B::main_cv() : $cv->OUTSIDE ) eq 'B::CV' ) {
        last if $outer->XSUB || !${ $outer->PADLIST };
        my $seq       = $main_seq // $cv->OUTSIDE_SEQ;
        my $reloaded  = reload_scope($outer);
        my $outer_pad = $reloaded ? $outer->PADLIST->ARRAYelt(1)->object_2svref : _pad_around( $cv, $pad, $outer );
        my $holders;
        for my $name ( grep { _is_in_scope( $_, $seq ) } names_of( $outer->PADLIST ) ) {
            next if delete $held{ $name->{name} };
            my %variable = ( %{$name}, scope => $name->{scope} eq 'OUR' ? 'OUR' : 'OUTER', pad => $outer_pad );

            # Once its block has been left, the pad has a blank in its place.
            undef $variable{pad} if $outer_pad && $name->{scope} eq 'MY' && _is_stale( $outer_pad, $name->{index} );
            if ( !$variable{pad} && $outer->CvFLAGS & B::CVf_UNIQUE ) {
                $holders //= _holders( $outer, $package );
                @variable{qw(pad index)} = @{ $holders->{ $name->{index} } // [] };
            }
            push @found, \%variable;
        }
        last if $main_seq;
        if ($reloaded) {
            $main_seq           = $reloaded->{main_seq} or last;
            $held{ $_->{name} } = 1 for @captured, @found;
        }
        ( $cv, $pad ) = ( $outer, $outer_pad );
    }
    return @found;
}

sub _is_stale {
    my ( $pad, $index ) = @_;
    my $value = B::svref_2object($pad)->ARRAYelt($index);
    return ref $value ne 'B::SPECIAL' && $value->FLAGS & B::SVs_PADSTALE;
}

# The pad of the enclosing code, if the call that made this sub is still running.
sub _pad_around {
    my ( $cv, $pad, $outer ) = @_;
    return $outer->PADLIST->ARRAYelt(1)->object_2svref if ${$outer} == ${ B::main_cv() };
    my @captured = $pad ? grep { $_->{outer} && $_->{scope} ne 'OUR' } names_of( $cv->PADLIST ) : ();
    my @pads     = grep {
        my $candidate = $_;
        !grep { pad_entry( $pad, $_->{index} ) != pad_entry( $candidate, $_->{parent} ) } @captured
    } map { $outer->PADLIST->ARRAYelt($_)->object_2svref } 1 .. $outer->DEPTH;

    # Under recursion, a closure that has captured nothing of the call's may yet be in one of its variables.
    @pads = grep { _refers_to( $_, $cv ) } @pads if @pads > 1;
    return @pads == 1 ? $pads[0] : undef;
}

sub _refers_to {
    my ( $pad, $cv ) = @_;
    return
      grep { ref ne 'B::SPECIAL' && $_->FLAGS & B::SVf_ROK && ${ $_->RV } == ${$cv} } B::svref_2object($pad)->ARRAY;
}

# Once a file or one of its blocks has run, its variables live on only in those of its subs that use them.
sub _holders {
    my ( $file, $package ) = @_;
    return $visit->{cache}{holders}{"${$file} $package"} //= do {
        my %place;
        for my $cv ( grep { !$_->XSUB && ${ $_->ROOT } && ${ $_->OUTSIDE } == ${$file} }
            subs_of( stash_of($package) // \%main:: ) )
        {
            next if $cv->CvFLAGS & ( B::CVf_CLONE | B::CVf_CLONED );
            my $pad = $cv->PADLIST->ARRAYelt(1)->object_2svref;
            $place{ $_->{parent} } = [ $pad, $_->{index} ] for grep { $_->{outer} } names_of( $cv->PADLIST );
        }
        \%place;
    };
}

# Nothing when perl no longer has it.
sub reference_of {
    my ($variable) = @_;
    return package_variable( $variable->{home}, $variable->{name} ) if $variable->{scope} eq 'OUR';
    return $variable->{pad} ? pad_entry( @{$variable}{qw(pad index)} ) : $variable->{field};
}

# The @_ that a frame sees. Writing \@_ would make perl forget the arguments that were shifted.
sub args_seen_by {
    my ($frame) = @_;
    $frame = frame( $frame->{index} + 1 ) while $frame && !$frame->{has_args};
    my $args = $frame && args_of($frame);
    return $args ? $args->object_2svref : hold( [] );
}

# The program's own value of a variable that the agent has a different one of.
sub special_variable {
    my ( $spelling, $index ) = @_;
    return args_seen_by( frame($index) )            if $spelling eq '@_';
    return hold( \( my $error = $visit->{error} ) ) if $spelling eq '$@';
    return                                          if $spelling ne '$!';
    local $! = $visit->{errno};
    return hold( \( my $errno = $! ) );
}

sub describe_variable {
    my ($variable) = @_;
    my $reference = reference_of($variable);
    return {
        %{$variable}{qw(name scope home shadowed)},
        address => 0 + $reference,
        value   => \(
              $reference                  ? variable_json($reference)
            : $variable->{scope} eq 'OUR' ? '{"kind":"UNDEF"}'
            :                               unavailable('not captured here')
        ),
    };
}

sub _specials {
    my ($request) = @_;
    my $index     = required_frame( $request->{frame} )->{index};
    my @found     = (
        [ '@_', special_variable( '@_', $index ) ],
        [ '$_', topic() ],
        map { [ $_, special_variable($_) ] } qw($@ $!)
    );
    push @found, map { [ $_->[0], hold( $_->[1] ) ] } copy_captures();
    return [
        map { +{ name => $_->[0], scope => 'SPECIAL', address => 0 + $_->[1], value => \variable_json( $_->[1] ) } }
          @found ];
}

register(
    Lexicals => sub {
        [ map { describe_variable($_) } variables_of( required_frame( $_[0]{frame} ) ) ]
    },
    Specials => \&_specials,
);

1;
