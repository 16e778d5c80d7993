package nacre.tests.terminal;

import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Breakpoints in templates, and in the subs that class builders hide. */
class FrameworkBreakpointsTest {
  private static final String END = "Debugged program terminated";
  private static final String TOOLKIT_PAGE =
      """
      <h1>[% title %]</h1>
      [% FOREACH i IN items %]
        <li>[% i %] [% i %]</li>
      [% END %]
      [% title | html %]
      [% INCLUDE foot %]
      [% BLOCK foot %]
        [% title %]
      [% END %]
      """;
  private static final String TOOLKIT =
      """
      use Template;
      my $engine = Template->new(OPTIONS);
      $engine->process('page.tt', { title => 'T', items => [1, 2] }, \\my $out);
      $engine->process('page.tt', { title => 'T', items => [1, 2] }, \\$out);
      """;
  private static final String MOJOLICIOUS =
      """
      use Mojolicious::Lite;
      app->log->level('fatal');
      app->build_controller->render_to_string($_, n => 21) for qw(page inner);
      app->build_controller->render_to_string($_, n => 21) for qw(page inner);
      __DATA__
      @@ inner.html.ep
      <p>inner</p>
      % my $next = $n + 1;
      """;

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  private void startToolkit(String options) {
    Product.needsModule("Template");
    debug.file("page.tt", TOOLKIT_PAGE).startAtPrompt(TOOLKIT.replace("OPTIONS", options));
  }

  private void startMojolicious() {
    Product.needsModule("Mojolicious");
    debug
        .file("templates/page.html.ep", "% my $twice = 2 * $n;\n<b><%= $twice %></b>\n")
        .startAtPrompt(MOJOLICIOUS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "CACHE_SIZE => 0", "CACHE_SIZE => 0, COMPILE_EXT => 'c'"})
  void stopsAtAToolkitDirectiveAndNotAtTheCodeAroundIt(String options) {
    startToolkit(options);
    debug.type("b page.tt:3");
    for (String item : new String[] {"1", "2", "1", "2"}) {
      debug.type("c").contains("page.tt:3", "<li>[% i %] [% i %]</li>");
      debug.type("p $stash->get('i')").isEqualTo(item + "\n");
    }
    debug.type("c").contains(END);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 8})
  void stopsAtTheOwnLineOfAToolkitLoopFilterOrBlock(int line) {
    startToolkit("");
    debug.type("b page.tt:" + line, "c").contains("page.tt:" + line).doesNotContain("breakable");
    debug.type("c").contains("page.tt:" + line);
    debug.type("c").contains(END);
  }

  @Test
  void aStepInAToolkitTemplateGoesFromDirectiveToDirective() {
    startToolkit("");
    debug.type("b page.tt:1", "c");

    debug.type("n").contains("page.tt:2");
    debug.type("n").contains("page.tt:3");
  }

  @Test
  void stopsInAToolkitTemplateThatWasCompiledBefore() {
    startToolkit("");
    debug.type("c 4", "b page.tt:1", "c").contains("page.tt:1", "<h1>[% title %]</h1>");
  }

  @Test
  void stopsInAMojoliciousTemplateByItsPath() {
    startMojolicious();
    debug.type("b templates/page.html.ep:1", "c").contains("% my $twice = 2 * $n;");
    debug.type("p $n").isEqualTo("21\n");
  }

  @Test
  void stopsInAMojoliciousDataTemplateThatWasCompiledBefore() {
    startMojolicious();
    debug.type("c 4", "b inner.html.ep:2", "c").contains("% my $next = $n + 1;");
    debug.type("c").contains(END);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "data_dir => getcwd . '/data'"})
  void stopsInAMasonComponent(String options) {
    Product.needsModule("HTML::Mason");
    debug
        .file("page.mas", "<h1>Head</h1>\n% my $n = 21;\n<b><% 2 * $n %></b>\n")
        .startAtPrompt(
            """
            use HTML::Mason; use Cwd;
            HTML::Mason::Interp->new(comp_root => getcwd, OPTIONS)->exec('/page.mas') for 1, 2;
            """
                .replace("OPTIONS", options));
    debug.type("b page.mas:3", "c").contains("<b><% 2 * $n %></b>");
    debug.type("p $n").isEqualTo("21\n");
    debug.type("c").contains("page.mas:3");
    debug.type("c").contains(END);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void stopsInTheBodyOfAMethodThatHasBeenWrapped(String builder) {
    Product.needsModule(builder);
    debug.startAtPrompt(
        """
        package Foo; use BUILDER;
        sub total {
          my $net = 42 }
        around total => sub { shift->(@_) };
        Foo->new->total;
        """
            .replace("BUILDER", builder));
    debug.type("c 5", "b Foo::total", "c").contains("prog.pl:3");
    debug.type("c").contains(END);
  }

  @Test
  void stopsInASubThatHasBeenCleaned() {
    Product.needsModule("namespace::clean");
    debug.startAtPrompt("package Shop;\nsub helper {\n  1 }\nuse namespace::clean;\nhelper();\n");
    debug.type("b Shop::helper", "c").contains("prog.pl:3");
  }

  @ParameterizedTest
  @CsvSource({
    "Future::AsyncAwait, async sub run {, '', run()",
    "Function::Parameters, fun run() {, '', run()",
    "Object::Pad, class Job { method run() {, }, Job->new->run"
  })
  void stopsOnTheLastLineOfASubThatAKeywordDeclares(
      String module, String opening, String closing, String call) {
    Product.needsModule(module);
    debug.startAtPrompt(
        "use %s;\n%s my $n = 7;\n  return $n; }\n%s\n$::ready = 1;\nmy $result = %s;\n"
            .formatted(module, opening, closing, call));
    debug.type("c 5", "b 3", "c").contains("run(prog.pl:3)");
  }

  private void startModified(String builder) {
    Product.needsModule(builder);
    debug.startAtPrompt(
        """
        package Base { use BUILDER; sub hi {
          'hi' } sub ho { 'ho' } sub bye {
          'bye' } }
        package Kid { use BUILDER; extends 'Base';
          around [qw(hi ho)] => sub {
            $::name = $_[2]; shift->(@_) };
          after bye => sub { 1 }; }
        Base->new->bye('base');
        Kid->new->$_($_) for qw(ho hi bye ho);
        """
            .replace("BUILDER", builder));
  }

  @ParameterizedTest
  @CsvSource({"Moose, 1", "Moose, c 8", "Moo, 1", "Moo, c 8"})
  void stopsInAModifierOnlyForTheMethodThatWasNamed(String builder, String first) {
    startModified(builder);
    debug.type(first, "b Kid::hi", "c").contains("prog.pl:6");
    debug.type("p $_[2]").isEqualTo("hi\n");
    debug.type("c").contains(END);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void stopsInAnInheritedOriginalOnlyByWayOfItsWrapper(String builder) {
    startModified(builder);
    debug.type("b Kid::bye", "c").contains("prog.pl:3");
    debug.type("p $_[1]").isEqualTo("bye\n");
    debug.type("c").contains(END);
  }

  @Test
  void methodsThatShareAModifierKeepABreakpointEach() {
    startModified("Moose");
    debug.type("c 8", "b Kid::ho", "b Kid::hi");
    for (String name : new String[] {"ho", "hi", "ho"}) {
      debug.type("c", "p $_[2]").isEqualTo(name + "\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moose", "Moo"})
  void listsTheUsersCodeForAModifiedMethod(String builder) {
    startModified(builder);
    debug.type("c 8", "l Kid::hi").contains("$::name = $_[2]").doesNotContain("Switching");
  }

  @ParameterizedTest
  @CsvSource({"Moose, new", "Moose, size", "Moo, new", "Moo, size"})
  void aWaitingBreakpointStopsAtEachCallOfAGeneratedMethod(String builder, String method) {
    Product.needsModule(builder);
    debug.startAtPrompt(
        """
        package Box; use BUILDER;
        has size => (is => 'rw', lazy => 1, default => 1);
        Box->meta->make_immutable if $INC{'Moose.pm'};
        Box->new->size for 1, 2;
        """
            .replace("BUILDER", builder));
    debug.type("b Box::" + method, "c").contains("Box::" + method + "(");
    debug.type("c").contains("Box::" + method + "(");
    debug.type("c").contains(END);
  }

  private void startMason(String options) {
    Product.needsModule("HTML::Mason");
    debug
        .file("row", "<%args>\n$v\n</%args>\nrow <% $v %>\n")
        .file(
            "page",
            "<% my $n = 2 %>\n<%method x>\n% my $z = 1;\nin x\n</%method>\n<& SELF:x &>\n"
                + "<& row, v => 1 &>\n<& row, v => 2 &>\n")
        .startAtPrompt(
            "use HTML::Mason; use Cwd;\nHTML::Mason::Interp->new(comp_root => getcwd, %s)->exec('/page');\n"
                .formatted(options));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "data_dir => getcwd . '/data'"})
  void stopsInAMasonComponentOnceItsArgumentsAreBound(String options) {
    startMason(options);
    debug.type("b row:4 $v == 2", "c").contains("row <% $v %>");
    debug.type("p $v").isEqualTo("2\n");
    debug.type("c").contains(END);
  }

  @Test
  void doesNotStopAtTheEndOfAMasonMethodForALineAfterIt() {
    startMason("");
    debug.type("b page:6", "c").contains("<& SELF:x &>");
    debug.type("p $n").isEqualTo("2\n");
    debug.type("c").contains(END);
  }

  @Test
  void aStepInAMasonComponentPassesTheGeneratedCode() {
    startMason("");
    debug.type("b page:7", "c");
    debug.type("n").contains("page:8");
    debug.type("b row:2", "c").contains("row:2");
    debug.type("n").contains("row:4");
  }

  @Test
  void stopsInAToolkitBlockThatIsReadFromItsCompiledFile() {
    startToolkit("CACHE_SIZE => 0, COMPILE_EXT => 'c'");
    debug.type("b page.tt:8");
    debug.type("c").contains("page.tt:8");
    debug.type("c").contains("page.tt:8").doesNotContain("breakable");
    debug.type("c").contains(END);
  }
}
