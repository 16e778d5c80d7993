package nacre.tests.reload;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.oracles.Seeds;

/** Random programs are edited three times as they run, and then end as a fresh run does. */
class RandomEditsTest {
  private static final int EDITS = 3;
  private static final List<String> FILLERS =
      List.of("", "", "\n", "# sub no {\n", "\n=pod\n\n}\n\n=cut\n\n");

  @EveryPerl
  void anEditedProgramEndsAsAFreshRunDoes(Debuggee debug) throws IOException {
    for (long seed : Seeds.orUsually(4).toArray()) {
      Random random = new Random(seed);
      String module = "package Lib;\n" + new Source(random, "Lib").text() + "1;\n__END__\n}\n";
      String script =
          "use Lib;\n"
              + new Source(random, "main").text()
              + """
              sub all { join "\\n", map { $_->(3) } @Lib::all, @main::all }
              sub drive { if (@_) { STOP; } «0¦1¦2¦3» }
              my $drive = \\&drive;
              all();
              drive('stop');
              binmode STDOUT, ':utf8';
              print all(), $drive->();
              """;
      Debuggee each = new Debuggee(debug.perl);
      try {
        Edited program = new Edited(each).file("Lib.pm", module).start(script);
        for (int edit = 0; edit < EDITS; edit++) {
          program.reload().startsWith("Reloaded").doesNotContain("Not ");
        }
        program.endsAsAFreshRunDoes();
      } catch (AssertionError e) {
        throw new AssertionError("Seed " + seed + ":\n" + module + script, e);
      } finally {
        each.close();
      }
    }
  }

  /** One file, whose subs are all listed in {@code @all}. */
  private static final class Source {
    private final Random random;
    private final String home;
    private final StringBuilder text = new StringBuilder();
    private final List<String> terms =
        new ArrayList<>(List.of("$_[0]", "7 / 2", "__LINE__", "length 'é'", "(caller 0)[3]"));

    Source(Random random, String home) {
      this.random = random;
      this.home = home;
    }

    String text() {
      text.append("use strict;\nour @all;\n");
      for (int part = 0; part < 12; part++) {
        text.append(versions(() -> pick(FILLERS)));
        part(part);
      }
      return text.toString();
    }

    private void part(int number) {
      String name = home.toLowerCase(Locale.ROOT) + number;
      switch (random.nextInt(8)) {
        case 0 -> {
          text.append("my $%s = %d;\n".formatted(name, random.nextInt(99)));
          terms.add("$" + name);
        }
        case 1 -> {
          text.append(
              "my (@%1$s, %%%1$s); push @%1$s, %2$d; $%1$s{k} = 'v';\nsub keep%2$d { @%1$s, %%%1$s }\n"
                  .formatted(name, number));
          terms.addAll(List.of("\"@" + name + "\"", "$" + name + "{k}"));
        }
        case 2 -> text.append("push @all, sub %s;\n".formatted(body()));
        case 3 ->
            text.append(
                "for my $each (1, 2) { push @all, sub { $each . do %s } }\n".formatted(body()));
        case 4 -> {
          text.append(
              "{\n%s my $own = %d;\n"
                  .formatted(pick(List.of("use integer;", "use utf8;")), number));
          terms.add("$own");
          named(name);
          terms.remove("$own");
          text.append("}\n");
        }
        case 5 -> {
          String added = "sub %s { 'added' . __LINE__ }\n".formatted(name);
          text.append("«¦¦" + added + "»");
          text.append("push @all, sub { «0¦0¦%s()» . '%s' };\n".formatted(name, name));
        }
        default -> named(name);
      }
    }

    private void named(String name) {
      text.append("sub %1$s %2$s\npush @all, \\&%1$s;\n".formatted(name, body()));
      terms.add(name + "(2)");
    }

    private String body() {
      return versions(
          () ->
              switch (random.nextInt(5)) {
                case 0 -> "{\n  my $made = sub { %s };\n  $made->(@_);\n}".formatted(expression());
                case 1 -> "{\n  <<END . %s;\n} text\nEND\n}".formatted(expression());
                case 2 -> "{\n  eval { die 'no' };\n  $@ . %s\n}".formatted(expression());
                default -> "{ %s }".formatted(expression());
              });
    }

    private String expression() {
      return "join('-', (%s), (%s))".formatted(pick(terms), pick(terms));
    }

    /** Each edit leaves a part alone half of the time. */
    private String versions(Supplier<String> make) {
      String[] latest = {make.get()};
      return IntStream.rangeClosed(0, EDITS)
          .mapToObj(edit -> latest[0] = random.nextBoolean() ? latest[0] : make.get())
          .collect(Collectors.joining("¦", "«", "»"));
    }

    private String pick(List<String> choices) {
      return choices.get(random.nextInt(choices.size()));
    }
  }
}
