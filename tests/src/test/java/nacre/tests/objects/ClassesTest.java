package nacre.tests.objects;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** The which and class commands. */
class ClassesTest {
  private static final String DIAMOND =
      """
      package Base; our $VERSION = '1.5'; sub hello { 'Base::hello' } sub label { 'Base::label' } sub later;
      package Left; our @ISA = 'Base'; use Carp 'croak'; use constant SIDES => 2;
      package Right; our @ISA = 'Base'; sub hello { 'Right::hello' }
      package Deep; our @ISA = qw(Left Right);
      package Wide; use mro 'c3'; our @ISA = qw(Left Right); sub label { $DB::single = 1;
        1 }
      package Auto; our @ISA = ('Nowhere', 'Base'); sub stub; sub AUTOLOAD { our $AUTOLOAD }
      package main; Deep->hello; (bless {}, 'Wide')->label;
      """;

  @EveryPerl
  void listsEachLocalThatIsInForce(Debuggee perl) {
    ObjectPrompt.plain(
            perl,
            """
            our ($depth, @path, $done, $maybe, $later);
            sub walk { local $depth = 2; { local $done = 1 }
              local $maybe = 1 if $done;
              eval { local ($/, @path) = (undef, 'a');
                $DB::single = 1;
                local $later = 1 } }
            local $depth = 1;
            walk();
            """)
        .type("locals")
        .isEqualTo(
            """
            $/ undef local at prog.pl:4
            @main::path [1 item] local at prog.pl:4
            $main::depth 2 local at prog.pl:2
            $main::depth (hidden) local at prog.pl:7
            """);
  }

  @EveryPerl
  void followsDepthFirstAndC3AsPerlDoes(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, DIAMOND);

    prompt
        .type("which Deep->hello")
        .isEqualTo(
            """
        Looking for hello from Deep (depth first):
         Deep no
         Left no
         Base found prog.pl:1
         Right overridden prog.pl:3
        It runs Base::hello at prog.pl:1.
        """);
    prompt.type("which $_[0]->hello()").contains("(C3)", "It runs Right::hello");
    prompt.type("p Deep->hello, ' ', Wide->hello").isEqualTo("Base::hello Right::hello\n");
    prompt.type("which $_[0]->SUPER::label").contains("above Wide", "It runs Base::label");
    prompt.type("which Deep->Right::hello").contains("It runs Right::hello");
    prompt.type("which Deep->isa").contains("UNIVERSAL found", "It runs UNIVERSAL::isa.");
    prompt.type("which Deep->croak").contains("Left found", "It runs Carp::croak");
    prompt.type("which Deep->SIDES").contains("Left found");
  }

  @EveryPerl
  void explainsAutoloadStubsAndMisses(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, DIAMOND);

    prompt
        .type("which Auto->fly")
        .contains("Nowhere no", "Auto (AUTOLOAD) found", "$AUTOLOAD set to 'Auto::fly'");
    prompt
        .type("which Auto->stub")
        .contains("Auto declared, but has no body", "$AUTOLOAD set to 'Auto::stub'");
    prompt.type("which Auto->later").contains("Base::later has no body", "the call dies");
    prompt.type("p eval { Auto->later } // 'dies', ' ', Auto->stub").contains("dies Auto::stub");
    prompt.type("which Deep->lable").contains("Did you mean label?");
    prompt.type("which Missing->new").contains("Missing no such package");
    prompt.type("p exists $main::{'Missing::'} ? 'made' : 'not made'").isEqualTo("not made\n");
    prompt.type("which undef").contains("Write it as a call");
  }

  @EveryPerl
  void marksMethodsByWhereTheyComeFrom(Debuggee perl) {
    ObjectPrompt prompt = ObjectPrompt.plain(perl, DIAMOND);

    prompt
        .type("class")
        .contains(
            "Wide prog.pl\n isa Left prog.pl\n isa Base 1.5, prog.pl\n",
            "Lookup order (C3): Wide, Left, Right, Base",
            "label own, overrides Base",
            "imported from Carp: croak",
            "hello overridden by Right",
            "later inherited, declared only")
        .doesNotContain("imported from constant");
    prompt.type("class Missing").isEqualTo("There is no package Missing.\n");
  }

  @EveryPerl
  void typedPerlDoesNotChangeTheFileOfAClass(Debuggee perl) {
    ObjectPrompt.plain(
            perl,
            """
      package Base; sub speak { 1 } package Dog; our @ISA = 'Base'; my $x = 1;
      $DB::single = 1;
      1;
      """)
        .type("p 1", "w $x", "class Dog")
        .startsWith("Dog prog.pl");
  }
}
