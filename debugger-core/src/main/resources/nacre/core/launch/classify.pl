# Runs first in every perl of "nacre run". It returns the options for the agent, or nothing for a launcher,
# which then runs without one. It loads no module, and has to compile on any perl.

my ($name) = $0 =~ m{([^/\\]*?)(?:5[.\d]+)?(?:[.]bat)?\z}s;

return if grep { $_ eq $name } qw(carton carmel perlbrew start_server);

# The tools of the toolchain run one-liners of their own, to ask perl for its version or its @INC. A Makefile's
# are known by their -M switches, which perl has put into line 0.
my @tools   = qw(prove cover cpan cpanm cpm dzil milla minil Build Build.PL Makefile.PL pod2man xsubpp);
my $modules = qr/ExtUtils::|Module::Build|Test::Harness|TAP::Harness|App::Prove|Pod::Man|local::lib/;
my $is_tool = $0 eq '-e' ? $ENV{NACRE_IN_TOOL} || ${'main::_<-e'}[0] =~ /;use $modules/ : grep { $_ eq $name } @tools;
if ($is_tool) {
    $ENV{NACRE_IN_TOOL} = 1;
    return;
}
delete $ENV{NACRE_IN_TOOL};

# A server needs the agent, but the program that the user means is the one that it loads.
my @applications;
if ( $name =~ /\A(?:morbo|hypnotoad)\z/ ) {
    @applications = @ARGV;
}
elsif ( $name =~ /\A(?:plackup|starman|twiggy)\z/ && !grep { $_ eq '-e' } @ARGV ) {
    @applications = ( 'app.psgi', map { /\A(?:--app=)?(.+[.](?:psgi|pl))\z/s } @ARGV );
}
my ($application) = grep { -f } reverse @applications;
return ( command => 1, defined $application ? ( application => $application ) : () );
