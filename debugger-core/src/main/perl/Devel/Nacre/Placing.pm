package Devel::Nacre::Placing;

# Finds the statements that a breakpoint belongs on, and arms them. A breakpoint's "spots" are
# hashes of address, file, line and sequence number.

use v5.26;
use Devel::Nacre::Inert qw(
  Ops::arm Ops::disarm Ops::statement_at Ops::index_of Sources::lines_of Sources::find Sources::matcher
  Stashes::code_named Handles::referent_at Native::weaken Native::reftype
);

# The breakpoints on each line of each file.
our %at;

# How many of them are on each line number, in whatever file.
our %on_number;

my %is_compiled;

sub note_compiled {
    my ($file) = @_;
    $is_compiled{$file} = 1;
    return;
}

# Whether a statement is still the one that perl has noted for its line.
sub is_noted {
    my ($spot) = @_;
    my $op = statement_at( $spot->{file}, $spot->{line} );
    return $op && ${$op} == $spot->{address};
}

sub add_spot {
    my ( $breakpoint, $spot ) = @_;
    arm( $spot->{address} );
    $on_number{ $spot->{line} }++;
    push @{ $breakpoint->{spots} },                  $spot;
    push @{ $at{ $spot->{file} }{ $spot->{line} } }, $breakpoint;
    return;
}

sub spot_on {
    my ( $file, $line ) = @_;
    my $op = statement_at( $file, $line ) or return;
    return { address => ${$op}, file => $file, line => $line, seq => $op->cop_seq };
}

# From one file, or from all.
sub lift {
    my ( $breakpoint, $file ) = @_;
    my @kept;
    for my $spot ( @{ $breakpoint->{spots} } ) {
        if ( defined $file && $spot->{file} ne $file ) {
            push @kept, $spot;
            next;
        }
        my $in_sub = $spot->{sub} && ${ B::svref_2object( $spot->{sub} )->ROOT } == $spot->{root};
        disarm( $spot->{address}, $in_sub || is_noted($spot) );
        $on_number{ $spot->{line} }--;
        my $lines = $at{ $spot->{file} };
        @{ $lines->{ $spot->{line} } } = grep { $_ != $breakpoint } @{ $lines->{ $spot->{line} } };
        delete $lines->{ $spot->{line} } if !@{ $lines->{ $spot->{line} } };
        delete $at{ $spot->{file} }      if !%{$lines};
    }
    $breakpoint->{spots} = \@kept;
    delete @{$breakpoint}{qw(shortcut problem)};
    return;
}

sub is_meant {
    my ( $breakpoint, $file ) = @_;
    return ( $breakpoint->{matches} //= matcher( $breakpoint->{rule}{site}{name} ) )->( $file, 1 );
}

sub place {
    my ($breakpoint) = @_;
    my ( $kind, $name ) = @{ $breakpoint->{rule}{site} }{qw(kind name)};
    if ( $kind eq 'LINE' ) {
        my $compiling = ${^GLOBAL_PHASE} eq 'START' || !defined $^S;
        place_in_file( $breakpoint, $_, $compiling && !$is_compiled{$_} ) for find($name);
    }
    elsif ( $kind eq 'SUB' || $kind eq 'CODE' ) {
        my $sub = $kind eq 'SUB' ? code_named($name) : referent_at($name);
        _place_in_sub( $breakpoint, $sub ) if reftype($sub) eq 'CODE';
    }
    return;
}

# While a file is being compiled, a line without a statement may yet get one.
sub place_in_file {
    my ( $breakpoint, $file, $unfinished ) = @_;
    my ( $name, $wanted ) = @{ $breakpoint->{rule}{site} }{qw(name line)};
    lift( $breakpoint, $file );
    for my $line ( $wanted .. ( $unfinished ? $wanted : $#{ lines_of($file) // [] } ) ) {
        return add_spot( $breakpoint, spot_on( $file, $line ) // next );
    }
    $breakpoint->{problem} = "Line $wanted of '$name' not breakable." if !$unfinished && !@{ $breakpoint->{spots} };
    return;
}

sub _place_in_sub {
    my ( $breakpoint, $sub ) = @_;
    my $cv = B::svref_2object($sub);
    return if !$cv->XSUB && !${ $cv->ROOT };
    return if !$cv->XSUB && grep { $_->{sub} && $_->{root} == ${ $cv->ROOT } } @{ $breakpoint->{spots} };
    lift($breakpoint);
    my @statements = $cv->XSUB ? () : @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} };
    my ($first) = ( ( grep { !$_->{signature} } @statements ), @statements );
    if ( !$first ) {
        $breakpoint->{problem} = Devel::Nacre::Stashes::label_of($cv) . ' has no statement written in Perl to stop at.';
        return;
    }
    my $spot = { %{$first}, sub => $sub, root => ${ $cv->ROOT } };
    weaken( $spot->{sub} );
    return add_spot( $breakpoint, $spot );
}

1;
