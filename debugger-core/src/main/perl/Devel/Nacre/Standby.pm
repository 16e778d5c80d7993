package Devel::Nacre::Standby;

# Lies dormant in a program until "nacre attach" sends it SIGURG. Until then it loads no module, and holds no
# descriptor. This file stands alone, since a worker that has changed its user may be unable to read another.
#
# Nacre leaves its request in a folder of /tmp, with the agent, its port and a secret. The signal carries no
# authority: a request counts only if root or the program's own user has made its folder.

use v5.26;

# Like the rest of the agent, this is compiled without warnings and without debugging hooks.
my $hooks_before;

BEGIN {
    ( $hooks_before, $^P, ${^WARNING_BITS} ) = ( $^P, 0, "\0" x 32 );    ## no critic (RequireLocalizedPunctuationVars)
}

my $IS_LINUX = $^O eq 'linux';

# Linux's numbers for statx and rt_sigprocmask, by the class and machine in perl's ELF header: x86-64 and AArch64.
my %SYSTEM_CALLS = ( '2 62' => [ 332, 14 ], '2 183' => [ 291, 135 ] );
my ( $AT_EMPTY_PATH, $STATX_MODE_AND_UID, $SIG_SETMASK ) = ( 0x1000, 0xb, 2 );

# The options of import.
our %option;

my ( $first_folder, $agent_folder, $is_loaded, %now, %is_answered, @programs_handler );

sub import {
    my ( undef, @options ) = @_;
    local ( $@, $! );
    %option = ( %option, @options );
    _stand_by()     if !$agent_folder;
    _save_crashes() if grep { $_ eq 'crash' } @options;
    return;
}

# The agent is loaded at once, since its files may be gone or out of reach by the time that the program dies.
sub _save_crashes {
    my $problem = length $option{crash} ? load_agent() : 'needs a folder for its crashes, as in Standby=crash,FOLDER.';
    return print {*STDERR} "nacre: this perl $problem\n" if $problem;
    my $begin = UNIVERSAL::can( 'Devel::Nacre::Entry::Crash', 'save_crashes_in' );
    return $begin && $begin->( $option{crash} );
}

sub _stand_by {
    $first_folder = defined &Internals::getcwd ? Internals::getcwd() : readlink('/proc/self/cwd') // $ENV{PWD};
    my $file = __FILE__ =~ m{\A(?:\w:)?[/\\]} ? __FILE__ : "$first_folder/" . __FILE__;
    ($agent_folder) = $file =~ m{\A(.*)[/\\]Devel[/\\]Nacre[/\\]Standby[.]pm\z}s;
    _prepare_stepping() if $^P && !_has_started() && ( !defined &DB::DB || $INC{'perl5db.pl'} );
    return              if !exists $SIG{URG};

    # Nothing sends SIGSTKFLT. That it is caught shows Nacre, from outside, that a process is on standby.
    ## no critic (RequireLocalizedPunctuationVars)
    $SIG{STKFLT} ||= \&_on_signal if $IS_LINUX && exists $SIG{STKFLT};
    $SIG{URG} = \&_on_signal      if !_has_started() || !$SIG{URG};
    return;
}

# Whether the agent was started in the usual way, by Nacre or by PERL5DB.
sub _has_started { return $Devel::Nacre::started }

# For a program that gdb has had load this file. Its own handler is back as soon as a request has been found.
sub stand_by_once {
    @programs_handler = $SIG{URG} if !@programs_handler;
    $SIG{URG} = \&_on_signal;                              ## no critic (RequireLocalizedPunctuationVars)
    return;
}

# Perl -d needs the agent from the start.
sub _prepare_stepping {
    _dismiss_perl5db() if $INC{'perl5db.pl'};
    my $problem = load_agent( $agent_folder, 'with hooks' );
    print {*STDERR} "nacre: this perl $problem\n" if $problem;
    $^P = $problem ? 0 : Devel::Nacre::debugging_hooks();    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

# A plain -d loads perl's own debugger before any -M.
sub _dismiss_perl5db {
    for my $name ( grep { $SIG{$_} } qw(INT SEGV BUS __DIE__ __WARN__) ) {
        my $handler = $SIG{$name};
        my $is_its =
          ref $handler ? grep { ref \$_ eq 'GLOB' && *{$_}{CODE} == $handler } values %DB:: : $handler =~ /\ADB::/;
        $SIG{$name} = undef if $is_its;    ## no critic (RequireLocalizedPunctuationVars)
    }

    # Only undef takes a sub out of its glob. Perl is still using $DB::sub, for the call of this very sub.
    for my $glob ( grep { defined } @DB::{qw(DB sub lsub postponed)} ) {
        my @variables = grep { defined } *{$glob}{SCALAR}, *{$glob}{HASH};
        undef *{$glob};
        *{$glob} = $_ for @variables;
    }

    # Its END block would stop there.
    *{ *{ $DB::{'fake::'} }{HASH}{at_exit} } = sub { $DB::single = 0 };
    return;
}

# Loads the agent, from the folder that this file came from unless another is given. Returns why it could
# not, as the words that follow "this perl".
sub load_agent {
    my ( $folder, $has_hooks ) = @_;
    return                                                    if $is_loaded || _has_started();
    return 'is running under another debugger or a profiler.' if defined &DB::DB;
    return _without_signals( \&_compile_agent, $folder // $agent_folder, $has_hooks );
}

# The agent must not get the program's overrides of caller, die and the like, nor its hooks in @INC. A folder
# there that a worker may no longer read would end every search.
sub _compile_agent {
    my ( $folder, $has_hooks ) = @_;
    my $file = "$folder/Devel/Nacre.pm";
    local ( $@, $!, $_, $SIG{__DIE__} );
    local $^P  = 0;
    local @INC = grep { !ref && opendir my $unused, $_ } @INC;
    delete local @CORE::GLOBAL::{ keys %CORE::GLOBAL:: };
    my $is_read = eval { require $file };
    delete $INC{$file};
    return "cannot read $file." if !$is_read;
    my $problem = Devel::Nacre::load_late();
    return $problem->[1] if $problem;
    Devel::Nacre::Entry::Attach::start_late( $first_folder, $has_hooks );
    $is_loaded = 1;
    return;
}

sub _system_calls {
    return if !$IS_LINUX || !sysopen my $perl, '/proc/self/exe', 0;
    binmode $perl;
    sysread $perl, my $header, 20;
    return @{ $SYSTEM_CALLS{ join q{ }, unpack 'x4 C x13 v', $header } // [] };
}

# A handler that died in the middle of a require would never be heard by the program.
sub _without_signals {
    my ( $work, @arguments ) = @_;
    local $!;
    my ( undef, $sigprocmask ) = _system_calls() or return $work->(@arguments);
    my ( $all, $before ) = ( "\xff" x 8, "\0" x 8 );
    my $is_blocked = syscall( $sigprocmask, $SIG_SETMASK, $all, $before, 8 ) == 0;
    my $result     = $work->(@arguments);
    syscall $sigprocmask, $SIG_SETMASK, $before, 0, 8 if $is_blocked;
    return $result;
}

# Perl's stat would replace the program's "_" handle, so it is the last resort.
sub _owner_and_mode {
    my ($handle) = @_;
    my ($statx)  = _system_calls();
    my ( $path, $status ) = ( q{}, "\0" x 256 );
    return unpack 'x20 L x4 S', $status
      if $statx && syscall( $statx, fileno $handle, $path, $AT_EMPTY_PATH, $STATX_MODE_AND_UID, $status ) == 0;
    return ( stat $handle )[ 4, 2 ];
}

sub _read {
    my ($name) = @_;
    sysopen my $file, $name, 0 or return;
    binmode $file;
    sysread $file, my $text, 4096;
    return $text;
}

# A process that could take back another user id does not belong to the user that it is acting as.
sub _is_trusted {
    my ($handle) = @_;
    my ( $owner, $mode ) = _owner_and_mode($handle);
    my @users = ( $<, $>, ( _read('/proc/self/status') // q{} ) =~ /^Uid:\s+\d+\s+\d+\s+(\d+)/m );
    return defined $owner && !( $mode & oct 22 ) && ( $owner == 0 || !grep { $_ != $owner } @users );
}

# The path by which to read a folder that is open. Linux has one that no later rename can redirect.
sub _path_of {
    my ( $handle, $name ) = @_;
    my $by_handle = '/proc/self/fd/' . fileno $handle;
    my $real      = $IS_LINUX ? readlink $by_handle : undef;
    return $real =~ m{/\Q$name\E\z}      ? $by_handle : () if defined $real;
    return defined readlink "/tmp/$name" ? ()         : "/tmp/$name";
}

# A hash of folder, port and secret, or nothing.
sub _find_request {
    opendir my $listing, '/tmp' or return;
    for my $entry ( readdir $listing ) {
        my ( $name, $process ) = $entry =~ /\A([.]nacre-attach-(\d+)-\w+)\z/a or next;
        next if $process != $$ || $is_answered{$name};
        opendir my $handle, "/tmp/$name" or next;
        next if !_is_trusted($handle);
        my $folder = _path_of( $handle, $name ) // next;
        my ($port) = ( _read("$folder/port") // q{} ) =~ /\A(\d+)\n\z/a or next;
        return { name => $name, handle => $handle, folder => $folder, port => $port, secret => "$folder/secret" };
    }
    return;
}

sub _refuse {
    my ( $request, $problem ) = @_;
    sysopen my $file, "$request->{folder}/refusal", 1 or return;
    binmode $file;
    return syswrite $file, $problem;
}

# The request, if there is one and the agent is ready for it. Nothing can be compiled inside a Safe compartment,
# where a name leads to another sub, so Nacre has to ask again.
sub _accept_request {
    return if $now{is_answering} || UNIVERSAL::can( __PACKAGE__, 'import' ) != \&import;
    local $now{is_answering} = 1;
    local ( $@, $! );
    my $request = _find_request() or return;
    my $problem = load_agent( $request->{folder} ) // Devel::Nacre::Entry::Attach::objection();
    $is_answered{ $request->{name} } = 1;
    ( $SIG{URG} ) = splice @programs_handler if @programs_handler;    ## no critic (RequireLocalizedPunctuationVars)
    return $request if !$problem;
    _refuse( $request, $problem );
    return;
}

# With goto, no frame of this file lies between the program and the agent.
sub _on_signal {    ## no critic (RequireArgUnpacking)
    @_ = _accept_request() or return;
    goto &Devel::Nacre::Entry::Attach::attach;
}

$^P = $hooks_before;    ## no critic (RequireLocalizedPunctuationVars)

1;
