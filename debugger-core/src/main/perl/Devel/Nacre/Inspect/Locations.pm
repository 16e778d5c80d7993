package Devel::Nacre::Inspect::Locations;

# Where a frame is in the source that the user wrote, which for a template is not what perl says.

use v5.26;
use Devel::Nacre::Pragma qw(
  Inspect::FrameCode  code_of seq_of statement_of
  Inspect::Frames     activation_of
  Inspect::Revisions  has_revisions place_now
  Inspect::Sources    is_typed shown_name
  Inspect::Subs       label_of
  Inspect::Templates  line_at
);

# The name of the text that a frame's statement is shown in, and its line there.
sub shown_place {
    my ($frame) = @_;
    my ( $file, $line ) = ( $frame->{file}, line_at($frame) );
    return has_revisions($file) ? place_now( $file, $line, seq_of($frame) // ~0 ) : ( $file, $line );
}

sub location_of {
    my ( $frame, $with_code ) = @_;
    my ( $file, $line )       = shown_place($frame);
    my %location = ( file => shown_name($file), line => $line, packageName => $frame->{package} );
    my $owner    = is_typed( $frame->{file} ) ? $frame : activation_of($frame);
    return \%location if $owner->{kind} ne 'SUB';
    $location{sub} = $owner->{sub};
    my $cv = $owner->{sub} =~ /::__ANON__\z/ && code_of($owner)->{cv} or return \%location;
    $location{sub}  = label_of($cv);
    $location{code} = ${$cv} if $with_code;
    return \%location;
}

# Whether a frame's statement is one that nobody wrote. Perl runs a signature as several statements,
# and a template is compiled to many more than it has directives.
sub is_implicit {
    my ($frame) = @_;
    my $statement = statement_of($frame);
    return $statement && $statement->{signature} || ( line_at($frame) )[1];
}

1;
