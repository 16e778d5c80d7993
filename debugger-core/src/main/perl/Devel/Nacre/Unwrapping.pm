package Devel::Nacre::Unwrapping;

# Takes DB::sub away while a call that was stepped into runs on for long, so that its own calls are at
# full speed again. Only "caller" can tell, by showing the wrapper's frame. So every sub that uses
# "caller" is armed, and the wrapper is put back before any of them goes on.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now Placing::add_spot Placing::lift Sources::all_files Sources::lines_of Stashes::all_stashes
  Stashes::name_of Memory::subs_of Ops::index_of Native::weaken
);

my $lookout = { on_hit => \&end, spots => [] };

# For each file, how many lines it had, and those of them that mention "caller".
my %mentions;

sub _mentions_in {
    my ($file) = @_;
    my $lines  = lines_of($file);
    my $known  = $mentions{$file};
    if ( !$known || $known->[0] != @{$lines} ) {
        $known = $mentions{$file} =
          [ 0 + @{$lines}, [ grep { index( $lines->[$_], 'caller' ) >= 0 } 1 .. $#{$lines} ] ];
    }
    return @{ $known->[1] } ? ( $file => $known->[1] ) : ();
}

sub _may_use_caller {
    my ( $cv, $lines_by_file ) = @_;
    my $start = !$cv->XSUB && $cv->START;
    return 0 if !$start || !${$start};
    my $lines = $lines_by_file->{ ref $start eq 'B::COP' ? $start->file : $cv->FILE } or return 0;
    my ( $first, $end ) = $cv->CvFLAGS & B::CVf_ANON ? () : $DB::sub{ name_of($cv) } =~ /:(\d+)-(\d+)\z/;
    return !$first || grep { $_ >= $first && $_ <= $end } @{$lines};
}

sub begin {
    return if $now{unwrapped};
    my %lines = map { _mentions_in($_) } all_files();
    my %done;
    for my $cv ( map { subs_of($_) } values %{ all_stashes() } ) {
        next if !_may_use_caller( $cv, \%lines ) || $done{ ${ $cv->ROOT } }++;
        my $index = index_of( $cv->ROOT, $cv->PADLIST );
        for my $statement ( $index->{uses_caller} ? @{ $index->{statements} } : () ) {
            my $spot = { %{$statement}, sub => $cv->object_2svref, root => ${ $cv->ROOT } };
            weaken( $spot->{sub} );
            add_spot( $lookout, $spot );
        }
    }
    $now{unwrapped} = 1;
    return;
}

# Also when a file has been loaded, since nothing in it is armed.
sub end {
    lift($lookout) if delete $now{unwrapped};
    return;
}

1;
