package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.core.code.ExprReader;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;
import nacre.core.recording.Recording;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Value;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** The trees that the agent makes of a program's code, which are the same on every perl. */
class ExpressionTreesTest {
  /** Each is written as it is printed. */
  private static final String STATEMENTS =
      """
      my ($x, $y) = @_
      my $self = shift
      my @list = (1, 'two', -3.5)
      my %h = map { $_ + 1 } @list
      my $z = "a $x b $y->{k}[$x]"
      $z .= "q$x"
      $x = $y + 1
      $x += 2
      $x ||= 3
      $z = $x . 'a' . $y
      $z = sprintf('%s-%s', $x, $y)
      my $u = undef
      my $e = {}
      $e = [{ a => 1 }, \\@list]
      $list[0] = $h{a}{$x}[-1]
      $y->[$x + 1]{k} = $g[2]
      $x->name->{k} = $Other::v
      our @ISA = ('Base')
      local $_ = <STDIN>
      local $h{a} = $$x
      print STDERR @$x, @{$y->{k}}, $#list, $#$x
      @h{'a', 'b'} = @$y[0, 1]
      delete($h{a}) if exists($y->{b})
      $x = keys(%h)
      $z =~ s/a/.../
      $x = $z =~ /b$y/
      @list = split(',', $z)
      my @parts = split(',', $z)
      @list = sort(@list)
      $x->SUPER::new(Other::g(1), Dog->new, $y->$z(2), $y->(3))
      &other
      $x = \\&other
      undef(&other)
      $x = sub {...}
      $x = $y ? 1 : 2
      for my $i (1 .. 3) { other($i) }
      for $_ (@list) { other() }
      while ($x < 3) { other() }
      if ($x) { other() } else { other(2) }
      eval { other() }
      return bless($self, 'Dog')
      """;

  @EveryPerl
  void statementsPrintAsTheyWereWritten(Debuggee perl) {
    perl.start("sub f {\n" + STATEMENTS.replace("\n", ";\n") + "}\n1;\n");
    assertThat(texts(state(perl), "main::f"))
        .containsExactlyElementsOf(STATEMENTS.lines().toList());
  }

  @EveryPerl
  void signatureIsOneNode(Debuggee perl) {
    perl.start("use feature 'signatures'; no warnings;\nsub f($x, $, $y = 2, @rest) { $x }\n1;\n");
    Expr signature =
        new ProgramCode(state(perl))
            .sub("main::f")
            .orElseThrow()
            .body()
            .all()
            .filter(node -> node.is(Expr.Kind.SIGNATURE))
            .findFirst()
            .orElseThrow();
    assertThat(signature.kids().stream().map(each -> each.name() + each.has(Expr.Flag.OPTIONAL)))
        .containsExactly("$xfalse", "$false", "$ytrue", "@restfalse");
  }

  @EveryPerl
  void elementsAreReadWithoutBeingCreated(Debuggee perl) {
    perl.start(
        "my $i = 1; my $d = { a => [5, 6] };\nf($d->{a}[$i], $d->{a}[$i + 1], $d->{b}[0]);\n");
    perl.runTo(2);
    ExprReader reader = new ExprReader(state(perl), 0);
    Expr call = new ProgramCode(state(perl)).at(perl.stop().location()).get(0).expr().kid(0);
    assertThat(call.kids().stream().map(each -> reader.read(each).map(Value::text).orElse("none")))
        .containsExactly("6", "", "none");
    assertThat(perl.print("join ',', keys %$d")).isEqualTo("a");
  }

  @EveryPerl
  void recordingKeepsTheTopLevelOfAModule(Debuggee perl) {
    perl.file("Dog.pm", "package Dog;\nour $legs = 4;\nsub legs { $legs }\n1;\n");
    perl.with(Setting.RECORD, Recording.STATEMENTS).start("use Dog;\nDog::legs();\n1;\n");
    perl.runTo(3);
    perl.session().recording().orElseThrow().write(perl.folder.resolve("run.nacre"));
    Recording read = Recording.read(perl.folder.resolve("run.nacre"));
    assertThat(new ProgramCode(read.state(0)).own().map(each -> each.text(each.expr())))
        .contains("our $legs = 4", "$legs", "Dog::legs()");
  }

  private static ProgramState state(Debuggee perl) {
    return perl.selection().state();
  }

  private static List<String> texts(ProgramState state, String sub) {
    return new ProgramCode(state)
        .ofSub(sub).stream()
            .filter(each -> each.around().size() == 1)
            .map((Statement each) -> each.text(each.expr()))
            .toList();
  }
}
