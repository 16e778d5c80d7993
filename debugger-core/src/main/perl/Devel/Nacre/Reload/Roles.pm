package Devel::Nacre::Reload::Roles;

# What class builders would have done with a new method, had it been there when they looked.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes   keys_of
  Internals::Stashes  code_named package_variable
  Reload::Imports     has_sub
);

# Moose also counts a subclass of one, whose own copy would hide a method of its parent.
sub _moose_consumers {
    my ($role) = @_;
    my $lookup = code_named('Class::MOP::get_metaclass_by_name') or return;
    my $meta   = $lookup->($role);
    return if !$meta || !$meta->isa('Moose::Meta::Role');
    return grep {
        grep { $_->name eq $role }
          $lookup->($_)->calculate_all_roles
    } $meta->consumers;
}

# Role::Tiny lists a role's methods once, for those that consume it later too.
sub _tiny_consumers {
    my ( $role, $name, $code ) = @_;
    my ( $applied, $roles ) = map { package_variable( 'Role::Tiny', $_ ) // {} } qw(%APPLIED_TO %INFO);
    my @consumers = grep { $applied->{$_}{$role} } keys_of($applied);
    for my $info ( grep { $_ && $_->{methods} } map { $roles->{$_} } $role, @consumers ) {
        $info->{methods}{$name} //= $code;
    }
    return @consumers;
}

# Gives a role's new method to those that have consumed it. Returns what the user should know.
sub compose_method {
    my ( $full,    $code ) = @_;
    my ( $package, $name ) = $full =~ /\A(.*)::(.+)\z/s;
    my @consumers = ( _tiny_consumers( $package, $name, $code ), _moose_consumers($package) );
    for my $consumer ( grep { !has_sub("${_}::$name") } @consumers ) {
        no strict 'refs';
        *{"${consumer}::$name"} = $code;
    }
    return if $name !~ /\A(?:BUILD|BUILDARGS|DEMOLISH)\z/;
    return "$full is new, and a constructor or destructor that was generated without it does not call it.";
}

1;
