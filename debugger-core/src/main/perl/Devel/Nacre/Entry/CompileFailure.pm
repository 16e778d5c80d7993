package Devel::Nacre::Entry::CompileFailure;

# Tells Nacre why the program did not compile. Perl writes that to standard error, which Nacre may not be reading.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::SigHooks  callable_hook install_startup_hook remove_startup_hook
  Transport::Link      notify
  Inspect::Listings    source_of
  Inspect::Sources     all_files is_library path_of
  Inspect::Text        readable
);

my $LONGEST_MESSAGE = 20_000;
my $MOST_FILES      = 100;

my $message;

sub watch_compilation { return install_startup_hook( __DIE__ => \&_die_hook ) }

sub stop_watching_compilation { return remove_startup_hook('__DIE__') }

# The error that ends the compilation is thrown, or thrown again, with no frame outside the hook's.
# The hook leaves by goto, so that the program's sees no frame of the agent's.
## no critic (RequireArgUnpacking)
sub _die_hook {
    my ($programs) = @_;
    return sub {
        $message = $_[0] if !ref $_[0] && !caller 1;
        my ($code) = $programs ? callable_hook( ${$programs} ) : ();
        goto &{$code} if $code;
        return;
    };
}
## use critic

# Perl forgets the lines of a module that did not compile, but the message names it.
sub report_compile_failure {
    return if !defined $message;
    my $text  = substr $message, 0, $LONGEST_MESSAGE;
    my %named = map  { $_ => 1 } $text =~ /^.* at (.+?) line \d/mg;
    my @files = grep { ( $_ eq '-e' || defined path_of($_) ) && !is_library($_) } sort keys %named;
    push @files, grep { !$named{$_} && defined path_of($_) && !is_library($_) } all_files();
    splice @files, $MOST_FILES if @files > $MOST_FILES;
    return notify( CompileFailed => { message => readable($text), sources => [ map { source_of( $_, 1 ) } @files ] } );
}

1;
