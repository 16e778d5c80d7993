package Devel::Nacre::Reload::FileSubs;

# Finds what perl has made of the subs in a file's text. A sub's "bodies" are those of Stashes::body_of, and its
# "copies" all that have one of them: one for a named sub, and a prototype and its closures for an anonymous one.
# They are found by their lines at a file's first reload, and from then on are remembered.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory   each_sub_of
  Internals::Ops      index_of ops_under
  Internals::Stashes  all_stashes body_of name_of
  Inspect::FrameCode  may_have_awaited
);

my $OUTER = 1;

# The subs that were compiled from some files, as B objects by file and body.
sub subs_from {
    my (@files) = @_;
    my %copies  = map { $_ => {} } @files;
    my $take    = sub {
        my ($cv) = @_;
        my $of_file = $copies{ $cv->FILE } or return;

        # A copy that holds a call of an async sub has to go on as it is.
        return if may_have_awaited($cv) && body_of($cv) && index_of( $cv->ROOT, $cv->PADLIST )->{is_async};
        push @{ $of_file->{ body_of($cv) || return } }, $cv if !( $cv->CvFLAGS & B::CVf_UNIQUE );
        return;
    };
    each_sub_of( $_, $take ) for values %{ all_stashes() };
    return \%copies;
}

# Those of the sub with some index in the old text. $file is as in Plan.
sub copies_of {
    my ( $file, $old ) = @_;
    return $old < 0 ? () : map { @{ $file->{copies}{$_} // [] } } @{ $file->{known}{subs}[$old]{bodies} };
}

sub is_prototype {
    my ($cv) = @_;
    return $cv->CvFLAGS & B::CVf_CLONE;
}

sub statements_of {
    my ($cv) = @_;
    return grep { ref eq 'B::COP' } ops_under( $cv->ROOT );
}

# The prototypes of the subs inside one, at any depth.
sub nested_in {
    my ($cv) = @_;
    my ( $names, $pad )   = $cv->PADLIST->ARRAY;
    my ( $index, @inner ) = -1;
    for my $name ( $names->ARRAY ) {
        $index++;
        next if !${$name} || rindex( $name->PV, q{&}, 0 ) || $name->FLAGS & $OUTER;
        my $inner = ${ $name->PROTOCV } ? $name->PROTOCV : $pad->ARRAYelt($index);
        push @inner, $inner, nested_in($inner) if ref $inner eq 'B::CV' && body_of($inner);
    }
    return @inner;
}

sub _spans {
    my ( $sub, @places ) = @_;
    for my $place (@places) {
        my ( $file, $line ) = @{$place};
        return 0 if !grep { $_->{first} <= $line && $line <= $_->{last} && $_->{file} eq $file } @{ $sub->{spans} };
    }
    return 1;
}

# The package of the first of some Reload.OldSub that perl still has.
sub package_of_first {
    my ( $old_subs, $copies ) = @_;
    my ( $first, $package );
    for my $cv ( map { $_->[0] } values %{$copies} ) {
        my @statements = statements_of($cv) or next;
        next if defined $first && $first < $statements[0]->cop_seq;
        my @places = map { [ $_->file, $_->line ] } @statements;
        ( $first, $package ) = ( $statements[0]->cop_seq, $statements[0]->stashpv )
          if grep { _spans( $_, @places ) } @{$old_subs};
    }
    return $package;
}

# For each of Reload.OldSub, a hash of bodies, and is_unclear if its lines have other subs that it may be.
# Each span must have perl's name for its file.
sub match_subs {
    my ( $old_subs, $copies ) = @_;
    my @found = map { +{ bodies => [] } } @{$old_subs};
    my ( %by_name, %is_nested, @unnamed );
    push @{ $by_name{ $old_subs->[$_]{name} // next } }, $_ for 0 .. $#{$old_subs};
    for my $body ( keys %{$copies} ) {
        my $cv         = $copies->{$body}[0];
        my @statements = statements_of($cv);
        my @places     = map  { [ $_->file, $_->line ] } @statements;
        my @named      = grep { _spans( $old_subs->[$_], @places ) } @{ $by_name{ name_of($cv) } // [] };
        my @around     = @named || !@places ? () : grep { _spans( $old_subs->[$_], @places ) } 0 .. $#found;
        next if !@named && !@around;
        $is_nested{ body_of($_) } = 1 for nested_in($cv);
        if (@named) { push @{ $found[ $named[-1] ]{bodies} }, $body }
        else        { push @unnamed, { body => $body, cv => $cv, seq => $statements[0]->cop_seq, around => \@around } }
    }
    _match_by_lines( \@found, grep { !$is_nested{ $_->{body} } } @unnamed );
    return \@found;
}

# Where several subs share their lines, they were compiled in the order in which they are written.
sub _match_by_lines {
    my ( $found, @unnamed ) = @_;
    my %sharing;
    push @{ $sharing{"@{ $_->{around} }"} }, $_ for sort { $a->{seq} <=> $b->{seq} } @unnamed;
    for my $group ( sort { @{ $a->[0]{around} } <=> @{ $b->[0]{around} } } values %sharing ) {
        my @free = grep { !@{ $_->{bodies} } } @{$found}[ @{ $group->[0]{around} } ];
        my %in_unit;
        push @{ $in_unit{ ${ $_->{cv}->OUTSIDE } } }, $_ for @{$group};

        # A file that was run more than once has a body from each time.
        for my $bodies ( values %in_unit ) {
            if ( @{$bodies} == @free ) { push @{ $free[$_]{bodies} }, $bodies->[$_]{body} for 0 .. $#free }
            else                       { $_->{is_unclear} = 1 for @free }
        }
    }
    return;
}

1;
