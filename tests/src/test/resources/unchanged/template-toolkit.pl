use strict;
use warnings;
use Template;

open my $file, '>', 'list.tt' or die $!;
print {$file} <<'TEMPLATE';
[% MACRO twice(n) GET 2 * n -%]
[% BLOCK row %]<li>[% item.name | upper %]: [% twice(item.price) %]</li>[% END -%]
[% FOREACH item IN items -%]
[% INCLUDE row %]
[% END -%]
[% TRY; refuse(); CATCH; error.info; END %]
TEMPLATE
close $file;

my $engine    = Template->new;
my %variables = (
    items  => [ { name => 'shell', price => 1 }, { name => 'pearl', price => 3 } ],
    refuse => sub { die "refused\n" },
);
$engine->process( 'list.tt', \%variables ) or die $engine->error;
$engine->process( \'[% IF %]' ) or print $engine->error, "\n";
