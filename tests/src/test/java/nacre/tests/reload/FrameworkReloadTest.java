package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Reloads in the classes and handlers of the real frameworks. */
class FrameworkReloadTest {
  @RegisterExtension final Debuggee usual = new Debuggee();

  @Test
  void immutableMooseWithRolesAndModifiers() {
    Product.needsModule("Moose");
    Edited program =
        new Edited(usual)
            .file(
                "Zoo.pm",
                """
            package Counted;
            use Moose::Role;
            sub tag { '«old¦new» tag' }
            «¦sub fresh { 'fresh' }»
            around speak => sub { my ($next, $self) = @_; '«(¦[»' . $self->$next . '«)¦]»' };

            package Dog;
            use Moose;
            use Scalar::Util qw(blessed reftype);
            use constant LEGS => 4;
            sub _private { '«old¦new» private' }
            use namespace::clean;
            has name => (is => 'ro', default => sub { '«Rex¦Fido»' });
            has size => (is => 'ro', lazy => 1, builder => '_size');
            sub _size { «1¦LEGS» }
            sub BUILD { $_[0]{built} = «1¦2» }
            sub speak { '«woof¦WOOF»' . blessed($_[0]) . _private() «¦. reftype($_[0])» . (caller 0)[3] }
            before speak => sub { print '«b¦B»' if $::loud };
            after speak => sub { print '«a¦A»' if $::loud };
            with 'Counted';
            «¦sub added { blessed $_[0] }»
            __PACKAGE__->meta->make_immutable;
            package Puppy;
            use Moose;
            extends 'Dog';
            sub speak { '«yip¦YIP»' . $_[0]->SUPER::speak }
            1;
            """)
            .start(
                """
            use Zoo;
            my ($dog, $puppy) = (Dog->new, Puppy->new);
            $puppy->speak;
            STOP;
            $::loud = 1;
            print join '|', $dog->speak, $puppy->speak, $dog->size, $dog->tag, $puppy->fresh, $dog->added,
              Dog->new->name, Dog->new->{built}, grep { Dog->can($_) } qw(blessed reftype _private LEGS);
            """);
    program.reload().startsWith("Reloaded").doesNotContain("Not");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void mooWithRolesAndModifiers(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("Moo")
            .borrow("namespace::clean")
            .file(
                "Zoo.pm",
                """
            package Counted;
            use Moo::Role;
            sub tag { '«old¦new» tag' }
            «¦sub fresh { 'fresh' }»
            around speak => sub { my ($next, $self) = @_; '«(¦[»' . $self->$next . '«)¦]»' };

            package Dog;
            use Moo;
            use Scalar::Util qw(blessed reftype);
            use constant LEGS => 4;
            sub _private { '«old¦new» private' }
            use namespace::clean;
            has name => (is => 'ro', default => sub { '«Rex¦Fido»' });
            has size => (is => 'ro', lazy => 1, builder => '_size');
            sub _size { «1¦LEGS» }
            sub BUILD { $_[0]{built} = «1¦2» }
            sub speak { '«woof¦WOOF»' . blessed($_[0]) . _private() «¦. reftype($_[0])» . (caller 0)[3] }
            before speak => sub { print '«b¦B»' if $::loud };
            after speak => sub { print '«a¦A»' if $::loud };
            with 'Counted';
            «¦sub added { blessed $_[0] }»

            package Puppy;
            use Moo;
            extends 'Dog';
            sub speak { '«yip¦YIP»' . $_[0]->SUPER::speak }
            1;
            """)
            .start(
                """
            use Zoo;
            my ($dog, $puppy) = (Dog->new, Puppy->new);
            $puppy->speak;
            STOP;
            $::loud = 1;
            print join '|', $dog->speak, $puppy->speak, $dog->size, $dog->tag, $puppy->fresh, $dog->added,
              Dog->new->name, Dog->new->{built}, grep { Dog->can($_) } qw(blessed reftype _private LEGS);
            """);
    program.reload().startsWith("Reloaded").doesNotContain("Not");
    program.endsAsAFreshRunDoes();
  }

  @Test
  void aRunningMooseMethodUnderModifiers() {
    Product.needsModule("Moose");
    Edited program =
        new Edited(usual)
            .start(
                """
            package Job;
            use Moose;
            my $calls;
            sub work { if (!$calls++) { STOP; } '«old¦new» ' }
            around work => sub { my $next = shift; '«a¦A»' . $next->(@_) };
            before work => sub { 1 };
            __PACKAGE__->meta->make_immutable;
            my $job = Job->new;
            print $job->work, $job->work;
            """);
    program
        .reload()
        .contains("The call of Job::work in frame 0", "The call of the sub at line 5 in frame 1");
    program.endsWith("aold Anew ");
  }

  @EveryPerl
  void aRunningMooMethodUnderModifiers(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("Moo")
            .start(
                """
            package Job;
            use Moo;
            my $calls;
            sub work { if (!$calls++) { STOP; } '«old¦new» ' }
            around work => sub { my $next = shift; '«a¦A»' . $next->(@_) };
            before work => sub { 1 };

            my $job = Job->new;
            print $job->work, $job->work;
            """);
    program.reload().contains("The call of Job::work in frame 0");
    program.endsWith("aold Anew ");
  }

  @EveryPerl
  void classMethodModifiersInAPlainClass(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("Class::Method::Modifiers")
            .start(
                """
            package Base;
            sub area { «1¦2» }
            package Shape;
            use Class::Method::Modifiers;
            our @ISA = 'Base';
            around area => sub { my $next = shift; «10¦30» * $next->(@_) };
            STOP;
            print Shape->area;
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aSubCannotTakeTheNameOfAnAccessor(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("Moo")
            .start(
                """
            package Dog;
            use Moo;
            has name => (is => 'ro', default => 'Rex');
            «¦sub name { 'mine' }»
            STOP;
            print Dog->new->name;
            """);
    program.reload().contains("Dog::name exists already");
    program.endsWith("Rex");
  }

  @EveryPerl
  void mojoliciousHandlersAndHelpers(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("Mojolicious")
            .start(
                """
            use Mojolicious::Lite -signatures;
            my $hits = 0;
            helper shout => sub ($c, $text) { «lc¦uc» $text };
            get '/' => sub ($c) {
                if (!$hits++) { STOP; }
                $c->render(text => '«old¦new» ' . $c->shout("Hit$hits "));
            };
            get '/other' => sub ($c) { $c->render(text => «1¦"other $hits"») };
            app->log->level('fatal');
            print app->ua->get($_)->result->body for qw(/ / /other);
            """);
    program.reload().contains("The call of the sub at line 4 in frame 0");
    program.endsWith("old HIT1 new HIT2 other 2");
  }

  @Test
  void anAsyncSubThatIsWaitingGoesOnWithItsOldBody() {
    Product.needsModule("Future::AsyncAwait");
    Product.needsModule("Syntax::Keyword::Try");
    Edited program =
        new Edited(usual)
            .start(
                """
            use Future::AsyncAwait;
            use Syntax::Keyword::Try;
            async sub fetch { my $got = await shift; try { die "x\\n" } catch ($e) { return "«old¦new» $got " } }
            my $later = Future->new;
            my $waiting = fetch($later);
            STOP;
            $later->done(1);
            print $waiting->get, fetch(Future->done(2))->get;
            """);
    program.reload().startsWith("Reloaded");
    program.endsWith("old 1 new 2 ");
  }

  @Test
  void dancerRoutes() {
    Product.needsModule("Dancer2");
    Edited program =
        new Edited(usual)
            .start(
                """
            use Dancer2;
            use Plack::Test;
            use HTTP::Request::Common;
            get '/:name' => sub { «'old'¦'new ' . route_parameters->get('name')» };
            my $test = Plack::Test->create(to_app);
            STOP;
            print $test->request(GET '/x')->content;
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @Test
  void catalystActions() {
    Product.needsModule("Catalyst");
    Edited program =
        new Edited(usual)
            .file(
                "Shop.pm",
                """
            package Shop;
            use Catalyst;
            __PACKAGE__->setup;
            1;
            """)
            .file(
                "Shop/Controller/Root.pm",
                """
            package Shop::Controller::Root;
            use Moose;
            use namespace::autoclean;
            BEGIN { extends 'Catalyst::Controller' }
            __PACKAGE__->config(namespace => '');
            my $hits;
            sub item :Path('item') :Args(1) {
                my ($self, $c, $id) = @_;
                if (!$hits++) { STOP; }
                $c->res->body("«old¦new» $id");
            }
            sub list : Local Args(0) { $_[1]->forward('helper') }
            sub helper :Private { $_[1]->res->body('«old¦new» list') }
            sub base :Chained('/') PathPart('base') CaptureArgs(1) { $_[1]->stash(id => «0¦$_[2]») }
            sub show :Chained('base') :Args(«0¦») { $_[1]->res->body($_[1]->stash->{id}) }
            «¦sub added :Local { 1 }»
            __PACKAGE__->meta->make_immutable;
            """)
            .start(
                """
            use Catalyst::Test 'Shop';
            print get('/item/1');
            print map { '|' . get($_) } qw(/item/2 /list /base/7/show);
            print Shop::Controller::Root->meta->get_method($_)->attributes->@* for qw(item list);
            """);
    program
        .reload()
        .contains(
            "The call of Shop::Controller::Root::item in frame 0",
            "The attributes of Shop::Controller::Root::show are not applied.",
            "The attributes of Shop::Controller::Root::added are not applied.");
    program.endsWith("old 1|new 2|new list|7Path('item')Args(1)LocalArgs(0)");
  }

  @Test
  void aRolesNewMethodDoesNotHideOneThatAClassInherits() {
    Product.needsModule("Moose");
    Edited program =
        new Edited(usual)
            .start(
                """
            package Tagged { use Moose::Role; «¦sub tag { 'role' }» }
            package Parent { use Moose; with 'Tagged'; sub tag { 'parent' } }
            package Child { use Moose; extends 'Parent' }
            STOP;
            print Child->tag;
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aRolesNewMethodGoesToAClassThatTakesItLater(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("Role::Tiny")
            .start(
                """
            package Tagged { use Role::Tiny; sub old { 1 } «¦sub tag { 'role' }» }
            Role::Tiny->apply_roles_to_package('Early', 'Tagged');
            STOP;
            Role::Tiny->apply_roles_to_package('Late', 'Tagged');
            print Early->tag, Late->tag;
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @Test
  void anApplicationThatPlackHasLoadedStaysInItsSandbox() {
    Product.needsModule("Plack::Util");
    Edited program =
        new Edited(usual)
            .file(
                "app.psgi",
                """
            use List::Util 'sum';
            our $base = 5;
            sub helper { «1¦2¦3» }
            «¦sub fresh { 'fresh' }»
            sub { [200, [], [helper() «¦. sum(1, $base) . fresh()»]] };
            """)
            .start(
                """
            use Plack::Util;
            my $app = Plack::Util::load_psgi('./app.psgi');
            STOP;
            print $app->({})->[2][0];
            """);
    program.reload().startsWith("Reloaded");
    program.reload().contains("::helper.");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aLiteApplicationThatAServerHasLoadedStaysInItsSandbox(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .borrow("Mojolicious")
            .file(
                "app.pl",
                """
            use Mojolicious::Lite -signatures;
            app->log->level('fatal');
            get '/' => sub ($c) { $c->render(text => «'old'¦app->moniker») };
            app->start;
            """)
            .start(
                """
            use Mojo::Server;
            my $app = Mojo::Server->new->load_app('./app.pl');
            STOP;
            print $app->ua->get('/')->result->body;
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }
}
