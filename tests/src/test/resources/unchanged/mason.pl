use strict;
use warnings;
use Cwd 'getcwd';
use HTML::Mason;

my %components = (
    'list.mas' => <<'LIST', 'row.mas' => <<'ROW', 'broken.mas' => "first\n% die 'refused';\n" );
<%args>
%prices
</%args>
% for my $name ( sort keys %prices ) {
<& row.mas, name => $name, price => $prices{$name} &>
% }
<&| .loud &>the end</&>
<%def .loud><% uc $m->content %></%def>
LIST
<%args>
$name
$price => 0
</%args>
<%init>
my $twice = 2 * $price;
</%init>
<li><% $name |h %>: <% $twice %></li>
ROW
for my $name ( sort keys %components ) {
    open my $file, '>', $name or die $!;
    print {$file} $components{$name};
}

my $mason = HTML::Mason::Interp->new( comp_root => getcwd );
$mason->exec( '/list.mas', prices => { shell => 1, pearl => 3 } );
eval { $mason->exec('/broken.mas') };
print $@->message;
