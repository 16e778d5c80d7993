package Devel::Nacre::Inspect::Compile;

# Turns Perl that the user typed into a sub that sees a frame's package, pragmas and variables.
#
# Each variable that the text mentions is declared with "our" in a package made for the purpose,
# whose globs are then pointed at the frame's variables. That works alike in every frame.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  share_with_compartments
  Internals::OwnCode       run_own_source
  Internals::SigHooks      %real_sig
  Internals::Stashes       glob_in package_variable stash_of
  Inspect::Iterators       hashes_named
  Inspect::Lexicals        $TYPED_SCOPE reference_of variables_of
  Inspect::Declared        is_programs prompt_variables
  Inspect::Sources         note_typed
);

my $STRICT            = 0x602;
my $STRICT_VARS       = 0x400;
my $UTF8              = 0x80_0000;
my $HAS_HINT_HASH     = 0x2_0000;
my $CONSTANT_HANDLERS = 0x1_f000;

my $OPERATORS = join q{|}, qw(eq ne lt gt le ge and or not defined exists length ref scalar keys);

# Perl crashes when a sub is put in a glob whose package has been deleted, so this one stays.
my $HOME_OF_SUBS = 'Devel::Nacre::Bound0';

my $serial;

# For the BEGIN block and the first statement of the code that is being compiled or run.
our ( $frame_now, $typed_args, $typed_error );

# As with perl -d, strict is off. Caller gives only the names of the handlers of "use bigint".
sub adopt_pragmas {
    my %hints = %{ $frame_now->{hint_hash} // {} };
    delete @hints{ grep { $hints{$_} =~ /\A(?:CODE|HASH)[(]0x/ } keys %hints };
    ## no critic (RequireLocalizedPunctuationVars)
    $^H = $frame_now->{hints} & ~( $STRICT | $CONSTANT_HANDLERS ) | $HAS_HINT_HASH | ( $frame_now->{imposed} // 0 );
    @^H{ keys %hints } = values %hints;
    ${^WARNING_BITS} = $frame_now->{warnings};
    return;
}

sub _mentioned {
    my ( $frame, $perl ) = @_;
    my %word     = map { $_ => 1 } $perl =~ /(\w+)/g;
    my $is_named = sub { $word{eval} || $word{ substr $_[0]{name}, 1 } };
    my @prompts  = grep { $is_named->($_) && !is_programs( $frame, $_->{name} ) } prompt_variables();

    # An earlier "my $a" must not spoil a comparison.
    @prompts = grep { $_->{name} !~ /\A\$[ab]\z/ } @prompts if $word{sort} || $word{reduce};
    return @prompts, grep { !$_->{shadowed} && $is_named->($_) } $frame ? variables_of($frame) : ();
}

# Returns a hash of sub, and of bindings: each a glob and the variable that it is to stand for.
# Or it returns nothing, with perl's message in $@. With $steppable the sub has debugging hooks.
sub compile {
    my ( $frame, $perl, $steppable ) = @_;
    my $home     = 'Devel::Nacre::Bound' . ++$serial;
    my $file     = $steppable ? "(expression $serial)" : '(expression)';
    my $prologue = "BEGIN { \$^H |= $UTF8 }";
    my @bindings;
    for my $variable ( _mentioned( $frame, $perl ) ) {
        my ( $name, $is_our ) = ( $variable->{name}, $variable->{scope} eq 'OUR' );
        my $package = $is_our ? $variable->{home} : $name =~ /\A&/ ? $HOME_OF_SUBS : $home;
        no strict 'refs';
        push @bindings, [ \*{ "${package}::" . substr $name, 1 }, $variable ] if !$is_our;
        $prologue .= " package $package; our " . ( $name =~ s/\A&/sub /r ) . q{;};
    }
    $prologue .=
      ' package ' . ( $frame->{package} // 'main' ) . '; BEGIN { Devel::Nacre::Inspect::Compile::adopt_pragmas() }';
    my $scope = $perl =~ /\b(?:my|state)\b/ ? "my $TYPED_SCOPE," : q{};
    my $source =
      "$prologue sub { () = ( $scope Devel::Nacre::Inspect::Compile::restore_error(), *_ = \$Devel::Nacre::Inspect::Compile::typed_args );\n#line 1 \"$file\"\n$perl\n;}";
    utf8::encode($source);
    local $frame_now = $frame // { hints => 0x100 };
    local $^P        = $steppable ? 0 + $^P : 0;
    note_typed( $file, $perl ) if $steppable;
    my $sub = run_own_source($source);
    delete $Devel::Nacre::{"Bound${serial}::"};
    delete @{ stash_of($HOME_OF_SUBS) // {} }{ map { substr $_->[1]{name}, 1 } @bindings };
    return if ref $sub ne 'CODE';
    my $hashes = hashes_named( $frame, $perl, \@bindings );
    return { sub => $sub, bindings => \@bindings, hashes => $hashes, may_recurse => _may_recurse($perl) };
}

# Whether some Perl would compile. After an error perl reads on, but defines no sub and runs no BEGIN block.
# So one is put first, and the Perl is sound if that stays the only one.
sub would_compile {
    my ( $frame, $perl ) = @_;
    local $real_sig{__WARN__} = sub { };
    compile( $frame, "1 = 1;\n$perl" );
    return scalar $@ =~ /\ACan't modify constant item.*\n(?:Execution of .*\n)?\z/;
}

# Like "compile", but it fails if the Perl names a variable that does not exist yet.
sub compile_in_scope {
    my ( $frame, $perl, $steppable ) = @_;
    my @gaps     = map { _first_gap($_) } $perl =~ /([\$\@%](?:\w+::)+\w*)/g;
    my $compiled = $frame ? _compile_strictly( $frame, $perl, $steppable ) : compile( $frame, $perl, $steppable );

    # A name that was only quoted has not been made.
    my @made = grep { exists $_->{stash}{ $_->{key} } } @gaps;
    return $compiled if !@made;
    delete $_->{stash}{ $_->{key} } for @made;
    $@ = qq{Global symbol "$made[0]{variable}" does not exist here.\n};    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

# The first entry that perl would have to make in a symbol table for a qualified name, if any.
sub _first_gap {
    my ($variable) = @_;
    my $package = 'main::';
    for my $key ( $variable =~ /\w+(?:::)?/g ) {
        my $stash = stash_of( substr $package, 0, -2 ) // last;
        return { variable => $variable, stash => $stash, key => $key } if !exists $stash->{$key};
        $package .= $key;
    }
    return;
}

sub _compile_strictly {
    my ( $frame, $perl, $steppable ) = @_;

    local $real_sig{__WARN__} = sub { };

    # Perl puts the names that it refuses in this package.
    delete local $main::{'<none>::'};    ## no critic (ProhibitPackageVars)
    my $compiled = compile( { %{$frame}, imposed => $STRICT_VARS }, $perl, $steppable );
    return $compiled if $compiled;
    my $stash   = stash_of( $frame->{package} // 'main' );
    my @refused = $@ =~ /^Global symbol "(.\w+)"/mg;
    return if !@refused || grep                      { !exists $stash->{ substr $_, 1 } } @refused;
    return if $frame->{hints} & $STRICT_VARS && grep { !_is_declared( $frame->{package} // 'main', $_ ) } @refused;
    return compile( $frame, $perl, $steppable );
}

# Not if typed Perl has made it by naming it, and it has no value yet.
sub _is_declared {
    my ( $package, $spelling ) = @_;
    my $variable = package_variable( $package, $spelling ) or return 0;
    my $glob     = glob_in( stash_of($package), substr $spelling, 1 );
    return B::svref_2object($glob)->FILE !~ /\A[(]expression/ || ref $variable ne 'SCALAR' || defined ${$variable};
}

# Whether it seems to call a sub. The timer that would then watch it must not be handed on by exec.
sub _may_recurse {
    my ($perl) = @_;
    my $code   = $perl =~ s/[\$\@%]\w+|[{]\w+[}]|'[^']*'|\b(?:$OPERATORS)\b//gr;
    return $code !~ /\bexec\b/ && $code =~ /[[:alpha:]_]|->[(\$]|(?<!&)&(?!&)/ || 0;
}

# An eval clears $@ on its way in, so the program's value is put back from inside.
sub restore_error {
    $@ = $typed_error;    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

# Points the globs at their variables, and returns the names of those that perl no longer has.
sub bind_variables {
    my ($compiled) = @_;
    my @missing;
    for my $binding ( @{ $compiled->{bindings} } ) {
        my $reference = reference_of( $binding->[1] );
        if ($reference) { *{ $binding->[0] } = $reference }
        else            { push @missing, $binding->[1]{name} }
    }
    return @missing;
}

# From inside a sort block, "next", "last" and "goto" cannot jump into the program.
sub without_jumps {
    my ($work) = @_;
    my @unused = sort { $work->(); 0 } 1, 2;
    return;
}

# Perl's message, without the traces of how the expression was compiled.
sub tidy_message {
    my ($message) = @_;
    return $message =~ s/Devel::Nacre::Bound\d+:://gr =~ s/([\$\@%])__ANON__::/$1/gr;
}

share_with_compartments(__PACKAGE__);

1;
