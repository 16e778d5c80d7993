package Devel::Nacre::Inspect::Catchers;

# Finds what on the stack is waiting for an exception that is being thrown. A catcher is a hash of
#   kind      as in nacre.protocol.data.Catcher
#   frame     the frame that has the eval, or that has called a module such as Try::Tiny to make one
#   helper    that module's sub
#   line      of a try block; any other catcher is in its frame's statement
#   is_own    whether the user wrote it

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  hidden_evals is_do_file
  Internals::Hashes    keys_of
  Internals::Memory    object_at
  Internals::SigHooks  %real_sig
  Inspect::Frames      activation_of frame
  Inspect::Locations   location_of
  Inspect::Sources     is_library
);

# The packages whose evals are made for whoever calls them.
my %TRIES_FOR_CALLER = map { $_ => 1 } qw(
  Error::subs Test::Exception Test::Fatal Test::Trap Test2::Tools::Exception Test2::Util Try::Catch Try::Tiny
  Try::Tiny::Retry
);

# The subs that turn an exception into a response or a log entry, so that no eval further out will see it.
my %NEVER_RETHROWS = map { $_ => 1 } qw(
  Catalyst::execute Dancer2::Core::App::_dispatch_route Mojo::Reactor::Poll::_try Mojolicious::_exception
  Plack::Util::run_app
);

# A hash of
#   first        the catcher that will get it, if there is one
#   leaves_own   whether it leaves any of the user's code on its way there
#   awaited_by   the nearest of the user's catchers that it may reach, if libraries throw it again
sub exception_route {
    my %route;
    for ( my $index = 0 ; my $frame = frame($index) ; $index++ ) {
        for my $catcher ( _catchers_in($frame) ) {
            $route{first} //= $catcher;
            return { %route, awaited_by => $catcher } if $catcher->{is_own};
            return \%route if $catcher->{kind} eq 'DESTRUCTOR' || $NEVER_RETHROWS{ activation_of($frame)->{sub} };
        }
        $route{leaves_own} ||= !$route{first} && is_own_frame($frame);
        $route{first} //= { kind => 'ASYNC', frame => $frame } if $frame->{has_async_eval};
    }
    return \%route;
}

# An eval that perl makes has the place of whichever statement happens to be running. Template Toolkit puts
# all of a template inside an eval, and what is around that has the template's file too.
sub is_own_frame {
    my ($frame) = @_;
    return 0 if $frame->{package} eq 'Template::Document' && $frame->{kind} eq 'SUB';
    return !is_library( $frame->{file} ) && !_is_perls_eval($frame);
}

sub _is_perls_eval {
    my ($frame) = @_;
    return $frame->{kind} eq 'EVAL_BLOCK' && $frame->{call} && !$frame->{call}{retop};
}

# Innermost first: the eval that a frame is calling, and then the try blocks around that.
sub _catchers_in {
    my ($frame) = @_;
    my $kind    = $frame->{index} && _kind_of_eval( frame( $frame->{index} - 1 ) );
    my @found   = $kind ? { kind => $kind } : ();
    push @found,
      map { +{ kind => 'TRY', line => object_at( $_->{oldcop}, 'B::COP' )->line } }
      $frame->{inner} ? hidden_evals( $frame->{inner} ) : ();
    return map { _with_owner( $frame, $_ ) } @found;
}

# Nothing for a frame that passes exceptions on.
sub _kind_of_eval {
    my ($frame) = @_;
    return 'EVAL'                                                     if $frame->{kind} eq 'EVAL_STRING';
    return $frame->{call} && is_do_file( $frame->{call} ) ? 'DO' : () if $frame->{kind} eq 'REQUIRE';
    return                                                            if $frame->{kind} ne 'EVAL_BLOCK';
    my $inner = $frame->{index} ? frame( $frame->{index} - 1 ) : {};
    return              if $inner->{sub} =~ /::(?:BEGIN|UNITCHECK|CHECK|INIT|END)\z/;
    return 'EVAL'       if $frame->{call} && !_is_perls_eval($frame);
    return 'DESTRUCTOR' if $inner->{sub} =~ /::(?:DESTROY|AUTOLOAD)\z/;
    return 'EVAL'       if !$frame->{call};
    return _is_signal_handler($inner) ? () : 'NATIVE';
}

sub _is_signal_handler {
    my ($frame) = @_;
    return grep { ref ? $_ == $frame->{call}{cv} : length && $_ eq $frame->{sub} }
      map { $real_sig{$_} } grep { !/\A__/ } $frame->{call} ? keys_of( \%real_sig ) : ();
}

sub _with_owner {
    my ( $frame, $catcher ) = @_;
    return { %{$catcher}, frame => $frame } if $catcher->{kind} eq 'DESTRUCTOR' || $catcher->{kind} eq 'NATIVE';
    while ( $TRIES_FOR_CALLER{ $frame->{package} } && ( my $outer = frame( $frame->{index} + 1 ) ) ) {
        $catcher = { kind => 'HELPER', helper => $frame->{sub} // $catcher->{helper} };
        $frame   = $outer;
    }
    return { %{$catcher}, frame => $frame, is_own => is_own_frame($frame) };
}

sub describe_catcher {
    my ($catcher) = @_;
    return { kind => 'NONE' } if !$catcher;
    my $location = location_of( $catcher->{frame} );
    $location->{line} = $catcher->{line} // $location->{line};
    return { %{$catcher}{qw(kind helper)}, location => $location, library => 0 + !$catcher->{is_own} };
}

1;
