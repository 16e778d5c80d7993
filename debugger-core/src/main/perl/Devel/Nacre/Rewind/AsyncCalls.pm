package Devel::Nacre::Rewind::AsyncCalls;

# Knows a call of an async sub again after an await, which gives it another context and another sub. Its variables
# move with it, so the address of one that lasts for the whole call tells it from the others.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops      cop_of
  Internals::Pads     names_of
  Inspect::FrameCode  code_of index_for pad_of
);

# Nothing for the frame of another sub, or of one that has no such variable. A later call may get the same identity.
sub async_identity {
    my ($frame) = @_;
    my $index = index_for($frame);
    return if !$index->{is_async};
    my $code    = code_of($frame);
    my @seqs    = map { cop_of($_)->cop_seq } @{ $index->{statements} };
    my ($first) = grep { _lasts( $_, @seqs ) } reverse names_of( $code->{padlist} ) or return;
    return join q{ }, ${ $code->{root} }, ${ pad_of($frame)->ARRAYelt( $first->{index} ) } || return;
}

sub _lasts {
    my ( $name, @seqs ) = @_;
    return $name->{scope} eq 'MY' && !$name->{outer} && !grep { $_ > $name->{high} } @seqs;
}

1;
