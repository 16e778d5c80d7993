package Devel::Nacre::Reload::Keywords;

# Subs that are written with another keyword than "sub". A job is as in Plan.
#
# Neither perl nor Object::Pad lets code see the fields of a class that is complete. So a new method begins with a
# statement that makes variables of the same names aliases of its object's fields. Object::Pad's "method" cannot be
# used at all by then, and so becomes a sub that takes its own $self.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory   class_fields field_names is_class
  Internals::Native   blessed
  Internals::Ops      $BINDING_LABEL kids_of
  Internals::Stashes  ancestry stash_of
  Inspect::ObjectPad  is_pad_class is_pad_role own_pad_fields pad_field
  Reload::Compiler    $SCRATCH run_at
);

my $ALIASING   = q{use feature 'refaliasing'; no warnings 'experimental::refaliasing';};
my $SIGNATURES = q{use feature 'signatures'; no warnings 'experimental::signatures';}
  . ( $] >= 5.036 ? q{no warnings 'experimental::args_array_with_signatures';} : q{} );

my $SPACE = qr/(?:\s|[#]\N*+)*+/;

my %IS_MODIFIER = map { $_ => 1 } qw(before after around augment override);

my %is_usable;

# 'perl' or 'Object::Pad' for a method or block of one of their classes, given a Reload.NewSub.
sub class_system_of {
    my ($sub) = @_;
    return q{} if $sub->{keyword} !~ /\A(?:(?:async )?method|ADJUST(?:PARAMS)?|BUILD)\z/;
    my $package = $sub->{code}{packageName};
    return is_class( scalar stash_of($package) ) ? 'perl' : is_pad_class($package) ? 'Object::Pad' : q{};
}

# Whether a keyword defines a sub as soon as it is read, as those of Function::Parameters mostly do.
sub _defines_at_once {
    my ( $job, $keyword ) = @_;
    return 0 if $job->{pragmas}{then} !~ /\bFunction::Parameters\b/ || $keyword =~ /\s/;
    return $is_usable{"$keyword $job->{pragmas}{then}"} //= do {
        local $^P = 0;
        run_at( { %{$job}, code => { %{ $job->{code} }, packageName => $SCRATCH } },
            "return; $keyword probe (\$probe) { 1 }" );
        no strict 'refs';
        my $is_defined = defined &{"${SCRATCH}::probe"};
        delete ${"${SCRATCH}::"}{probe};
        $is_defined;
    };
}

# By name, how to ask for each field that the class itself has in the program.
sub _fields_of {
    my ( $system, $class ) = @_;
    my ( %count, %key );
    my @names = $system eq 'perl' ? field_names( stash_of($class) ) : own_pad_fields($class);
    my $index = map { field_names( stash_of($_) // () ) } grep { $_ ne $class } ancestry($class);
    for my $name (@names) {
        $key{$name} = $system eq 'perl' ? $index++ : "'$name'";
        delete $key{$name} if $count{$name}++;
    }
    return \%key;
}

sub _add_pragmas {
    my ( $job, $statements ) = @_;
    $job->{pragmas} = { %{ $job->{pragmas} }, then => $job->{pragmas}{then} . $statements };
    return;
}

# Gives a job its keyword, and a method its fields. Returns why the sub cannot be compiled, or nothing.
sub choose_keyword {
    my ($job) = @_;
    my ( $keyword, $label ) = @{ $job->{sub} }{qw(keyword label)};
    my $class  = $job->{code}{packageName};
    my $system = $job->{system} = class_system_of( $job->{sub} );
    $job->{keyword} = $keyword;

    # Such a keyword passes its sub to a function. It is made into one that defines the sub.
    if ( $IS_MODIFIER{$keyword} && $job->{pragmas}{then} =~ /\bFunction::Parameters\b[^;]*:modifiers\b/ ) {
        my $shift = $keyword eq 'around' ? '$orig $self' : '$self';
        _add_pragmas( $job,
            "use Function::Parameters { $keyword => { defaults => 'method', shift => [qw($shift)] } };" );
    }
    if ( !$system ) {
        return if $keyword =~ /\A(?:async )?sub\z/ || _defines_at_once( $job, $keyword );
        return
          "$label cannot be reloaded, since Nacre cannot use the keyword '$keyword' again in $class. It needs a restart.";
    }
    if ( $system ne 'perl' && is_pad_role($class) ) {
        return "$label cannot be reloaded, since Object::Pad has copied it into each class that has the role.";
    }
    my $has_signature = $system ne 'perl' && $job->{sub}{signature} >= 0;
    $job->{keyword} =~ s/\w+\z/$system eq 'perl' ? 'method' : 'sub'/e;
    $job->{fields} = _fields_of( $system, $class );
    _add_pragmas( $job, $ALIASING . ( $has_signature ? $SIGNATURES : q{} ) );
    return;
}

sub _checks_under {
    my ($op) = @_;
    return $op->name eq 'argcheck' ? $op : map { _checks_under($_) } kids_of($op);
}

# Notes the arguments that the trial of an Object::Pad method takes besides its invocant. Returns whether it could.
sub note_arity {
    my ($job) = @_;
    return 0 if $job->{system} eq 'perl';
    my $cv = B::svref_2object( $job->{trial} );
    my ($check) = _checks_under( $cv->ROOT ) or return 0;
    my ( $all, $optional, $slurpy ) = $check->aux_list($cv);
    return $job->{arity} = { least => $all - $optional - 1, most => $slurpy ? -1 : $all - 1 };
}

# Perl's own check would count the invocant, so the signature is made to pass it. Takes what follows the signature's
# opening parenthesis, up to the body.
sub _without_arity {
    my ( $signature, $arity, $check ) = @_;
    $signature =~ s/\G($SPACE,?$SPACE[\$]\w*+)(?=$SPACE[,)])/$1 = $check/g;
    $signature =~ s/[)](?=$SPACE(?::$SPACE\w+$SPACE)*[{]\z)/, \@)/ if $arity->{most} >= 0;
    return $signature;
}

# The text of a method, made to bind some of its fields.
sub method_text {
    my ( $job, $text, @names ) = @_;
    my ( $signature, $body ) = @{ $job->{sub} }{qw(signature body)};
    my $aliases = join q{, }, map { "\\my $_" } @names;
    my $keys    = join q{, }, @{ $job->{fields} }{@names};
    if ( $job->{system} eq 'perl' ) {
        substr $text, $body, 0, "$BINDING_LABEL: ($aliases) = ${\ __PACKAGE__}::bind_fields(\$self, $keys);" if @names;
        return $text;
    }
    my $is_common = substr( $text, 0, $signature < 0 ? $body : $signature ) =~ s/(:\s*common)\b/$1 =~ tr{\n}{ }cr/e;
    my $invocant  = $is_common ? '$class' : '$self';
    my ( $target, $source ) = $signature < 0 ? ( "my $invocant", 'shift' ) : ( 'undef', $invocant );
    $source = "${\ __PACKAGE__}::bind_pad($source, '$job->{code}{packageName}', $keys)" if !$is_common;

    # An empty body must not return what was bound.
    my $end   = substr( $text, $body ) =~ /\A(?:\s|#.*\n)*[}]/ ? 'return' : q{};
    my $arity = $job->{arity};
    my $check = $arity && "${\ __PACKAGE__}::check_arity(\$#_, $arity->{least}, $arity->{most})";
    $source = "($source, $check)" if $check;
    substr $text, $body, 0, "$BINDING_LABEL: ($target, $aliases) = $source; $end";
    return $text if $signature < 0;
    my $parameters = substr $text, $signature, $body - $signature;
    substr $text, $signature, $body - $signature,
      "$invocant," . ( $arity ? _without_arity( $parameters, $arity, $check ) : $parameters );
    return $text;
}

# The program's own methods call these three.
sub check_arity {
    my ( $got, $least, $most ) = @_;
    return if $got >= $least && ( $most < 0 || $got <= $most );
    my ( $fault, $bound, $expected ) = $got < $least ? ( 'few', 'at least ', $least ) : ( 'many', 'at most ', $most );
    my $counts = $] < 5.034 ? q{} : " (got $got; expected " . ( $least == $most ? q{} : $bound ) . "$expected)";
    my ( $file, $line, $sub ) = ( caller 1 )[ 1 .. 3 ];
    die "Too $fault arguments for subroutine '$sub'$counts at $file line $line.\n";
}

sub bind_fields {
    my ( $self, @indexes ) = @_;
    return ( class_fields($self) )[@indexes];
}

sub bind_pad {
    my ( $self, $class, @names ) = @_;
    my $fault =
        !defined blessed($self)          ? 'method on a non-instance'
      : !UNIVERSAL::isa( $self, $class ) ? 'foreign method on non-derived instance'
      :                                    return ( $self, map { pad_field( $self, $class, $_ ) } @names );
    die sprintf "Cannot invoke %s at %s line %d.\n", $fault, ( caller 1 )[ 1, 2 ];
}

1;
