package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import nacre.core.commandline.Completion;
import nacre.tests.Debuggee;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CompletionTest {
  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @BeforeEach
  void stopAmongObjects() {
    debug
        .file("notes/steps.txt", "")
        .startAtPrompt(
            """
            package Animal { sub breathe { 1 } sub AUTOLOAD { $::ran++ } sub can { $::ran++ } }
            package Animal::Dog { our @ISA = 'Animal'; our $sound; sub bark { 1 } }
            package Lazy { sub TIEHASH { bless [] } sub FETCH { $::ran++ } sub FIRSTKEY { $::ran++ } }
            sub fetch_dog { $::ran++ }
            my $dog = bless { name => 'Rex', 'new toy' => 1, toys => [{ size => 2 }] }, 'Animal::Dog';
            my %colour = (green => 1); my @colours; tie my %lazy, 'Lazy';
            1;
            """);
    debug.type("c 7");
  }

  @Test
  void commandsAndTheirArguments() {
    assertThat(completed("disa")).containsExactly("disable");
    assertThat(completed("|h sour")).containsExactly("|h source");
    assertThat(completed("o windo")).containsExactly("o windowSize");
    assertThat(completed("catch un")).containsExactly("catch uncaught");
    assertThat(completed("source notes/s")).containsExactly("source notes/steps.txt");
    assertThat(completed("b pro")).containsExactly("b prog.pl");
    assertThat(completed("b Animal::Dog::b")).containsExactly("b Animal::Dog::bark");
    assertThat(completed("V Anim")).containsExactly("V Animal", "V Animal::Dog");
  }

  @Test
  void variablesKeysAndMethods() {
    assertThat(completed("p $col")).containsExactly("p $colour", "p $colours");
    assertThat(completed("x \\%col")).containsExactly("x \\%colour");
    assertThat(completed("p $Animal::Dog::s")).containsExactly("p $Animal::Dog::sound");
    assertThat(completed("p $colour{g")).containsExactly("p $colour{green}");
    assertThat(completed("p $dog->{n")).containsExactly("p $dog->{'new toy'}", "p $dog->{name}");
    assertThat(completed("p $dog->{toys}[0]{")).containsExactly("p $dog->{toys}[0]{size}");
    assertThat(completed("$dog->b")).containsExactly("$dog->bark", "$dog->breathe");
    assertThat(completed("Animal->b")).containsExactly("Animal->breathe");
    assertThat(completed("p fetch")).containsExactly("p fetch_dog");
  }

  @Test
  void runsAndCreatesNothing() {
    for (String line :
        List.of(
            "$lazy{",
            "$lazy{a}{",
            "$dog->{x}{",
            "$dog->{fetch_dog()}{",
            "$dog->bark->",
            "Nowhere->")) {
      completed("p " + line);
    }

    debug
        .type("x $::ran, exists $dog->{x}, exists $::{'Nowhere::'}")
        .isEqualTo("0  undef\n1  ''\n2  ''\n");
  }

  private List<String> completed(String line) {
    Completion completion = debug.prompt().commandLine().complete(line, line.length());
    return completion.candidates().stream()
        .map(candidate -> line.substring(0, completion.start()) + candidate)
        .toList();
  }
}
