package Devel::Nacre::Inspect::DiskSources;

# The source of a program that was compiled without -d, of which perl has kept neither the text nor the places of
# the subs. The files are read from disk, so they may no longer be what was compiled.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes   keys_of
  Internals::Memory   subs_of
  Internals::Ops      index_plain_statements
  Internals::OwnCode  is_agent_file
  Internals::Stashes  all_stashes name_of set_line_reader
  Internals::Visit    $visit
  Inspect::Frames     frame
  Inspect::Sources    is_library path_of program_file read_lines set_file_lister
  Inspect::Subs       place_of
);

# How deep in the stack to look for files that %INC does not have.
my $FRAMES_SEARCHED = 1000;

my $is_in_use;

sub use_disk_sources {
    $is_in_use = 1;
    set_line_reader( \&_lines_of );
    set_file_lister( \&_files );
    return index_plain_statements();
}

# Not $0, which a server changes.
sub main_file {
    my $op = B::main_start();
    $op = $op->next while ${$op} && !( ref $op eq 'B::COP' && $op->line );
    return ${$op} ? $op->file : $0;
}

sub _frames {
    my @frames;
    while ( @frames < $FRAMES_SEARCHED ) { push @frames, frame( scalar @frames ) // last }
    return @frames;
}

# Not a slice of %INC: grep would die on the entry of a module that failed to load, which is undef itself.
sub _files {
    my %seen;
    my @files = grep { length && !ref && !$seen{$_}++ } program_file(), ( map { $INC{$_} } keys_of( \%INC ) ),
      map { $_->{file} } _frames();
    return grep { !is_agent_file($_) && !_is_standby($_) && ( path_of($_) || _lines_of($_) ) } @files;
}

# It may come from another copy of the agent than the rest does.
sub _is_standby {
    my ($file) = @_;
    return $file =~ m{/Devel/Nacre/Standby[.]pm\z};
}

sub _lines_of {
    my ($file) = @_;
    return if _is_standby($file);
    return $visit->{disk_lines}{$file} //= read_lines($file) // do {
        my $text = $file eq '-e' ? _inline_program() : _eval_text($file);
        length $text ? [ undef, split /^/, $text ] : undef;
    };
}

# Perl has that of a string eval only while it is running.
sub _eval_text {
    my ($file)  = @_;
    my ($frame) = $file =~ /\A[(]eval / ? grep { $_->{file} eq $file && $_->{kind} eq 'EVAL_STRING' } _frames() : ();
    return $frame && $frame->{detail};
}

sub _inline_program {
    sysopen my $handle, '/proc/self/cmdline', 0 or return;
    binmode $handle;
    sysread $handle, my $words, 1 << 20;
    return join q{}, map { "$_\n" } $words =~ /\0-[almnpstwTWX\d]*[eE]\0?([^\0]+)/g;
}

# What %DB::sub would have. Finding where a sub ends takes time, so that is not done for the libraries'.
sub sub_notes {
    return if !$is_in_use;
    my $stashes = all_stashes();
    my %notes;
    for my $cv ( grep { !$_->XSUB && ref $_->START eq 'B::COP' } map { subs_of($_) } values %{$stashes} ) {
        my $start = $cv->START;
        next if is_agent_file( $start->file );
        my @place = is_library( $start->file ) ? () : place_of($cv);
        $notes{ name_of($cv) } = sprintf '%s:%d-%d', @place ? @place : ( $start->file, ( $start->line ) x 2 );
    }
    return %notes;
}

1;
