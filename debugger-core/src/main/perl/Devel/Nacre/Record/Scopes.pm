package Devel::Nacre::Record::Scopes;

# The variables of the running frame, from one step to the next. What is in scope at a statement is worked
# out once, as a layout:
#   variables   outermost first: the JSON of each, up to what it holds
#   outer       how many of those with an address are not in the frame's own pad
#   template    takes the addresses of the others out of the pad
# Each list of variables and addresses is told once, and then named by its number.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout         %offset %size
  Internals::Memory         object_at packed_addresses
  Internals::Pads           names_of
  Transport::Json           json_string
  Inspect::Frames           frame
  Inspect::Lexicals         reference_of variables_of
  Record::Nodes             unpin
  Record::RecordedPackages  note_package
  Record::RecordedValues    pin_variables
);

my $WORD        = $size{pointer};
my $POINTER     = $WORD == 8 ? 'Q' : 'L';
my $SCOPES_KEPT = 10_000;

our $NOT_CAPTURED = '{"kind":"UNAVAILABLE","text":"not captured here"}';

my ( %layout, %number, $last_number, %main_pad );

sub forget_scopes {
    %layout = %number = %main_pad = ();
    return;
}

# The JSON of a variable, without what it holds and its end.
sub variable_head {
    my ($variable) = @_;
    my $json = '{"name":' . json_string( $variable->{name} ) . qq(,"scope":"$variable->{scope}");
    $json .= ',"shadowed":"1"' if $variable->{shadowed};
    return $json               if $variable->{scope} ne 'OUR';
    note_package( $variable->{home} );
    return $json . ',"home":' . json_string( $variable->{home} );
}

# Most statements have the same variables in scope as some other.
sub _layout_at {
    my ( $activation, $statement ) = @_;
    my $code     = $activation->{code};
    my $seq      = object_at( $statement->{address}, 'B::COP' )->cop_seq;
    my $names    = $code->{names} //= [ grep { !$_->{outer} } names_of( $activation->{padlist} ) ];
    my $in_scope = join q{ }, map { $_->{low} < $seq && $seq <= $_->{high} ? $_->{index} : () } @{$names};
    return $code->{layouts}{$in_scope} //= _layout();
}

# False where a variable is not simply in a pad.
sub _layout {
    my ( $outer, $template, @heads ) = ( 0, q{} );
    for my $variable ( reverse variables_of( frame(0) ) ) {
        return 0 if $variable->{scope} eq 'FIELD' || $variable->{is_field};
        push @heads, variable_head($variable) . ( $variable->{scope} eq 'OUR' ? '}' : ',"held":' );
        if    ( $variable->{scope} eq 'OUR' ) { next }
        elsif ( $variable->{own} )            { $template .= '@' . $WORD * $variable->{index} . "a$WORD" }
        else                                  { $outer++ }
    }
    %layout = () if keys %layout > $SCOPES_KEPT;
    return $layout{ join q{}, $template, @heads } //=
      { variables => \@heads, outer => $outer, template => $template, id => ++$last_number };
}

# The main program's variables, and which of them have gone out of scope.
sub _main_state {
    my ($cv) = @_;
    my $pad = ${ $cv->PADLIST->ARRAYelt(1) };
    $main_pad{template} //= join q{}, map { '@' . $WORD * $_->{index} . "a$WORD" } names_of( $cv->PADLIST );
    my $entries = packed_addresses($pad);
    if ( $entries ne $main_pad{entries} ) {
        my @addresses = grep { $_ } unpack "$POINTER*", join q{}, unpack $main_pad{template}, $entries;
        @main_pad{qw(entries addresses flags read mask)} = (
            $entries,
            pack( "$POINTER*", @addresses ),
            pack( "$POINTER*", map { $_ + $offset{sv_flags} } @addresses ),
            'P4' x @addresses,
            pack( 'L', B::SVs_PADSTALE ) x @addresses
        );
    }
    return $main_pad{addresses} . ( join( q{}, unpack $main_pad{read}, $main_pad{flags} ) & $main_pad{mask} );
}

# The variables around a sub depend on nothing but this. Undef while another sub or file around it is running.
sub _surroundings {
    my ($cv) = @_;
    my $state = q{};
    while ( ref( $cv = $cv->OUTSIDE ) eq 'B::CV' ) {
        return $state . _main_state($cv) if ${$cv} == ${ B::main_cv() };
        return                           if $cv->DEPTH;
        $state .= pack $POINTER, ${$cv};
    }
    return $state;
}

sub _outer_addresses {
    my ($activation) = @_;
    my $code         = $activation->{code};
    my $state        = _surroundings( $activation->{cv} );
    return $code->{outer_addresses}
      if defined $state && defined $code->{surroundings} && $state eq $code->{surroundings};
    $code->{surroundings} = $state;
    return $code->{outer_addresses} = pack "$POINTER*",
      map { 0 + reference_of($_) } grep { !$_->{own} && $_->{scope} ne 'OUR' } reverse variables_of( frame(0) );
}

# Brings a frame's "layout", "scope", "addresses" and "variable_pins" up to date. Returns the members of a
# nacre.protocol.data.StepSnapshot.Top that name its scope, or undef if it has to be described in full.
sub update_scope {
    my ( $frame, $activation, $statement ) = @_;
    my $layout = $statement->{layout}                              //= _layout_at( $activation, $statement ) or return;
    my $outer  = $layout->{outer} ? $activation->{outer_addresses} //= _outer_addresses($activation) : q{};
    return if length $outer != $WORD * $layout->{outer};
    my $addresses = join q{}, $outer, unpack $layout->{template}, packed_addresses( $activation->{pad} );
    return $frame->{scope} if $layout == $frame->{layout} && $addresses eq $frame->{addresses};
    undef $frame->{layout};
    if ( $addresses ne $frame->{addresses} ) {
        my $pins = $frame->{variable_pins} //= [];
        ( $addresses ^ $frame->{addresses} ) =~ /\A\0*/;
        my $same = int( $+[0] / $WORD );
        $same = $_ for grep { $_ < $same } scalar @{$pins}, length($addresses) / $WORD;
        unpin( splice @{$pins}, $same );
        my @new = pin_variables( unpack "$POINTER*", substr $addresses, $same * $WORD );
        push @{$pins}, @new;
        $frame->{addresses} = $addresses;
        return if grep { defined && !$_ } @new;
    }
    my $key = "$layout->{id} $addresses";
    $frame->{layout} = $layout;
    return $frame->{scope} = qq("scope":$number{$key}) if $number{$key};
    %number         = () if keys %number > $SCOPES_KEPT;
    $frame->{scope} = '"scope":' . ( $number{$key} = ++$last_number );
    my @addresses = unpack "$POINTER*", $addresses;
    my @variables = map { substr( $_, -1 ) eq '}' ? $_ : $_ . _held( shift @addresses ) } @{ $layout->{variables} };
    return $frame->{scope} . ',"variables":[' . join( q{,}, reverse @variables ) . ']';
}

sub _held {
    my ($address) = @_;
    return $address ? qq({"address":$address}}) : qq({"value":$NOT_CAPTURED}});
}

1;
