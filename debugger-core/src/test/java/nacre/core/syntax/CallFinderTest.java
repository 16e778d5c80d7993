package nacre.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.protocol.data.StatementCall;
import nacre.protocol.data.StatementCalls;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * In these sources, a digit follows each call's name and gives its place in the order of running.
 */
class CallFinderTest {
  private static Map<Integer, CallFinder.Span> find(
      String source, int line, int twins, String names) {
    List<StatementCall> calls =
        Stream.of(names.split(" ", -1))
            .map(
                name ->
                    new StatementCall(
                        name.equals("&")
                            ? StatementCall.Kind.CODE
                            : name.equals("$")
                                ? StatementCall.Kind.DYNAMIC_METHOD
                                : StatementCall.Kind.FUNCTION,
                        name,
                        StatementCall.Body.UNKNOWN,
                        null))
            .toList();
    return CallFinder.find(source.lines().toList(), line, new StatementCalls(calls, twins));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      f(2, f(1));                          | f f
      $o->f(1)->f(3, f(2));                | f f f
      f(2) if f(1);                        | f f
      $h{ f(2) } = f(1) or f(3);           | f f f
      my @a = map { f(2) } f(1);           | f f
      f 2, f(1), f => \\&f, $h{f};          | f f
      f(1, sub { f(9) });                  | f
      if (f(1)) { f(2) } else { A::f(3) }  | f f f
      $c->(1, 0)->$m(2)->{k}->(3), &$c(4); | & $ & &
      """)
  void callsArePairedWithNamesInTheOrderOfRunning(String source, String names) {
    Map<Integer, CallFinder.Span> places = find(source, 1, 0, names);
    assertThat(places).hasSize(names.split(" ", -1).length);
    places.forEach(
        (index, span) ->
            assertThat(source.substring(span.end())).matches("[( ]?" + (index + 1) + ".*"));
  }

  @Test
  void aStatementGoesOnOverLines() {
    assertThat(find("f(0);\n$o->f(1)\n  ->f(2);\nf(3);", 2, 0, "f f").values())
        .containsExactly(new CallFinder.Span(2, 4, 5), new CallFinder.Span(3, 4, 5));
  }

  @Test
  void twinsOnALineAreCounted() {
    assertThat(find("f(1); g(); f(2);", 1, 1, "f").values())
        .containsExactly(new CallFinder.Span(1, 11, 12));
  }

  @Test
  void aNameThatIsAlsoCalledInAStringHasNoPlace() {
    assertThat(find("g(f(1), \"@{[ f(2) ]}\");", 1, 0, "f f g")).containsOnlyKeys(2);
  }

  @Test
  void unbalancedBracketsDoNoHarm() {
    assertThat(find("} f( map { ( [", 1, 0, "f f")).isEmpty();
  }
}
