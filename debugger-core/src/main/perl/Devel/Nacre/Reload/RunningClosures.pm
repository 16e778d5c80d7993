package Devel::Nacre::Reload::RunningClosures;

# The anonymous subs that a changed sub has made keep their old code. But one that is running, such as the handler
# of a route, is what the user is fixing, so it gets a successor. That is the sub in the same place among those
# inside the new text, compiled over the variables that the old one has captured.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Pads     names_of
  Internals::Stashes  body_of
  Reload::Compiler    new_scope pragmas_at run_at
  Reload::FileSubs    copies_of is_prototype nested_in statements_of
  Reload::Variables   captures_of
);

# Jobs as in Plan, which also have place: the index of the sub among those inside its maker.
sub closure_jobs {
    my ($file) = @_;
    my %seen;
    return map { _jobs_inside( $file, $_ ) } grep { @{ $_->{sub}{inner} } && !$seen{ $_->{sub} }++ } @{ $file->{jobs} };
}

# An earlier successor is no part of its maker's body, so its place is kept with what is known of the maker.
sub note_closure_places {
    my (@jobs) = @_;
    $_->{maker}{places}{ body_of( B::svref_2object( $_->{new} ) ) } = $_->{place} for @jobs;
    return;
}

sub _jobs_inside {
    my ( $file, $outer ) = @_;
    my $maker = $file->{known}{subs}[ $outer->{sub}{old} ];
    my @new   = nested_in( B::svref_2object( $outer->{trial} ) );
    my ( %place, $is_rearranged );
    for my $cv ( copies_of( $file, $outer->{sub}{old} ) ) {
        my @old = nested_in($cv);
        @place{ map { body_of($_) } @old } = 0 .. $#old;
        $is_rearranged ||= @old != @new;
    }
    $maker->{places} = {} if $is_rearranged;
    return                if $is_rearranged;
    %place = ( %{ $maker->{places} // {} }, %place );
    my @jobs;
    for my $body ( keys %place ) {
        for my $cv ( grep { !is_prototype($_) && $_->DEPTH } @{ $file->{copies}{$body} // [] } ) {
            push @jobs,
              map { +{ %{$_}, maker => $maker, place => $place{$body} } } _job( $outer, $cv, $new[ $place{$body} ] );
        }
    }
    return @jobs;
}

sub _lines_of {
    my ($cv) = @_;
    return join q{ }, map { $_->line } statements_of($cv);
}

# Nothing if the new sub uses a variable of its maker's that the old one has not captured.
sub _job {
    my ( $outer, $old, $prototype ) = @_;
    my ($first) = statements_of($prototype) or return;
    my @used    = grep { $_->{outer} } names_of( $prototype->PADLIST );
    my %have    = ( captures_of( B::svref_2object( $outer->{trial} ) ), captures_of($old) );
    my %scope   = map { $_->{name} => $have{ $_->{name} } // return } grep { $_->{scope} ne 'OUR' } @used;
    my %home    = map { $_->{name} => $_->{home} } grep                    { $_->{scope} eq 'OUR' } @used;
    my %job     = (
        %{$outer}{qw(file edit)},
        keyword => 'sub',
        old     => $old->object_2svref,
        pragmas => pragmas_at($first),
        scope   => new_scope( \%scope, \%home ),
    );
    local $^P = 0;
    my @fitting;

    for my $code ( @{ $outer->{sub}{inner} } ) {
        next if $code->{line} > $first->line || $code->{line} + ( $code->{text} =~ tr/\n// ) < $first->line;
        my $sub   = { label     => "the sub at line $code->{line}" };
        my $job   = { %job, sub => $sub, code => { %{$code}, packageName => $first->stashpv }, text => $code->{text} };
        my $trial = $job->{trial} = run_at( $job, "+sub $code->{text}" )->{value};
        push @fitting, $job if ref $trial eq 'CODE' && _lines_of( B::svref_2object($trial) ) eq _lines_of($prototype);
    }
    return @fitting == 1 ? @fitting : ();
}

1;
