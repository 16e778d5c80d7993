package Devel::Nacre::Internals::SigHooks;

# Puts the agent's __DIE__ and __WARN__ hooks in front of the program's, and leaves %SIG alone.
#
# PL_diehook and PL_warnhook do not look in %SIG. Each holds a counted reference to the scalar that
# was last assigned to with an element's magic. The agent's scalar has that magic and is in no
# hash, so it is freed when the program sets, localizes or deletes its hook. Its DESTROY then
# assigns to it again, which revives it.
#
# B's methods are called as functions, since inside a Safe compartment its classes have none.

use v5.26;

# Compiled before overloading is switched off.
sub _overloaded_code {
    my ($object) = @_;
    return \&{$object};
}

use Devel::Nacre::Pragma qw(
  Internals::Native  blessed reftype
);

# %SIG, under a name that a "local *SIG" of the program's does not replace. The glob is shared, so
# that after "local %SIG" a hook is localized in the hash that the program has set it in.
our %real_sig;
*real_sig = *SIG;

my %CURRENT = ( __DIE__ => \&B::diehook, __WARN__ => \&B::warnhook );

# For each hook: what makes the agent's sub, the sub for when the program has no hook, the
# program's scalar, and how many of the agent's are alive.
my ( %maker, %alone, %programs, %alive );

# The makers that a hook may have: one that comes and goes, one that lasts while the program compiles, and
# one that stays. Each takes the one behind it for the program's.
my ( %front, %startup, %resident );

# Perl's own magic is copied now, before a module such as Coro can put its own in its place.
# Deleting an element takes its magic away; the inner "local" ends without that.
my %TEMPLATE;
for my $name ( keys %CURRENT ) {
    local $real_sig{$name};
    local $real_sig{$name};
    $TEMPLATE{$name} = \$real_sig{$name};
}

# A class for each hook tells DESTROY which it is.
my %CLASS = map { $_ => __PACKAGE__ . "::$_" } keys %CURRENT;

# XS may make a sub itself the hook, as perl does while it loads a PerlIO layer.
sub _current {
    my ($name) = @_;
    my $object = $CURRENT{$name}->();
    my $hook   = ${$object} ? B::SV::object_2svref($object) : undef;
    return ref $object eq 'B::CV' ? \$hook : $hook;
}

sub _new_scalar {
    my ($name) = @_;
    our $element;
    local *element = $TEMPLATE{$name};
    local $element;
    return \$element;
}

# $make takes a reference to the program's hook, or undef, and returns the sub that perl is to call.
sub install_sig_hook {
    my ( $name, $make ) = @_;
    $front{$name} = $make;
    return _reinstall($name);
}

sub install_startup_hook {
    my ( $name, $make ) = @_;
    $startup{$name} = $make;
    return _reinstall($name);
}

sub remove_startup_hook {
    my ($name) = @_;
    return delete $startup{$name} && _reinstall($name);
}

# For a hook that is never removed.
sub install_resident_hook {
    my ( $name, $make ) = @_;
    $resident{$name} = $make;
    return _reinstall($name);
}

sub remove_sig_hook {
    my ($name) = @_;
    delete $front{$name};
    return _reinstall($name);
}

sub _reinstall {
    my ($name) = @_;
    my ( $make, @in_front ) = grep { defined } map { $_->{$name} } \( %resident, %startup, %front );
    _remove($name);
    return if !$make;
    for my $outer (@in_front) {
        my $inner = $make;
        $make = sub { $outer->( \$inner->(@_) ) };
    }
    ( $maker{$name}, $alone{$name} ) = ( $make, $make->(undef) );
    return _renew($name);
}

# While a warning is handled an older perl has no hook, and afterwards it puts back the one that it
# had. A hook that was installed in between is dropped without being freed.
sub _renew {
    my ($name) = @_;
    my $current = _current($name);
    return if $current ? ref $current eq $CLASS{$name} : $alive{$name};
    $alive{$name}++;
    _take( $name, bless( _new_scalar($name), $CLASS{$name} ), $current );
    return;
}

# For when perl has changed its hooks without %SIG: after a warning, or in another Coro thread.
sub renew_sig_hooks {
    _renew($_) for keys %maker;
    return;
}

sub _remove {
    my ($name) = @_;
    delete $maker{$name};
    my $own = _current($name);
    return if ref $own ne $CLASS{$name};
    my $programs = delete $programs{$name};
    my $hook     = $programs ? ${$programs} : undef;

    # The program's scalar comes last, so that it is the one that perl holds if it has the magic.
    ${$own}      = $hook;
    ${$programs} = $hook if $programs;
    return;
}

# References to the program's hooks that are not those in %SIG, as after "%SIG = ()". A "local" on
# %SIG would lose them, so they are given to reattach_hooks afterwards.
sub detached_hooks {
    my @scalars;
    for my $name ( keys %CURRENT ) {
        my $scalar = _current($name);
        $scalar = $programs{$name} if ref $scalar eq $CLASS{$name};
        push @scalars, $scalar if $scalar && !( exists $real_sig{$name} && $scalar == \$real_sig{$name} );
    }
    return @scalars;
}

sub reattach_hooks {
    my (@scalars) = @_;
    ${$_} = my $hook = ${$_} for @scalars;
    return;
}

# Coro reads $SIG{__DIE__} from perl's hook, so a "local" there puts the agent's sub back.
sub _take {
    my ( $name, $own, $programs ) = @_;
    my $hook = $programs && ${$programs};
    $programs{$name} = $programs;
    ${$own} = !$programs ? $alone{$name} : _is_like( $hook, $alone{$name} ) ? $hook : $maker{$name}->($programs);
    return;
}

sub _is_like {
    my ( $hook, $own ) = @_;
    return ref $hook eq 'CODE'
      && ( B::CV::FILE( B::svref_2object($hook) ) // q{} ) eq B::CV::FILE( B::svref_2object($own) );
}

# The sub that perl would call for a hook of the program's: none if it is not defined, or is running
# already. The second value is true for a hook that perl refuses.
sub callable_hook {
    my ($hook) = @_;
    my $type = reftype($hook) // reftype( \$hook );
    no strict 'refs';
    my $code;
    if    ( blessed($hook) && UNIVERSAL::can( $hook, '(&{}' ) ) { $code = _overloaded_code($hook) }
    elsif ( $type eq 'CODE' )                                   { $code = $hook }
    elsif ( $type eq 'GLOB' )                                   { $code = *{$hook}{CODE} }
    elsif ( ref $hook )                                         { return ( undef, 1 ) }
    elsif ( length $hook && defined &{$hook} )                  { $code = \&{$hook} }
    return if !$code || !defined &{$code};
    return B::CV::DEPTH( B::svref_2object($code) ) ? undef : $code;
}

for my $name ( keys %CURRENT ) {
    my ( $class, $current ) = ( $CLASS{$name}, $CURRENT{$name} );
    no strict 'refs';
    *{"${class}::DESTROY"} = sub {
        my ($own) = @_;
        return if ${^GLOBAL_PHASE} eq 'DESTRUCT';

        # Every condition comes here twice, and mostly there is no hook before or after.
        return ${$own} = $alone{$name} if !${ $current->() } && !$programs{$name} && $maker{$name};
        my $programs = _current($name);

        # Perl has put back an earlier scalar of the agent's.
        return $alive{$name}-- if ref $programs eq $class;
        my @replaced = ( ${$own}, delete $programs{$name} );
        if ( $maker{$name} ) { _take( $name, $own, $programs ) }
        else                 { $alive{$name}-- }

        # As a temporary, the old hook is freed after this frame, which its destructors must not see.
        return ![ splice @replaced ];
    };
}

1;
