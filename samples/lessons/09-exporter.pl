#!/usr/bin/perl
# Find the bug: where did this function come from?
#
# Question: Why do prices of 2 and 3 have a total of 2?
# Stop at: the line marked "stop here", and step in.
# Look for: The step leads into Stock::total. In the symbol table of main, total is imported
#   from Stock, and not from Prices.
use strict;
use warnings;

# These two stand for modules. "BEGIN { ... ->import }" is what "use" does after loading a file.
package Prices {
    use Exporter 'import';
    BEGIN { our @EXPORT = qw(total) }

    sub total {
        my $sum = 0;
        $sum += $_ for @_;
        return $sum;
    }
}

package Stock {
    use Exporter 'import';
    BEGIN { our @EXPORT = qw(total in_stock) }

    sub total    { return scalar @_ }
    sub in_stock { return 1 }
}

BEGIN { Prices->import }
BEGIN { Stock->import }

my $bill = total( 2, 3 );    # stop here
print "total: $bill\n" if in_stock();

# Answer: An import assigns to a glob of the caller, and the last one wins without a word. Ask
#   each module for only the names that you want.
# Replace: Stock->import }
# With: Stock->import('in_stock') }
# It then prints: total: 5
