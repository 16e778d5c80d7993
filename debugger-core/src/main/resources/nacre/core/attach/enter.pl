package Devel::Nacre::Standby;

# Gdb has a perl that was not prepared load this file at a safe point. It puts that perl on standby for one attach.

use v5.26;

BEGIN { ${^WARNING_BITS} = "\0" x 32 }    ## no critic (RequireLocalizedPunctuationVars)

local ( $^P, $SIG{__DIE__} ) = 0;
delete local @CORE::GLOBAL::{ keys %CORE::GLOBAL:: };
my $standby = substr( __FILE__, 0, rindex __FILE__, q{/} ) . '/Devel/Nacre/Standby.pm';
CORE::require $standby if !defined &stand_by_once;
delete @INC{ __FILE__, $standby };
stand_by_once();

1;
