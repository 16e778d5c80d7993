package Devel::Nacre::Transport::Target;

# What this process or thread is to Nacre, and the settings that Nacre has sent it.

use v5.26;
use Devel::Nacre::Pragma;

# Nacre started the program.
our $is_launched;

# Nacre started a command, such as prove, and that has started the program.
our $is_in_command;

# The file that a server, such as plackup, is going to load.
our $application;

# Mod_perl runs the program, and a link lasts for one request.
our $is_mod_perl;

# Nacre came to the program while it was running, and may come again.
our $is_attached;

# The program was compiled without -d, so it has no statement that can be stopped at.
our $is_look_only;

# This is a forked child or a later thread, which Ctrl-C does not pause by itself.
our $is_child;

# The link is over, and the program is on its own.
our $is_detached;

# By the names of nacre.protocol.data.Setting.
our %setting;

# Takes the options of Devel::Nacre's import, or those of an attach.
sub describe_target {
    my ($option) = @_;
    ( $is_launched, $is_mod_perl, $is_attached, $is_look_only ) = @{$option}{qw(launched served attached look_only)};
    ( $is_in_command, $application ) = @{$option}{qw(command application)};
    return;
}

# A revived copy has the $$ of the process that the program began as. These are that, and its own id.
my ( $stand_in, $revived );

sub note_revived {
    ($revived) = @_;
    $stand_in = $$;
    return;
}

# The id by which the system knows this process.
sub process_id { return $stand_in == $$ ? $revived : $$ }

sub become_child {
    $is_child = 1;
    return;
}

sub set_detached {
    ($is_detached) = @_;
    return;
}

sub replace_settings {
    my ($values) = @_;
    %setting = %{$values};
    return;
}

1;
