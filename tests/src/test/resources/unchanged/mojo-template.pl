use Mojo::Base -strict;
use Mojo::Template;

my $list = Mojo::Template->new( vars => 1, auto_escape => 1, name => 'list.ep' );
print $list->render( <<'TEMPLATE', { prices => { '<shell>' => 1, pearl => 3 } } );
% my $row = begin
% my ( $name, $price ) = @_;
<li><%= $name %>: <%= 2 * $price %></li>
% end
% for my $name ( sort keys %$prices ) {
%= $row->( $name, $prices->{$name} )
% }
TEMPLATE
print $list->process( { prices => { again => 5 } } );

my $error = Mojo::Template->new( name => 'broken.ep' )->render("first\n% die 'refused';\nlast\n");
print $error->message, join( ':', @{ $error->line } ), "\n";
print join( ' ', map { $_->[3] } @{ $error->frames } ), "\n";
