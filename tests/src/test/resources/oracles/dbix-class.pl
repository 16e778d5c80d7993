use strict;
use warnings;

package Shop::Item {
    use base 'DBIx::Class::Core';
    BEGIN {
        __PACKAGE__->table('item');
        __PACKAGE__->add_columns(qw(id name));
        __PACKAGE__->set_primary_key('id');
    }
}

package Shop {
    use base 'DBIx::Class::Schema';
    BEGIN { __PACKAGE__->register_class( Item => 'Shop::Item' ) }
}
my $shop;

BEGIN {
    $shop = Shop->connect('dbi:SQLite::memory:');
    $shop->storage->dbh->do('create table item (id integer primary key, name text)');
    $shop->resultset('Item')->create( { name => 'sand' } );
}
my $items = $shop->resultset('Item');
$shop->txn_do( sub { $items->create( { name => $_ } ) for qw(shell pearl) } );
my @rows = $items->search( {}, { order_by => 'name' } );
print join( ',', map { $_->name } @rows ), "\n";
