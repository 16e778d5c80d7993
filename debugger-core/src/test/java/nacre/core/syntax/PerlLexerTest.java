package nacre.core.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PerlLexerTest {
  /** Each case is Perl with {@code «K…»} around what must be of the kind that starts with K. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "print «S<<A», «S<<'B'»;«S\n# one »«V$x»«S\nA\n$two \"\nB»\nf();",
        "f(«S<<~END»);«S\n  a }\n  END»\n",
        "print «V$fh» «S<<EOT»;«S\n'\nEOT»\n«V$n» <<BITS; «V$n» << 2;",
        "1;\n«P=head1 It's\n\nmy $x = '\n\n=cut»\nf();",
        "«V@a» = «Sqw(a # b\n c)»; «C# it's»",
        "«Sq{a {b} c}» . «Sqq<a >» . «Sq#x#»;",
        "«Rs{a}»«S »«R{b}gx»; «Rs/a\\/b/c/»; «Rtr[a][b]»; «Ry,a,b,»;",
        "«V$a» / «V$b» / 2; f(1) / 2 / 3; «V$h»{x} / 2 / 3; PI / 2 / 3; time / 2 / 3;",
        "split «R/,/»; «V$x» =~ «R/a#b/i»; ok «R/x/»; if (1) { } «R/y/» and f();",
        "«V$x» // 1; shift // 2; «V$x» //= 3; split «R//»;",
        "«V$#array»; «V$#{array}»; «V$#»{«V$r»->{a}}; «V$#$r»; «V$r»->«V$#*»; «C# c»",
        "«V$'» . «V$\"» . «V$`» . «V$/» . «V$;» . «S'a'»;",
        "«V$h»{s} + «V$h»{y}; (q => 1, -s => 2); «V$o»->s(1); «V$o»->y / 2; -s «V$f»; sub y { }",
        "«V%h» = («V$a» % «V$b», «V&f», «V$a» & «V$b», «V*g», «V$a» * «V$b»);",
        "sub f «S($;$)» { } sub g («V$x», $) { } «V$main'x»; isn't(1);",
        "while («S<STDIN>») { «V$a» < 1 and «V$b» > 2 }",
        "format«S OUT =\n@<< it's\n$x\n.»\nf();",
        "f();\n__END__«D\nit's $x\n»«P=pod\n\nwords\n\n=cut»«D\nmore»"
      })
  void tellsTheHardCasesApart(String marked) {
    String text = marked.replaceAll("«.|»", "");
    assertThat(kinds(text)).isEqualTo(expected(marked));
  }

  /** A misread quote or pattern swallows or exposes brackets, and hides the subs after it. */
  @Test
  void readsEveryModuleThatComesWithPerl() throws IOException {
    Process ask =
        new ProcessBuilder(
                "perl",
                "-MConfig",
                "-e",
                "print qq{@Config{qw(privlibexp archlibexp)}} =~ s/ (?=\\/)/\\n/r")
            .start();
    List<Path> modules = new ArrayList<>();
    for (String folder : new String(ask.getInputStream().readAllBytes(), UTF_8).lines().toList()) {
      try (Stream<Path> files = Files.walk(Path.of(folder).toRealPath())) {
        files.filter(file -> file.toString().endsWith(".pm")).forEach(modules::add);
      }
    }
    assertThat(modules).hasSizeGreaterThan(300);
    List<Path> unbalanced = new ArrayList<>();
    for (Path module : modules) {
      if (!isBalanced(Files.readString(module, ISO_8859_1))) {
        unbalanced.add(module);
      }
    }
    assertThat(unbalanced).isEmpty();
  }

  @Test
  void anyTextGivesTokensInOrder() {
    Random random = new Random(7);
    String[] pieces =
        "s q y m sub { } ( ) $ @ % # ' \" / \\ < <<A A =a \n \n -> => __END__ format = . 1 é 😀 my"
            .split(" ", -1);
    for (int round = 0; round < 20_000; round++) {
      String text =
          random
              .ints(random.nextInt(12), 0, pieces.length)
              .mapToObj(i -> pieces[i] + (random.nextBoolean() ? " " : ""))
              .collect(Collectors.joining());
      List<Token> tokens = PerlLexer.tokens(text);
      int at = 0;
      for (Token token : tokens) {
        assertThat(
                at <= token.start() && token.start() < token.end() && token.end() <= text.length())
            .as(text)
            .isTrue();
        at = token.end();
      }
      assertThat(new Outline(text, tokens).passed(0, text.length(), 0)).as(text).isNotNull();
    }
  }

  private static boolean isBalanced(String text) {
    Deque<Character> open = new ArrayDeque<>();

    for (Token token : PerlLexer.tokens(text)) {
      char c = text.charAt(token.start());
      if (token.kind() == Token.Kind.OPERATOR && "([{".indexOf(c) >= 0) {
        open.push(")]}".charAt("([{".indexOf(c)));
      } else if (token.kind() == Token.Kind.OPERATOR
          && ")]}".indexOf(c) >= 0
          && !Objects.equals(open.poll(), c)) {
        return false;
      }
    }
    return open.isEmpty();
  }

  private static String kinds(String text) {
    char[] kinds = text.toCharArray();
    Arrays.fill(kinds, '.');
    for (Token token : PerlLexer.tokens(text)) {
      if (token.kind().compareTo(Token.Kind.REGEX) <= 0 || token.kind() == Token.Kind.VARIABLE) {
        Arrays.fill(kinds, token.start(), token.end(), token.kind().name().charAt(0));
      }
    }
    return new String(kinds);
  }

  private static String expected(String marked) {
    return Pattern.compile("(?s)«(.)(.*?)»|.")
        .matcher(marked)
        .replaceAll(
            part -> part.group(1) == null ? "." : part.group(1).repeat(part.group(2).length()));
  }
}
