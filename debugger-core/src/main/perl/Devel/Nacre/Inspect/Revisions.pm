package Devel::Nacre::Inspect::Revisions;

# The texts that a file had before it was reloaded. Perl's array of its lines has the latest, but a statement
# keeps the line number that it was compiled with. Its sequence number tells which text that counts in.
#
# A revision is a hash of file, name, lines, end (the first sequence number after it) and now. That gives each
# line's number in the latest text: negative if the line has changed, and 0 if it is gone.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Stashes  lines_of
);

my ( %revisions, %named, %is_replaced, %scope_of, %loaded );

sub has_revisions {
    my ($file) = @_;
    return exists $revisions{$file};
}

# $now is for the text that is being replaced. The statements are those of the subs that have new bodies.
sub add_revision {
    my ( $file, $revision, @replaced_seqs ) = @_;
    my $now = $revision->{now};
    for my $older ( @{ $revisions{$file} //= [] } ) {
        $_ = $_ > 0 ? $now->[$_] : -abs $now->[ -$_ ] for @{ $older->{now} };
    }
    my $number = push @{ $revisions{$file} }, $revision;
    @{$revision}{qw(file name)} = ( $file, "$file (before reload $number)" );
    $named{ $revision->{name} } = $revision;
    $is_replaced{$file}{$_} = 1 for @replaced_seqs;
    return;
}

# Perl has read the file itself. Its own array of the lines is not exact: where it sets the line number back, as
# in a long s///e, later lines overwrite earlier ones. So the bytes are kept too, for a file that may be edited.
sub begin_revisions {
    my ( $file, $bytes ) = @_;
    delete $_->{$file} for \%revisions, \%is_replaced, \%loaded;
    $loaded{$file} = $bytes if defined $bytes;
    return;
}

sub keep_bytes {
    my ( $file, $bytes ) = @_;
    $loaded{$file} = $bytes;
    return;
}

# By file, the bytes of the text that the program has, where they were kept.
sub kept_bytes { return \%loaded }

# The same as lines, counted from 1.
sub kept_lines {
    my ($file) = @_;
    return defined $loaded{$file} ? [ undef, split /^/, $loaded{$file} ] : undef;
}

sub revision_named {
    my ($name) = @_;
    return $named{$name};
}

# Like lines_of, but the name may be that of a revision.
sub lines_named {
    my ($name) = @_;
    return $named{$name} ? $named{$name}{lines} : lines_of($name);
}

# Nothing for a statement of the latest text.
sub revision_of {
    my ( $file, $seq ) = @_;
    my ($revision) = grep { $seq < $_->{end} } @{ $revisions{$file} // return };
    return $revision;
}

# The name and line under which to show a statement: in the latest text only if that still says what it does.
sub place_now {
    my ( $file, $line, $seq ) = @_;
    my $revision = revision_of( $file, $seq ) or return ( $file, $line );
    my $now      = $revision->{now}[$line];
    return $now > 0 && !$is_replaced{$file}{$seq} ? ( $file, $now ) : ( $revision->{name}, $line );
}

# The statements of a file by their lines in the text of some name, which each notes as shown_file and shown_line.
# One of an old body goes with the new statement of its line, so that a call that is still running stops there too.
sub group_by_revision {
    my ( $name, @statements ) = @_;
    my ( %on_line, @replaced );
    for my $statement (@statements) {
        my $revision = revision_of( @{$statement}{qw(file seq)} );
        next if $named{$name} && $revision != $named{$name};
        my $is_latest = !$revision || $named{$name};
        my $line      = $is_latest ? $statement->{line} : abs $revision->{now}[ $statement->{line} ] or next;
        @{$statement}{qw(shown_file shown_line)} = ( $name, $line );
        push @{ !$is_latest && $is_replaced{$name}{ $statement->{seq} } ? \@replaced : ( $on_line{$line} //= [] ) },
          $statement;
    }
    push @{ $on_line{ $_->{shown_line} } // next }, $_ for @replaced;
    return \%on_line;
}

# A reloaded sub is compiled inside another, which has its file's variables and is known by its padlist. In the
# main program, the rest of them are those in scope at a sequence number.
sub note_reload_scope {
    my ( $cv, $main_seq ) = @_;
    $scope_of{ $cv->PADLIST->id } = { main_seq => $main_seq };
    return;
}

sub reload_scope {
    my ($cv) = @_;
    return %scope_of && $scope_of{ $cv->PADLIST->id };
}

1;
