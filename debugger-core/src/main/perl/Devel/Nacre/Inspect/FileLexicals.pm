package Devel::Nacre::Inspect::FileLexicals;

# The variables that a file declares outside its subs. Once it has run, only the subs that use them hold them.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory    pad_entry subs_of
  Internals::OwnCode   is_agent_file
  Internals::Pads      names_of
  Internals::Stashes   stash_of
  Transport::Requests  register
  Inspect::Sources     shown_name
  Inspect::Values      variable_json
);

# Each sub that stands directly in a file, with the code of that file.
sub _subs_in_files {
    my ($package) = @_;
    my $stash     = stash_of($package) or return;
    my @subs      = grep { !$_->XSUB && ${ $_->ROOT } && $_->FILE !~ /\A[(]eval / } subs_of($stash);

    # A closure does not know what is around it, but the prototype whose ops it shares does.
    my %prototype = map { ${ $_->ROOT } => $_ } grep { $_->CvFLAGS & B::CVf_CLONE } @subs;
    my @found;
    for my $cv ( grep { !( $_->CvFLAGS & B::CVf_CLONE ) && !is_agent_file( $_->FILE ) } @subs ) {
        my $outer = ( $prototype{ ${ $cv->ROOT } } // $cv )->OUTSIDE;
        push @found, [ $cv, $outer ] if ref $outer eq 'B::CV' && $outer->CvFLAGS & B::CVf_UNIQUE;
    }
    return @found;
}

sub _file_lexicals {
    my ($request) = @_;
    my %declared;
    for my $package ( @{ $request->{packages} } ) {
        for my $found ( _subs_in_files($package) ) {
            my ( $cv, $outer ) = @{$found};
            my $pad = $cv->PADLIST->ARRAYelt(1)->object_2svref;
            for my $name ( grep { $_->{outer} && $_->{scope} =~ /\A(?:MY|STATE)\z/ } names_of( $cv->PADLIST ) ) {
                my $reference = pad_entry( $pad, $name->{index} ) // next;
                my $key       = join "\0", $cv->FILE, $name->{name}, $name->{parent}, ${$outer};
                $declared{$key}{ 0 + $reference } = [ $cv->FILE, $name, $reference ];
            }
        }
    }

    # A declaration in a loop has made many variables, and none of them is the file's.
    my @lexicals;
    for my $key ( grep { keys %{ $declared{$_} } == 1 } sort keys %declared ) {
        push @lexicals, _describe( @{ ( values %{ $declared{$key} } )[0] } );
    }
    return \@lexicals;
}

sub _describe {
    my ( $file, $name, $reference ) = @_;
    return {
        file     => shown_name($file),
        variable => { %{$name}{qw(name scope)}, address => 0 + $reference, value => \variable_json($reference) },
    };
}

register( FileLexicals => \&_file_lexicals );

1;
