package Devel::Nacre::Reload::Roles;

# What class builders would have done with a new method, had it been there when they looked.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes   keys_of
  Internals::Stashes  code_named package_variable
  Reload::Imports     has_sub
);

sub _consumers_of {
    my ($role)  = @_;
    my $applied = package_variable( 'Role::Tiny', '%APPLIED_TO' ) // {};
    my $lookup  = code_named('Class::MOP::get_metaclass_by_name');
    my $meta    = $lookup && $lookup->($role);
    return ( grep { $applied->{$_}{$role} } keys_of($applied) ),
      $meta && $meta->isa('Moose::Meta::Role') ? $meta->consumers : ();
}

# Gives a role's new method to those that have consumed it. Returns what the user should know.
sub compose_method {
    my ( $full,    $code ) = @_;
    my ( $package, $name ) = $full =~ /\A(.*)::(.+)\z/s;
    for my $consumer ( grep { !has_sub("${_}::$name") } _consumers_of($package) ) {
        no strict 'refs';
        *{"${consumer}::$name"} = $code;
    }
    return if $name !~ /\A(?:BUILD|BUILDARGS|DEMOLISH)\z/;
    return "$full is new, and a constructor or destructor that was generated without it does not call it.";
}

1;
