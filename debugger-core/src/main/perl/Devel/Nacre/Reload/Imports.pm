package Devel::Nacre::Reload::Imports;

# The subs that a file's code calls by their short names, and that its packages do not have at present: those that
# namespace::clean and its like have removed, and those of a "use" that has been added.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes   keys_of
  Internals::Stashes  code_named glob_in module_file package_variable slots_of_glob stash_of
  Reload::Compiler    assign_as_own run_at
);

my $GV = B::opnumber('gv');

my $EARLY = 0x20;    # OPpEARLYCV

my ( @glob_ops, @lent_globs, $serial );

sub _visit_op {    ## no critic (RequireArgUnpacking)
    push @glob_ops, [ $_[0]->private, ref $_[0] eq 'B::PADOP' ? $_[0]->padix : $_[0]->sv ] if $_[0]->type == $GV;
    return;
}

# Those whose ops have some private flags.
sub _globs_used_by {
    my ( $cv, $flags ) = @_;
    B::walkoptree( $cv->ROOT, __PACKAGE__ . '::_visit_op' );
    my $pad = $cv->PADLIST->ARRAYelt(1);
    return grep { ref eq 'B::GV' && ref $_->STASH eq 'B::HV' }
      map       { ref $_->[1] ? $_->[1] : $pad->ARRAYelt( $_->[1] ) }
      grep      { ( $_->[0] & $flags ) == $flags } splice @glob_ops;
}

# The names of the subs that some were compiled to call before those were declared.
sub called_early {
    my (@subs) = @_;
    return map { $_->STASH->NAME . q{::} . $_->NAME } map { _globs_used_by( $_, $EARLY ) } @subs;
}

sub has_sub {
    my ($name) = @_;
    no strict 'refs';
    return exists &{$name};
}

# By full name, the subs whose globs have left the symbol table, but that some old code still calls.
sub removed_subs {
    my (@subs) = @_;
    my ( %seen, %removed );
    for my $gv ( grep { !$seen{ ${$_} }++ } map { _globs_used_by( $_, 0 ) } @subs ) {
        my $code = *{ $gv->object_2svref }{CODE} or next;
        my $name = $gv->STASH->NAME . q{::} . $gv->NAME;
        $removed{$name} = $code if $code != code_named($name);
    }
    return %removed;
}

# The same for those that no old code calls, as far as a Reload.Use says what they were.
sub removed_imports {
    my ( $use,    $place ) = @_;
    my ( $module, $code )  = @{$use}{qw(module code)};
    return if !$INC{'namespace/clean.pm'};
    my ($list) = $code->{text} =~ /\Ause\s+[\w:]+\s*(?:v?\d[\d._]*)?(.*)/s;
    my @names  = $list =~ /\w|[(]/ ? $list =~ /(\w+)/g : @{ package_variable( $module, '@EXPORT' ) // [] };
    if ( $module eq 'constant' ) {
        return if has_sub("$code->{packageName}::$names[0]");
        return %{ _import($place)->{imported} };
    }
    no strict 'refs';
    return map { ( "$code->{packageName}::$_" => \&{"${module}::$_"} ) }
      grep { has_sub("${module}::$_") && !has_sub("$code->{packageName}::$_") } @names;
}

# Whether using a module again would do no more than give the package some names.
sub _only_exports {
    my ($use) = @_;
    my ( $module, $text ) = ( $use->{module}, $use->{code}{text} );
    my $import = UNIVERSAL::can( $module, 'import' );
    return 1 if $module eq 'constant' || $text =~ /\Ause\s+[\w:]+\s*[(]\s*[)]/;
    return 1 if !$import              || $import == code_named('UNIVERSAL::import');
    return $text !~ /=>|[\$\@%]\w|\s['"]?-/ && grep { @{ package_variable( $module, $_ ) // [] } }
      qw(@EXPORT @EXPORT_OK);
}

# Into a package made for the purpose, so that the program has nothing yet.
sub _import {
    my ($place) = @_;
    my $code    = $place->{code};
    my $home    = 'Devel::Nacre::Imported' . ++$serial;
    my $result  = run_at( { %{$place}, code => { %{$code}, packageName => $home } }, $code->{text} );
    for my $name ( keys_of( stash_of($home) // {} ) ) {
        my $full = "$code->{packageName}::$name";
        $result->{imported}{$full} = \&{"${home}::$name"} if has_sub("${home}::$name") && !has_sub($full);
    }
    $result->{imported} //= {};
    return $result;
}

# Runs a Reload.Use that is new. Returns a hash of imported (subs by full name) and error,
# or nothing if it is not one that can be run.
sub added_imports {
    my ( $use, $place ) = @_;
    if ( !$INC{ module_file( $use->{module} ) } ) {
        my $loaded = run_at( $place, "require $use->{module};" );
        return $loaded if defined $loaded->{error};
    }
    return _only_exports($use) ? _import($place) : ();
}

# Does some work while full names mean other subs, or with undef none. Code that is compiled meanwhile goes on
# calling those, since it has globs of its own. $is_own tells the names that are not imports.
sub with_subs {
    my ( $subs, $is_own, $work ) = @_;
    my %in_package;
    for my $full ( keys %{$subs} ) {
        my ( $package, $name ) = $full =~ /\A(.*)::(.+)\z/s;
        $in_package{$package}{$name} = $subs->{$full};
    }
    _lend( \%in_package, $is_own, $work, keys %in_package );
    mro::method_changed_in($_) for grep { stash_of($_) } keys %in_package;
    return;
}

sub _lend {
    my ( $subs, $is_own, $work, $package, @others ) = @_;
    return $work->() if !defined $package;
    no strict 'refs';
    my $stash = \%{"${package}::"};
    my @names = keys %{ $subs->{$package} };
    my %slots = map { $_ => { slots_of_glob( glob_in( $stash, $_ ) // \undef ) } } @names;
    delete local @{$stash}{@names};
    for my $name (@names) {
        my ( $glob, $code ) = ( \*{"${package}::$name"}, $subs->{$package}{$name} );
        delete $slots{$name}{CODE};
        *{$glob} = $_ for values %{ $slots{$name} };
        next if !$code;
        push @lent_globs, $glob;
        if ( $is_own->{"${package}::$name"} ) { assign_as_own( $package, $glob, $code ) }
        else                                  { *{$glob} = $code }
    }
    return _lend( $subs, $is_own, $work, @others );
}

1;
