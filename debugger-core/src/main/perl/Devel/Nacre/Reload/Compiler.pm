package Devel::Nacre::Reload::Compiler;

# Compiles a part of a file as if it stood in its place: with its package, pragmas, line numbers and variables.
#
# Only a string eval sees variables that exist already. It runs in a "scope": a sub whose state variables have
# been made aliases of them, and which lasts as long as what was compiled in it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::OwnCode   run_own_source
  Internals::SigHooks  %real_sig
  Internals::Stashes   package_variable
  Inspect::Revisions   note_reload_scope
  Inspect::Text        message_of readable
);

my $DEFAULT_HINTS     = 0x100;
my $CONSTANT_HANDLERS = 0x1_f000;
my $HAS_HINT_HASH     = 0x2_0000;
my $CUSTOM_FEATURES   = 0x3c00_0000;
my $UTF8              = 0x80_0000;
my ( $ALL_WARNINGS, $NO_WARNINGS ) = ( 4, 5 );

# The package in which subs are given a name for a moment.
our $SCRATCH = 'Devel::Nacre::Reloading';

my ( $pragmas_now, $eval_name, %assigner );

# Those of a statement, which is a B::COP. It has only the addresses of references, so their keys are listed as lost.
sub pragmas_at {
    my ($statement) = @_;
    my %hash        = ${ $statement->hints_hash } ? %{ $statement->hints_hash->HASH } : ();
    my $warnings    = $statement->warnings;
    my $all         = ( package_variable( 'warnings', '%Bits' ) // {} )->{all} // "\x55" x 32;
    my @lost        = grep { $hash{$_} =~ /\b(?:CODE|HASH|ARRAY)[(]0x/ } keys %hash;
    delete @hash{@lost};
    return {
        lost     => \@lost,
        hints    => $statement->hints & ~$CONSTANT_HANDLERS,
        hash     => \%hash,
        warnings => ref $warnings ne 'B::SPECIAL' ? $warnings->PV
        : ${$warnings} == $ALL_WARNINGS ? $all
        : ${$warnings} == $NO_WARNINGS  ? "\0" x length $all
        :                                 undef,
    };
}

sub adopt_pragmas {
    my $hash = $pragmas_now->{hash} // {};
    $eval_name = (caller)[1];
    ## no critic (RequireLocalizedPunctuationVars)
    %^H                  = ();
    $^H                  = ( $pragmas_now->{hints} // $DEFAULT_HINTS ) | $HAS_HINT_HASH;
    @^H{ keys %{$hash} } = values %{$hash};
    ${^WARNING_BITS} = $pragmas_now->{warnings};
    return;
}

# Takes references by name, and the packages of "our" variables by name.
sub new_scope {
    my ( $references, $homes, $main_seq ) = @_;
    my @names  = sort keys %{$references};
    my $source = "BEGIN { \$^H |= $UTF8 | $CUSTOM_FEATURES | $HAS_HINT_HASH; \$^H{feature_refaliasing} = 1;"
      . ' ${^WARNING_BITS} = "\0" x 32 } sub { ';
    $source .= "package $homes->{$_}; our $_; "     for sort keys %{$homes};
    $source .= 'CORE::state ' . s/\A&/sub /r . '; ' for @names;
    $source .= 'if (ref $_[0]) { ' . join q{}, map { "\\$names[$_] = \$_[0][$_]; " } 0 .. $#names;
    $source .= 'return } CORE::evalbytes shift }';
    utf8::encode($source);
    local $^P = 0;
    my $scope = run_own_source($source) or die $@;
    $scope->( [ @{$references}{@names} ] );
    note_reload_scope( B::svref_2object($scope), $main_seq );
    return $scope;
}

# Text as the file's bytes.
sub encoded {
    my ( $edit, $text ) = @_;
    if   ( $edit->{utf8} ) { utf8::encode($text) }
    else                   { utf8::downgrade( $text, 1 ) }
    return $text;
}

# Runs some text where a Reload.Code stands. $place has file, edit, code, pragmas and scope. Returns a hash of
# value, error and warnings.
sub run_at {
    my ( $place, $text )    = @_;
    my ( $code, @warnings ) = $place->{code};
    my $file      = defined $code->{file} ? encoded( $place->{edit}, $code->{file} ) : $place->{file};
    my $directive = qq{\n#line $code->{line} "$file"\n};

    # Some pragmas, such as autodie, act on the package and the file that use them.
    my $source = join $directive, 'BEGIN { Devel::Nacre::Reload::Compiler::adopt_pragmas() }',
      map { encoded( $place->{edit}, $_ ) } "package $code->{packageName}; $place->{pragmas}{then}", "$text\n";
    local $real_sig{__DIE__};
    local $real_sig{__WARN__} = sub { push @warnings, readable( message_of( $_[0] ) ) };
    local $@;
    $pragmas_now = $place->{pragmas};
    my $value = $place->{scope}->($source);
    my $error = ref $@ || length $@ ? readable( message_of($@) ) : undef;
    delete $main::{"_<$eval_name"};
    return { value => $value, error => $error, warnings => \@warnings };
}

# The sequence number that perl has reached.
sub next_seq {
    local $^P = 0;
    return B::svref_2object( run_own_source('{ my $skip } sub { 1 }') )->START->cop_seq;
}

# From another package this would count as an import, and so could override one of perl's functions.
sub assign_as_own {
    my ( $package, $glob, $code ) = @_;
    $assigner{$package} //= do {
        local $^P = 0;
        my $source =
          "BEGIN { \$^H |= $UTF8; \${^WARNING_BITS} = qq{\\0} x 32 } sub { package $package; *{\$_[0]} = \$_[1] }";
        utf8::encode($source);
        run_own_source($source) // sub { *{ $_[0] } = $_[1] };
    };
    $assigner{$package}->( $glob, $code );
    return;
}

# A sub without a body or a name.
sub new_stub {
    my $name = join q{::}, __PACKAGE__, 'stub';
    no strict 'refs';
    local *{$name};
    return \&{$name};
}

1;
