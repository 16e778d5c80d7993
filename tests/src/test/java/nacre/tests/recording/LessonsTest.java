package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.explain.Lesson;
import nacre.core.live.LaunchedSession;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Follows each lesson's directions, and checks what it says will be seen. */
class LessonsTest {
  private static final Path LESSONS = Product.ROOT.resolve("samples/lessons");

  /** After running to the marked line: commands, each with what it must show after "=>". */
  private static final Map<String, String> CHECKS =
      Map.ofEntries(
          Map.entry(
              "01",
              "p $list == $same => 1|p $list == $copy ? 'same' : 'own' => own|p 0 + @$list => 3|p 0 + @$copy => 2"),
          Map.entry(
              "02", "p ref $other => HASH|n|p ref $other => Dog|explain => belongs to the hash"),
          Map.entry(
              "03",
              "p ref $self => Account|c|x $self => 0  'Account'|c => was called on the class"),
          Map.entry(
              "04",
              "s => Animal::move|explain => found `move` in Animal, after looking in Duck and Bird"),
          Map.entry(
              "05",
              "p $class => Circle|p ref $self => Shape|back => return bless {%field}|explain => uses the current package"),
          Map.entry(
              "06",
              "p $name => size|c|p $name => color|p join ',', sort keys %$self => colour,size|explain => found no `color`"),
          Map.entry(
              "07",
              "s|p $count => 2|explain => keeps `$count` (now 2)|back 2|p $count => 100|forward all|up|p $pages->() - 1 => 101"),
          Map.entry(
              "08",
              "p $level => global|up|p $level => my|c|p $level => local|c|p $level => global"),
          Map.entry(
              "09",
              "x \\&main::total => Stock::total|s => Stock::total(|c => terminated|back 2|p $bill => 2"),
          Map.entry(
              "10",
              "x $total => Logged|s => Money::add|explain => overloads `+`|s|s => Logged::STORE|s|explain => is tied"),
          Map.entry(
              "11",
              "p 0 + keys %name => 2|p 0 + keys %friend => 2|p scalar grep { $friend{ 0 + $friend{ 0 + $_ } } == $_ } values %friend => 2"),
          Map.entry(
              "12",
              "p exists $box->{area} ? 'has' : 'none' => none|n|p $box->{area} => 6|n|n|p \"$box->{width} $box->{area}\" => 10 6"));

  @TempDir Path folder;
  @RegisterExtension final Debuggee debug = new Debuggee();

  static List<Path> lessons() throws IOException {
    try (Stream<Path> files = Files.list(LESSONS)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void aLessonShowsWhatItSays(Path file) throws IOException {
    needs(file);
    Lesson lesson = Lesson.in(Files.readAllLines(file)).orElseThrow();
    assertThat(lesson.question()).endsWith("?");
    assertThat(lesson.hint().text()).endsWith(".");
    Settings settings = Runs.RECORDED.with(Setting.STOP_AT_END, true);
    Runs.atPrompt(debug, LaunchedSession.recorded(Runs.launch("perl", file), settings, null));
    debug.type("b " + lesson.line(), "c").contains("# stop here");
    for (String check :
        CHECKS.get(file.getFileName().toString().substring(0, 2)).split("\\|", -1)) {
      String[] parts = check.split(" => ", 2);
      debug.type(parts[0]).contains(parts.length > 1 ? parts[1] : ".pl:").doesNotContain("failed");
    }
  }

  @Test
  void halfHaveABugThatTheirAnswerMends() throws IOException {
    Pattern fix = Pattern.compile("(?m)^Replace: (.*)\nWith: (.*)\nIt then prints: (.*)");
    int bugs = 0;
    for (Path file : lessons()) {
      String text = Files.readString(file);
      Lesson lesson = Lesson.in(text.lines().toList()).orElseThrow();
      Matcher answer = fix.matcher(lesson.answer().text());
      if (lesson.hasBug()) {
        needs(file);
        assertThat(answer.find()).as("%s has an answer", file).isTrue();
        Product perl =
            new Product(folder).file("fixed.pl", text.replace(answer.group(1), answer.group(2)));
        assertThat(perl.runOther(List.of("perl", file.toString())).out())
            .doesNotContain(answer.group(3));
        Product.Result fixed = perl.runOther(List.of("perl", "fixed.pl"));
        assertThat(fixed.out()).contains(answer.group(3));
        assertThat(fixed.err()).isEmpty();
        bugs++;
      }
    }
    assertThat(2 * bugs).isEqualTo(lessons().size());
  }

  static void needs(Path lesson) {
    if (lesson.toString().endsWith("moose.pl")) {
      Product.needs("Moose", "perl -MMoose -e1");
    }
  }
}
