package Devel::Nacre::Entry::Crash;

# Writes a snapshot when an exception is about to end the program. It needs no link. Whatever goes wrong with
# it, nothing is printed and no file is left, and the program goes on to its own hook, message and status.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults      attempt
  Internals::Native      %constant
  Internals::SigHooks    %real_sig callable_hook install_resident_hook
  Internals::Visit       $is_busy $nesting $visit
  Transport::SignalMask  with_signals_blocked
  Inspect::FilePaths     current_folder is_absolute
  Inspect::Frames        frame
  Inspect::Sources       path_of shown_name
  Control::Catch         is_uncaught
  Snapshot::Writer       write_snapshot
  Entry::Attach          visit_unlinked
);

# A process that is dying should not take long about it.
my $MOST_BYTES = 100 << 20;

my $FRAMES_CHECKED = 100;

# What perl dies with when the program's hook is not code.
my $NOT_A_SUB = 'Not a subroutine reference';

my ( $folder, $saved_by, $started );

sub save_crashes_in {
    my ($name) = @_;
    local $!;
    $started //= time;

    # The user has named it on the command line or in the program, so it is not tainted.
    ($folder) = ( is_absolute($name) ? $name : current_folder() . "/$name" ) =~ /\A(.*)\z/s;
    return install_resident_hook( __DIE__ => \&_die_hook );
}

# Only the first is saved: a require throws it again, and so may the program's hook. In global destruction the
# data is half gone.
sub _is_watching {
    return $saved_by != $$ && !$is_busy && !$nesting && ${^GLOBAL_PHASE} ne 'DESTRUCT';
}

# It leaves by goto, so that the program's hook sees no frame of the agent's.
## no critic (RequireArgUnpacking)
sub _die_hook {
    my ($programs) = @_;
    return sub {
        if ( ( !$^S || ${^GLOBAL_PHASE} ne 'RUN' ) && _is_watching() ) {
            my ( $thrown, $in_eval ) = ( $_[0], $^S );
            visit_unlinked( sub { attempt( \&_examine, $thrown, $in_eval ) } );
        }
        my ( $code, $is_invalid ) = $programs ? callable_hook( ${$programs} ) : ();
        goto &{$code} if $code;
        return        if !$is_invalid || !ref $_[0] && rindex( $_[0], $NOT_A_SUB, 0 ) == 0;
        @_ = $NOT_A_SUB;
        goto &CORE::die;
    };
}
## use critic

sub _examine {
    my ( $thrown, $in_eval ) = @_;

    # A program that does not compile has no frames.
    return if !defined $in_eval && ${^GLOBAL_PHASE} eq 'START' && !frame(1);
    return if !is_uncaught($in_eval);
    $saved_by = $$;
    $visit->{thrown} = $thrown;

    # Passing a limit on the size of files would end the process. One that is blocked is dropped as it is unblocked.
    local $real_sig{XFSZ} = 'IGNORE' if exists $real_sig{XFSZ};    ## no critic (ProhibitConditionalDeclarations)
    return with_signals_blocked( \&_save );
}

sub _file_name {
    my ($program) = ( $0 =~ s{\s.*}{}sr =~ s{.*[/\\]}{}sr =~ s/[^\w.-]/_/agr ) =~ /(\w.{0,60})/a;
    my @time = gmtime;
    return sprintf '%s/%s-%d%02d%02dT%02d%02d%02dZ-%d.nacre', $folder, $program // 'perl', $time[5] + 1900,
      $time[4] + 1, @time[ 3, 2, 1, 0 ], $$;
}

# Without -d the source is read now, and a new release may have replaced it.
sub _changed_files {
    my %is_running = map { $_->{file} => 1 } map { frame($_) // () } 0 .. $FRAMES_CHECKED;
    return map { shown_name($_) } grep { path_of($_) && ( stat path_of($_) )[9] > $started } sort keys %is_running;
}

# The file gets its name once it is whole. It is made afresh, so a link that someone has put there is not followed.
sub _save {
    my $name = _file_name();
    return if !$constant{O_EXCL};
    mkdir $folder, oct 700;
    sysopen my $file, "$name.part", $constant{O_WRONLY} | $constant{O_CREAT} | $constant{O_EXCL}, oct 600 or return;
    binmode $file;
    my %request  = ( reason => 'DIE', thrown => 1, mostBytes => $MOST_BYTES, changed => [ _changed_files() ] );
    my $is_whole = defined attempt( \&write_snapshot, \%request, sub { _write( $file, @_ ) } );
    unlink "$name.part" if !( close($file) && $is_whole && rename "$name.part", $name );
    return;
}

sub _write {
    my ( $file, $bytes ) = @_;
    substr $bytes, 0, syswrite( $file, $bytes ) || die("Cannot write: $!\n"), q{} while length $bytes;
    return;
}

1;
