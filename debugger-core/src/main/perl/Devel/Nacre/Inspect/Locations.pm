package Devel::Nacre::Inspect::Locations;

# Where a frame is in the source that the user wrote, which for a template is not what perl says.

use v5.26;
use Devel::Nacre::Pragma qw(
  Inspect::FrameCode  code_of statement_of
  Inspect::Frames     activation_of
  Inspect::Sources    is_typed shown_name
  Inspect::Subs       label_of
  Inspect::Templates  line_at
);

sub location_of {
    my ( $frame, $with_code ) = @_;
    my ($line)   = line_at($frame);
    my %location = ( file => shown_name( $frame->{file} ), line => $line, packageName => $frame->{package} );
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
