package Devel::Nacre::Inspect::Subs;

# Where in the source a sub is, and the name to show for it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops      index_of
  Internals::Stashes  lines_of name_of noted_place
  Inspect::Revisions  place_now revision_of
  Inspect::Sources    shown_name
);

my $OPENS_SUB = qr/\b(?:sub|method)\s*[{(:]|[{]\s*$|\b(?:try|catch|first|any|all)\s*[{]/;
my $NEARBY    = 30;

# The file, first line and last line of a sub that is written in Perl.
sub place_of {
    my ($cv) = @_;
    return if $cv->XSUB || !${ $cv->ROOT };
    my @noted = $cv->CvFLAGS & B::CVf_ANON ? () : noted_place( name_of($cv) );

    # Class builders give many subs one name, or note the line that installed a sub as its own.
    my $start = $cv->START;
    return _place_before_reload($cv) if ref $start eq 'B::COP' && revision_of( $start->file, $start->cop_seq );
    return @noted
      if @noted
      && ( ref $start ne 'B::COP'
        || ( $start->file eq $noted[0] && $start->line >= $noted[1] && $start->line <= $noted[2] ) );
    my $index = index_of( $cv->ROOT, $cv->PADLIST );
    return @{ $index->{place} //= [ _extent( undef, @{ $index->{statements} } ) ] };
}

sub _place_before_reload {
    my ($cv)     = @_;
    my $seq      = $cv->START->cop_seq;
    my $revision = revision_of( $cv->START->file, $seq );
    my ( $file, @lines ) = _extent( $revision->{lines}, @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} } )
      or return;
    my ( $first, $end ) = map { [ place_now( $file, $_, $seq ) ] } @lines;
    return $first->[0] eq $end->[0] ? ( @{$first}, $end->[1] ) : ( $revision->{name}, @lines );
}

# Perl notes no lines for an anonymous sub. They run from the "sub" before its first statement to
# the brace that closes it, or to its last statement when braces in strings mislead.
sub _extent {
    my ( $lines, @statements ) = @_;
    my $file    = ( $statements[0] // return )->{file};
    my @numbers = sort { $a <=> $b } map { $_->{line} } grep { $_->{file} eq $file } @statements;
    $lines //= lines_of($file) // [];
    my ($first) = grep { $lines->[$_] =~ $OPENS_SUB } grep { $_ > 0 } map { $numbers[0] - $_ } 0 .. $NEARBY;
    return ( $file, @numbers[ 0, -1 ] ) if !$first;
    my $open = 0;
    for my $line ( $first .. $numbers[-1] + $NEARBY ) {
        my $text = $line == $first ? $lines->[$line] =~ s/\A.*?(?=$OPENS_SUB)//sr : $lines->[$line];
        $open += ( $text =~ tr/{// ) - ( $text =~ tr/}// );
        return ( $file, $first, $line ) if $open <= 0 && $line >= $numbers[-1];
    }
    return ( $file, $first, $numbers[-1] );
}

# As perl -d names it: an anonymous sub's name says where it ends.
sub label_of {
    my ($cv) = @_;
    my $name = name_of($cv);
    return $name if $name !~ /::__ANON__\z/;
    my ( $file, undef, $end ) = place_of($cv) or return $name;
    return "$name\[" . shown_name($file) . ":$end]";
}

1;
