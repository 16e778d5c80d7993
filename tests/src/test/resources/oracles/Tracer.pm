# A debugger that never stops. It writes a line to trace.tsv for each statement, and at the end one
# for each value that the program stored in %gave.
package DB;
use strict;

open my $trace, '>', 'trace.tsv' or die "trace.tsv: $!";

sub DB {
    my ( undef, $file, $line ) = caller;
    return if ${^GLOBAL_PHASE} ne 'RUN';
    my @contexts;
    for ( my $level = 1 ; my @frame = caller $level ; $level++ ) {
        my ( $sub, $wants_list, $is_file ) = @frame[ 3, 5, 7 ];
        next if $sub eq '(eval)' && !$is_file;
        push @contexts, $wants_list ? 'LIST' : defined $wants_list ? 'SCALAR' : 'VOID';
    }
    my $text = $main::{"_<$file"}->[$line] =~ s/^\s+|\s+$//gr;
    print {$trace} join( "\t", 'statement', $file, $line, $At::n // 0, scalar @contexts, $contexts[0] // 'VOID', $text ), "\n";
    return;
}

END {
    for my $call ( keys %main::gave ) {
        my $value = $main::gave{$call};
        print {$trace} join( "\t", ref $value ? 'list' : 'scalar', $call, ref $value ? @$value : $value ), "\n";
    }
}

1;
