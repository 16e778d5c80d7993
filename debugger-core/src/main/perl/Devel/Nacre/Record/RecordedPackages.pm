package Devel::Nacre::Record::RecordedPackages;

# The symbol tables of the user's packages, and the sources, that a recording has been told of.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes       keys_of
  Internals::Memory       is_unchanged
  Internals::Stashes      code_named glob_in slots_of_glob stash_of
  Transport::Json         encode_json
  Inspect::CodeTrees      code_trees is_compiled
  Inspect::Frames         frame
  Inspect::Listings       read_source
  Inspect::Revisions      lines_named
  Inspect::Sources        edition is_library shown_name
  Inspect::Symbols        defining_file own_packages symbol_json
  Inspect::Text           readable
  Inspect::Values         variable_json
  Record::ChangeDetector  fingerprint_of_stashes
  Record::Nodes           $is_lasting %lost_from %node unpin
  Record::RecordedValues  record_target record_value take_pins
  Record::Watchlist       unwatch watch
);

my $PACKAGES_AT_A_STOP = 8;

# Whether a package or a source has yet to be told.
our $has_news;

# By the address of a value, the packages whose symbols it decides. It is a stash, or a scalar that is shown only while it is defined.
my %decides_symbols;

my ( %package, %is_due, %source, %has_told_code, @untold_sources, $last_edition );

# Watches the way from main:: to each package, which may come to lead elsewhere while the package stays as it was.
my %namespaces = ( on_change => \&_check_namespaces );

sub note_package {
    my ($name) = @_;
    return if $package{$name};
    $package{$name} = {};
    _forget_namespaces();
    return _note_due($name);
}

sub _note_due {
    my (@names) = @_;
    $has_news = $is_due{$_} = 1 for @names;
    return;
}

sub clear_packages {
    %{$_} = () for values %package, \%decides_symbols;
    _forget_namespaces();
    return _note_due( keys %package );
}

# Takes what a statement is known to have written, as Forecast lists it.
sub note_symbol_writes {
    my ( $values, $slots ) = @_;
    for my $written ( @{$values}, @{$slots} ) {
        my $names = $decides_symbols{ ref $written ? $written->[0] : $written } or next;
        _note_due( grep { $package{$_}{fingerprint} && !is_unchanged( $package{$_}{fingerprint} ) } keys %{$names} );
    }
    return;
}

sub _forget_namespaces {
    unwatch( \%namespaces );
    delete $namespaces{fingerprint};
    return;
}

sub _check_namespaces {
    _watch_namespaces();
    return _note_due( grep { $package{$_}{stash} != ( stash_of($_) // 0 ) } keys %package );
}

sub _watch_namespaces {
    my %way;
    for my $name ( keys %package ) {
        my $stash = \%main::;
        for my $word ( grep { length } split /::/, $name ) {
            $way{"$stash $word"} = [ $stash, "${word}::" ];
            my $glob = glob_in( $stash, "${word}::" ) or last;
            $stash = *{$glob}{HASH} or last;
        }
    }
    $namespaces{fingerprint} = fingerprint_of_stashes( values %way );
    return watch( \%namespaces );
}

sub clear_sources {
    %source = %has_told_code = @untold_sources = ();
    return;
}

# A file is told again when perl has read more of it.
sub note_source {
    my ($file) = @_;
    my $lines  = lines_named($file) or return;
    my $state  = @{$lines} . ( defined $^S ? q{} : ' compiling' );
    my $is_due = $is_lasting && !$has_told_code{$file} && !is_library($file) && is_compiled($file);
    return if !$is_due && ( $source{$file} eq $state || $source{$file} eq @{$lines} );
    $has_told_code{$file} ||= $is_due;
    $has_news = $source{$file} = $state;
    note_package($_)
      for is_library($file) ? () : map { /\A\s*package\s+([\w:]+)/ } grep { defined } @{$lines}[ 1 .. $#{$lines} ];
    my @code = $is_due ? ( code => code_trees($file) ) : ();
    push @untold_sources, eval { encode_json( { %{ read_source( { file => readable($file) } ) }, @code } ) } // ();
    return;
}

# The members of a snapshot for the packages that have changed, and for new sources.
sub changed_packages {
    my ($is_continuous) = @_;
    if ( $is_continuous && $last_edition ne edition() && ${^GLOBAL_PHASE} ne 'START' ) {
        $last_edition = edition();
        note_package($_) for own_packages();
        _note_due( keys %package );
    }
    _note_due( keys %lost_from );
    my @names = keys %is_due;
    $has_news = %is_due = %lost_from = ();
    _watch_namespaces() if $is_continuous && !$namespaces{fingerprint};

    # A stop has to be quick, so in a large program it tells only the package that it is in.
    @names = grep { $package{$_} } frame(0) ? frame(0)->{package} : ()
      if !$is_continuous && @names > $PACKAGES_AT_A_STOP;
    my $packages = join q{,}, map { _package( $_, $package{$_}, $is_continuous ) } @names;
    return ( $packages    ? qq(,"packages":[$packages])                                 : q{} )
      . ( @untold_sources ? ',"sources":[' . join( q{,}, splice @untold_sources ) . ']' : q{} );
}

sub _package {
    my ( $name, $known, $is_continuous ) = @_;
    my $stash = stash_of($name) or return _deleted_package( $name, $known );
    my @names = sort { $a cmp $b } grep { /\A(?:[^\W\d]\w*\z|[(])/ && !/\A(?:_|__ANON__|BEGIN)\z/ } keys_of($stash);
    my $tell  = sub {
        my ($reference) = @_;
        my $address = record_value($reference)
          or return '"held":{"value":' . record_target( variable_json($reference) ) . '}';
        $node{$address}{packages}{$name} = 1;
        return qq("held":{"address":$address});
    };
    my @symbols = map { \symbol_json( $name, $stash, $_, $tell, \&record_target ) } @names;
    unpin( @{ $known->{pins} // [] } );
    @{$known}{qw(stash pins)} = ( 0 + $stash, take_pins() );
    _watch_stash( $name, $stash, \@names ) if $is_continuous;
    my $order_of = code_named('mro::get_mro');
    my $is_c3    = $order_of && defined &{$order_of} && $order_of->($name) eq 'c3';
    my $file     = $name eq 'main' ? $0 : defining_file( $name, $stash, \@names );
    return encode_json( { name => $name, file => $file && shown_name($file), c3 => $is_c3, symbols => \@symbols } );
}

sub _watch_stash {
    my ( $package, $stash, $names ) = @_;
    my $known = $package{$package};
    $known->{fingerprint} = fingerprint_of_stashes( [ $stash, @{$names} ] );
    $known->{on_change} //= sub { _note_due($package) };
    watch($known);
    $decides_symbols{ 0 + $stash }{$package} = 1;
    for my $name ( @{$names} ) {
        my %slot = slots_of_glob( glob_in( $stash, $name ) || next );
        $decides_symbols{ 0 + $slot{SCALAR} }{$package} = 1 if $slot{SCALAR} && %slot > 1;
    }
    return;
}

sub _deleted_package {
    my ( $name, $known ) = @_;
    return if !$known->{stash};
    unpin( @{ $known->{pins} } );
    unwatch($known);
    %{$known} = ();
    return encode_json( { name => $name, symbols => [] } );
}

1;
