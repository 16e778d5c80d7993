package Late;

our $loaded = 1;

sub hello {
    my $word = 'hello';
    return $word;
}

1;
