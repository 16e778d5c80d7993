use strict;
use warnings;
use Template;
use Template::Context;
use Template::Iterator;
use Template::Parser;

my $engine;
BEGIN { $engine = Template->new }
my $text = '[% BLOCK row %][% item | upper %][% END %][% FOREACH item IN items; INCLUDE row; twice(2); END %]';
my $twice = sub {
    my $number = shift;
    return 2 * $number;
};
$engine->process( \$text, { items => [qw(shell pearl)], twice => $twice } ) or die $engine->error;
