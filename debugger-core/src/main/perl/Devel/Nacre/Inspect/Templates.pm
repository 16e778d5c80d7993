package Devel::Nacre::Inspect::Templates;

# What is known of the template engines that compile a template to Perl with #line directives.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments   is_in_compartment
  Internals::Native         reftype
  Internals::Ops            cop_of
  Internals::Pads           names_of
  Internals::Stashes        code_named
  Inspect::FrameCode        code_of
  Inspect::Mason            filler_at is_mason_sub
  Inspect::Sources          is_virtual note_template
  Inspect::TemplateToolkit  is_toolkit_sub line_of
);

# The templates that Mojo::Template has compiled, by perl's name for them.
my %is_mojo;

# A lexical of the innermost running call of a sub.
sub _value_in {
    my ( $sub, $name ) = @_;
    my $cv = B::svref_2object( code_named($sub) // return );
    return if $cv->XSUB || !$cv->DEPTH;
    my ($variable) = grep { $_->{name} eq $name } names_of( $cv->PADLIST ) or return;
    return ${ $cv->PADLIST->ARRAYelt( $cv->DEPTH )->ARRAYelt( $variable->{index} )->object_2svref };
}

# Called for each BEGIN block. Mojolicious names a template 'template NAME', and only the object that
# is compiling it knows its text and path. Every such template starts with a "use".
sub note_template_begin {
    my ($file) = @_;
    return if !$INC{'Mojo/Template.pm'} || is_in_compartment();
    my $template = _value_in( 'Mojo::Template::process', '$self' );
    return if reftype($template) ne 'HASH' || ( $template->{name} // 'template' ) =~ tr/"//dr ne $file;
    my $is_from_file = _value_in( 'Mojo::Template::render_file', '$self' ) == $template;
    my $path         = $is_from_file ? _value_in( 'Mojo::Template::render_file', '$path' ) : undef;
    $is_mojo{$file} = 1;

    # A Mojo::File is a reference to its path.
    return note_template( $file, $template->{unparsed}, reftype($path) eq 'SCALAR' ? ${$path} : $path );
}

sub is_mojo { return $is_mojo{ $_[0] } }    ## no critic (RequireArgUnpacking)

# The line to show for a frame, and whether its statement is only the filler of a template.
sub line_at {
    my ($frame)  = @_;
    my $is_mason = $frame->{package} eq 'HTML::Mason::Commands';
    my $code     = $is_mason || $INC{'Template/Document.pm'} && is_virtual( $frame->{file} ) ? code_of($frame) : {};
    my $cv       = $code->{root} && !( $code->{cv}->CvFLAGS & B::CVf_UNIQUE ) && $code->{cv};
    my ( $line, $is_filler ) = $cv ? ( $is_mason ? \&filler_at : \&line_of )->( $cv, $frame->{inner}{oldcop} ) : ();
    return ( $line // $frame->{line}, $is_filler );
}

sub _engine_of {
    my ( $file, $cv ) = @_;
    return
        $is_mojo{$file}     ? 'mojo'
      : is_toolkit_sub($cv) ? 'toolkit'
      : is_mason_sub($cv)   ? 'mason'
      :                       q{};
}

# Mojo::Template puts its own statements on line 1, and the template's inside two bare blocks.
sub _is_mojo_prologue {
    my ( $statement, $cv ) = @_;
    return 0 if $statement->{line} != 1 || !( $cv->OUTSIDE->CvFLAGS & B::CVf_UNIQUE );
    my $blocks = 0;
    for ( my $op = cop_of($statement) ; ${$op} ; $op = $op->parent ) {
        $blocks++ if $op->name eq 'leaveloop';
    }
    return $blocks < 2;
}

# Sorts the statements of a file by line. Of a template, it keeps those that stand for something in
# the template, each with a template_line.
sub group_by_line {
    my ( $file, @statements ) = @_;
    my ( %on_line, %engine );
    my @of_template;
    for my $statement ( is_virtual($file) ? @statements : () ) {
        my $cv     = B::svref_2object( $statement->{owner}{sub} // next );
        my $engine = $engine{ ${$cv} } //= _engine_of( $file, $cv ) or next;
        my ( $line, $is_filler ) =
            $engine eq 'toolkit' ? line_of( $cv, $statement->{address} )
          : $engine eq 'mason'   ? filler_at( $cv, $statement->{address} )
          :                        ();
        next if $is_filler || $engine eq 'mojo' && _is_mojo_prologue( $statement, $cv );
        $statement->{template_line} = $line // $statement->{line};
        push @of_template, $statement;
    }
    push @{ $on_line{ $_->{template_line} // $_->{line} } }, $_
      for ( grep { $_ } values %engine ) ? @of_template : @statements;
    return \%on_line;
}

1;
