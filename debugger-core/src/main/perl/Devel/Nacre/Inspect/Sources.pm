package Devel::Nacre::Inspect::Sources;

# The files and string evals that perl has compiled: their names, paths and text.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  caller_at
  Internals::Hashes    keys_of
  Internals::OwnCode   is_agent_file
  Internals::Stashes   lines_of module_file
  Inspect::FilePaths   as_bytes current_folder folded is_absolute read_file real_path with_slashes
  Inspect::Revisions   begin_revisions revision_named
  Inspect::Text        readable
);

my $ORIGINS_KEPT     = 200_000;
my $LARGEST_KEPT     = 5_000_000;
my $LEVELS_SEARCHED  = 200;
my $LARGEST_TEMPLATE = 100_000_000;

# What Mojolicious, Text::Template, Template Toolkit and Mason call a template that has no file.
my $NAMES_TEMPLATE = qr/(?:\A|\s)template(?:\s|\z)|\Ainput (?:text|file handle)\z|PERL block|anonymous component/;
my (
    %path,  %origin, %is_library, %is_loaded,       %virtual_in,   %template,
    %typed, %found,  $found_in,   @library_folders, $first_folder, $program
);

my ( @earlier_folders, $file_lister );

# Goes up whenever the lines that can take a breakpoint may have changed.
my $edition = 0;
sub edition        { return $edition }
sub note_compiling { return $edition++ }

# An agent that is loaded late is given the program's file, and the folders in which it may have started.
sub start_sources {
    ( $program, @earlier_folders ) = @_;
    $program //= $0;
    $first_folder = $earlier_folders[0] // current_folder();
    my $perls =
      qr{/(?:lib|lib64|share|etc)/(?:[^/]+/)?perl|/(?:site|vendor|core)_perl|/perl5/|/5[.]\d\d\b|/perl/(?:site/|vendor/)?lib}i;
    my @folders = (
        $INC{'strict.pm'} =~ s{/strict[.]pm\z}{}r,
        grep { !ref && is_absolute($_) && with_slashes($_) =~ $perls } @INC
    );
    @library_folders = map { ( real_path($_) // $_ ) . q{/} } @folders;
    return;
}

sub program_file { return $program }

# Without -d perl keeps no list of files. The sub then stands in for all_files.
sub set_file_lister {
    ($file_lister) = @_;
    return;
}

sub all_files {
    return $file_lister->() if $file_lister;
    return grep { !is_agent_file($_) && !m{\A/loader/0x\w+/Devel/Nacre/} && @{ lines_of($_) // [] } > 1 }
      map { /\A_<(.+)/s ? $1 : () } keys %main::;
}

# The text of the typed Perl that was compiled under a file name, if any.
sub is_typed {
    my ($file) = @_;
    return $typed{$file};
}

# For an expression that can be stepped through, and so has a file name of its own.
sub note_typed {
    my ( $file, $perl ) = @_;
    $typed{$file} = $perl;
    return;
}

# Any other is "(expression)" for as long as some work runs.
sub with_typed {
    my ( $perl, $work ) = @_;
    local $typed{'(expression)'} = $perl;
    return $work->();
}

# The name of a module that an @INC hook supplied, or of a Mojolicious template in a DATA section.
sub _short_name {
    my ($file) = @_;
    return $file =~ m{\A/loader/0x[[:xdigit:]]+/(.+)|\Atemplate (.+) from DATA section\z}s ? $1 // $2 : undef;
}

# Whether perl knows the name only from a #line directive, and has not read a file of that name.
sub is_virtual {
    my ($file) = @_;
    return 0 if $is_loaded{$file} || $file eq $0 || $file eq $program || $file =~ m{\A(?:[(]|-e\z|/loader/)};
    return 1 if $virtual_in{$file} eq $edition;
    $is_loaded{$file}  = grep { !ref && $_ eq $file } map { $INC{$_} } keys_of( \%INC );
    $virtual_in{$file} = $edition if !$is_loaded{$file};
    return !$is_loaded{$file};
}

# The names in the #line directives of some Perl, each once.
sub line_directives {
    my (@texts) = @_;
    my %seen;
    my @names = map { /^#[ \t]*line[ \t]+\d+[ \t]+(?|"([^"\n]+)"|(\S+))[ \t\r]*$/mg } @texts;
    return grep { !$seen{$_}++ && is_virtual($_) } map { _as_stored($_) } @names;
}

# Perl stores the name of a file as bytes.
sub _as_stored {
    my ($name) = @_;
    utf8::encode($name) if !lines_of($name) && utf8::is_utf8($name);
    return $name;
}

# For a template whose name is not its path. It may have none.
sub note_template {
    my ( $file, $text, $path ) = @_;
    $edition++;
    delete $is_library{$file};
    $template{$file} = $text;
    local $!;
    $path{$file} = defined $path ? real_path($path) : undef;
    return;
}

sub noted_templates { return keys %template }

# The lines of a file as it is on disk, counted from 1.
sub read_lines {
    my ($file) = @_;
    my $text = read_file( path_of($file) // return, $LARGEST_TEMPLATE ) // return;
    return [ undef, split /^/, $text ];
}

# The lines to show. Under the name in a #line, perl keeps the Perl that was made from that file.
sub text_of {
    my ($file) = @_;
    return revision_named($file)->{lines}         if revision_named($file);
    return [ undef, split /^/, $template{$file} ] if defined $template{$file};
    return ( is_virtual($file) && read_lines($file) ) || lines_of($file) || [];
}

# Perl reports a file that it has compiled by the name of its last #line. This is the name that it was read
# under, if that is another. Asking caller is slow, and most files are found in %INC by the end of their names.
sub file_compiled {
    my ($reported) = @_;
    for ( my $end = $reported ; length $end ; $end =~ s{\A[^/]*/?}{} ) {
        return if !ref $INC{$end} && $INC{$end} eq $reported;
    }
    for ( my $level = 0 ; my @call = @{ caller_at($level) } ; $level++ ) {
        return grep { defined && !ref && $_ ne $reported && lines_of($_) } $INC{ $call[6] } if $call[7];
    }
    return $program eq $reported ? () : $program;
}

# A relative name means what it did when the file was loaded, wherever the program goes later.
sub note_loaded {
    my ($file) = @_;
    $edition++;
    delete $_->{$file} for \%path, \%is_library;
    my $path = path_of($file);
    begin_revisions( $file, defined $path && !is_library($file) ? scalar read_file( $path, $LARGEST_KEPT ) : undef );
    return $path;
}

sub path_of {
    my ($file) = @_;
    return if $file eq '-e' || $file =~ /\A[(]|\0/ || revision_named($file);
    $path{$file} = _original_of( scalar _find_path($file) ) if !exists $path{$file};
    return $path{$file};
}

# "make test" runs copies of the files in lib. The file to show and to edit is the one that was copied.
sub _original_of {
    my ($path) = @_;
    my $original = _outside_blib($path);
    return $path if $original eq $path;
    local ( $!, $^E );
    my ( $text, $copy ) = map { scalar read_file($_) } $original, $path;
    return defined $text && $text eq $copy ? real_path($original) // $path : $path;
}

sub _outside_blib {
    my ($path) = @_;
    return $path =~ s{.*\K/blib/lib/}{/lib/}sr;
}

sub _find_path {
    my ($file) = @_;
    for my $folder ( is_absolute($file) ? () : @earlier_folders ) {
        return real_path("$folder/$file") // next;
    }
    return real_path($file);
}

# Where a string eval was started. It can be learnt only while the eval is on the stack.
sub note_origin {
    my ($file) = @_;
    return $origin{$file} if $origin{$file} || $file !~ /\A[(]eval \d+[)]\z/;
    %origin = () if keys %origin > $ORIGINS_KEPT;
    my $inner = q{};
    for ( my $level = 0 ; my @call = @{ caller_at($level) } ; $level++ ) {
        return $origin{$file} = [ @call[ 1, 2 ] ]
          if $inner eq $file && defined $call[6] && !$call[7] && $call[1] ne $file;
        $inner = $call[1];
    }
    return;
}

# The name that Nacre shows. An eval's says where it was started, as under perl -d.
sub shown_name {
    my ($file) = @_;
    my $origin = note_origin($file) or return readable($file);
    return "$file\[" . shown_name( $origin->[0] ) . ":$origin->[1]]";
}

sub _without_origin {
    my ($name) = @_;
    return $name =~ s/\A([(]eval \d+[)])\[.*\]\z/$1/sr;
}

sub is_library {
    my ($file) = @_;
    my $origin = note_origin($file);
    return is_library( $origin->[0] )                  if $origin;
    return $is_library{$file}                          if defined $is_library{$file};
    return is_library( revision_named($file)->{file} ) if revision_named($file);
    my $path = path_of($file);
    return $is_library{$file} =
      $file ne $0 && ( $path =~ m{/lib/perl5/} || grep { rindex( $path, $_, 0 ) == 0 } @library_folders ) || 0
      if defined $path;
    return $is_library{$file} = 0 if defined $template{$file};

    # Class builders name the code that they generate after the place that asked for it.
    return $is_library{$file} = 1 if $file =~ /[(]defined at |\A[(]eval /;
    return $is_library{$file} = 0 if !_is_description($file);

    # Perl does not tell who compiled such code, so that is known only once it has been seen running.
    my $package = _package_running($file) // return 1;
    return $is_library{$file} = _is_library_package($package);
}

# Whether a #line has said what some code is, as in "Foo->new", and not which file or template it is from.
sub _is_description {
    my ($file) = @_;
    return
         $file =~ /\s|::|->/
      && $file !~ /[.]\w+\z/
      && $file !~ $NAMES_TEMPLATE
      && is_virtual($file);
}

sub _package_running {
    my ($file) = @_;
    for my $level ( 0 .. $LEVELS_SEARCHED ) {
        my ( $package, $running ) = ( caller $level )[ 0, 1 ];
        return          if !defined $running;
        return $package if $running eq $file;
    }
    return;
}

# One without a file, such as Eval::Closure::Sandbox_1, goes with the nearest module that it is named after.
sub _is_library_package {
    my ($package) = @_;
    my @names     = split /::/, $package;
    for my $count ( reverse 1 .. @names ) {
        my $file = $INC{ module_file( join q{::}, @names[ 0 .. $count - 1 ] ) };
        return is_library($file) if !ref $file && $file =~ /[.]pm\z/;
    }
    return 0;
}

# Returns a test of whether a file is the one that the user means. Its second argument allows a name
# that is only the end of the path, such as Dog.pm, unless that name leads to a file of its own.
sub file_matcher {
    my ($name) = @_;
    $name = _without_origin($name);
    my $bytes = as_bytes($name);
    my $path  = $name =~ /\A[(]|\0/ ? undef : real_path( is_absolute($bytes) ? $bytes : "$first_folder/$bytes" );

    # The address of an @INC hook is another in each run.
    my $tail = with_slashes($bytes) =~ s{\A(?:[.]/)+|\A/loader/0x\w+/}{}r;
    $tail = module_file($tail) if $tail =~ /\A\w+(?:::\w+)+\z/;
    my $ending = folded("/$tail");
    return sub {
        my ( $file, $loosely ) = @_;
        return 1 if $file eq $bytes || $file eq $name;
        my $short = _short_name($file);
        return $short eq $tail || !defined $path && $loosely && substr( $short, -1 - length $tail ) eq "/$tail"
          if defined $short;
        my $other = path_of($file) // return;
        return _outside_blib($other) eq _outside_blib($path) if defined $path;
        return $loosely && grep { substr( folded($_), -length $ending ) eq $ending } $file, $other;
    };
}

# The loaded files that a name can mean.
sub find_files {
    my ($name) = @_;
    my $bytes = as_bytes( _without_origin($name) );
    return $bytes if $bytes =~ /\A[(]/ && lines_of($bytes) || revision_named($bytes);
    my $files = join q{ }, $edition, scalar %main::;
    %found    = () if $files ne $found_in;
    $found_in = $files;
    return @{ $found{$name} } if $found{$name} && @{ $found{$name} };
    my $matches = file_matcher($name);
    my @found   = sort { ( $b eq $bytes ) <=> ( $a eq $bytes ) || length $a <=> length $b }
      grep { $matches->( $_, 1 ) } all_files();
    return @{ $found{$name} = \@found };
}

1;
