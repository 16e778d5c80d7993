package Devel::Nacre::Inspect::Symbols;

# Packages and what is in their symbol tables.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults    attempt
  Internals::Hashes    keys_of
  Internals::Magic     descriptor_of runs_code
  Internals::OwnCode   is_agent_file
  Internals::Stashes   all_stashes code_in glob_in inner_keys lines_of module_file name_of noted_place slots_of_glob
  Internals::Stashes   stash_of
  Internals::Types     %SIGIL_OF
  Internals::Visit     $visit
  Transport::Json      encode_json json_string
  Transport::Requests  register
  Inspect::DiskSources  sub_notes
  Inspect::Lexicals    special_variable
  Inspect::NamedSubs   place_behind
  Inspect::Sources     edition is_library program_file shown_name
  Inspect::Text        readable
  Inspect::Values      unavailable variable_json
);

my ( %library, $library_of );

sub _names {
    my ($stash) = @_;
    return grep { !/::\z|\A_<|\A(?:__ANON__|BEGIN)\z/ } keys_of($stash);
}

sub defining_file {
    my ( $package, $stash, $names ) = @_;
    my $module = module_file($package);
    my $loaded = $INC{$module};

    # Moose puts a file of its own in %INC for a class that has none.
    return $loaded if !ref $loaded && substr( $loaded, -length $module ) eq $module;

    # Perl sets up this class itself, while it is opening the program.
    return if $package eq 'IO::File';
    my $first_use = glob_in( $stash, 'BEGIN' );
    my $used_in   = $first_use && B::svref_2object($first_use)->FILE;
    return $used_in if $used_in && $used_in !~ /\A[(]eval / && lines_of($used_in) && !is_agent_file($used_in);
    my $fallback;
    for my $name ( sort @{ $names // [ _names($stash) ] } ) {
        my ($noted_in) = noted_place("${package}::$name");
        return $noted_in if defined $noted_in;
        my $glob = glob_in( $stash, $name ) or next;
        my $file = B::svref_2object($glob)->FILE;
        $fallback //= $file if !*{$glob}{CODE} && lines_of($file) && !is_agent_file($file);
    }
    return $fallback;
}

sub file_of_package {
    my ($package) = @_;
    return program_file() if $package eq 'main';
    my $stash = stash_of($package) or return;
    return defining_file( $package, $stash );
}

# A package that is only a name to bless into is the user's.
sub is_own_package {
    my ($package) = @_;
    return $visit->{cache}{is_own}{$package} //= do {
        my $file = file_of_package($package);
            $package eq 'main'                          ? 1
          : $package =~ /\A(?:CORE|UNIVERSAL|Regexp)\b/ ? 0
          : defined $file                               ? 0 + !is_library($file)
          :                                               0 + !_names( stash_of($package) // {} );
    };
}

sub _summary {
    my ( $name, $stash ) = @_;
    my @names = _names($stash) or return {};
    my $file  = $name eq 'main' ? program_file() : defining_file( $name, $stash, \@names );
    my $own = $name eq 'main' || ( defined $file && $name !~ /\A(?:CORE|UNIVERSAL|IO::File)\b/ && !is_library($file) );
    my $json =
      encode_json( { name => $name, symbols => scalar @names, file => $file && shown_name($file), library => !$own } );
    return { name => $name, own => $own, json => $json };
}

# The window asks at every stop. A library's package is described again, and searched for packages
# inside it, only when its number of symbols has changed, or perl has compiled something.
sub _summaries {
    my $program = join q{ }, edition(), scalar %INC, scalar %DB::sub;
    %library    = () if $program ne $library_of;
    $library_of = $program;
    my ( %summary, %kept );
    all_stashes(
        sub {
            my ( $name, $stash ) = @_;
            my $state = join q{ }, $name, 0 + $stash, scalar %{$stash};
            my $known = $summary{$name} = $library{$state} // _summary( $name, $stash );
            $kept{$state} = $known if !$known->{own};
            return @{ $known->{inner} //= [ inner_keys($stash) ] };
        }
    );
    %library = %kept;
    return grep { $_->{json} } @summary{ sort keys %summary };
}

sub own_packages {
    return map { $_->{own} ? $_->{name} : () } _summaries();
}

sub _packages {
    return [ map { \$_->{json} } _summaries() ];
}

# The JSON of a symbol. The two subs write the fields that tell a variable's value, given a reference
# to it, and see the JSON of a constant.
sub symbol_json {    ## no critic (RequireArgUnpacking)
    return attempt( \&_symbol, @_ )
      // '{"name":' . json_string( $_[2] ) . ',"variables":[],"constant":' . unavailable('unreadable') . '}';
}

sub _symbol {
    my ( $package, $stash, $name, $tell, $see_constant ) = @_;
    my $glob = glob_in( $stash, $name );
    my %slot = $glob ? slots_of_glob($glob) : map { ( CODE => $_ ) } code_in( $stash, $name ) // ();
    my $text = substr json_string($name), 1;
    my $home = ',"scope":"PACKAGE","home":' . json_string($package);
    my @variables;
    for my $type ( grep { $slot{$_} } qw(SCALAR ARRAY HASH CODE) ) {
        my $reference = ( $package eq 'main' && special_variable( "$SIGIL_OF{$type}$name", 0 ) ) || $slot{$type};
        next if $type eq 'SCALAR' && %slot > 1 && !runs_code($reference) && !defined ${$reference};
        push @variables, qq({"name":"$SIGIL_OF{$type}$text$home,) . $tell->($reference) . '}';
    }
    my $json       = qq({"name":"$text,"variables":[) . join( q{,}, @variables ) . ']';
    my $descriptor = $glob && *{$glob}{IO} && descriptor_of($glob);
    $json .= qq(,"descriptor":$descriptor) if defined $descriptor;
    my $constant = !$glob && !$slot{CODE} && ref $stash->{$name} ? $stash->{$name} : undef;
    if ( $slot{CODE} ) {
        my $cv = B::svref_2object( $slot{CODE} );
        my ($origin) = name_of($cv) =~ /\A(.*)::/s;
        $json .= ',"importedFrom":' . json_string($origin) if defined $origin && $origin ne $package;
        $constant = _constant_of($cv);
    }
    return "$json}" if !$constant;
    my $value = variable_json($constant);
    $see_constant->($value) if $see_constant;
    return qq($json,"constant":$value});
}

sub _constant_of {
    my ($cv) = @_;
    my $value = $cv->CvFLAGS & B::CVf_CONST ? $cv->XSUBANY : undef;
    return if !ref $value;
    return ref $value eq 'B::SPECIAL' ? ( undef, \undef, \!0, \!1 )[ ${$value} ] : $value->object_2svref;
}

sub _address_and_value {
    my ($reference) = @_;
    return '"address":' . ( 0 + $reference ) . ',"value":' . variable_json($reference);
}

sub _symbols {
    my ($request) = @_;
    my $stash     = stash_of( $request->{packageName} ) or return [];
    my $package   = B::svref_2object($stash)->NAME;
    my @symbols;

    # Not map, which would hide the program's $_.
    for my $name ( sort { $a cmp $b } _names($stash) ) {
        push @symbols, \symbol_json( $package, $stash, $name, \&_address_and_value );
    }
    return \@symbols;
}

sub _subs {
    local %DB::sub = sub_notes() if !%DB::sub;    ## no critic (ProhibitConditionalDeclarations)
    my @subs;
    for my $name ( sort grep { !/::(?:__ANON__|BEGIN)\z/ } keys %DB::sub ) {
        my ( $file, $first, $end ) = noted_place($name) or next;
        my @behind = place_behind( $name, $file );
        ( $file, $first, $end ) = @behind if @behind;
        push @subs, { name => readable($name), file => shown_name($file), first => $first, last => $end };
    }
    return \@subs;
}

register( Packages => \&_packages, Symbols => \&_symbols, Subs => \&_subs );

1;
