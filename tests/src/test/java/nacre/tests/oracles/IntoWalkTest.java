package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import nacre.core.presentation.CallChoice;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Steps into random calls of other people's code, and checks that the sub which perl calls is the
 * one that was predicted.
 */
class IntoWalkTest {
  private static final int STOPS = Integer.getInteger("nacre.stops", 150);

  @RegisterExtension final Debuggee perl = new Debuggee();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      Pod::Man    | my $pod = Pod::Man->new; $pod->output_string(\\my $out); $pod->parse_string_document("=head1 A\\n\\nB<b> c\\n");
      Mojo::DOM   | Mojo::DOM->new('<p id="a">b <i>c</i></p>')->find('p > i')->map('text')->join(',');
      Moose       | Moose::Meta::Class->create_anon_class->add_attribute( a => ( is => 'rw', isa => 'Int' ) );
      """)
  void theSubThatIsEnteredIsTheOneThatWasOffered(String module, String work) {
    Product.needsModule(module);
    perl.start("use " + module + ";\nwhile (1) {\n" + work + "\n}\n");
    Random random = new Random(Seeds.first());
    int offered = 0;
    int placed = 0;
    int entered = 0;
    // The walk may spend most of its stops in a loop that calls nothing.
    for (int stops = 0; stops < (entered > STOPS / 10 ? STOPS : 10 * STOPS); stops++) {
      Location from = perl.stop().location();
      List<CallChoice> calls = CallChoice.at(perl.selection().stop());
      offered += calls.size();
      placed += (int) calls.stream().filter(call -> call.span() != null).count();
      List<CallChoice> open = calls.stream().filter(CallChoice::canBeEntered).toList();
      if (open.isEmpty() || random.nextInt(4) == 0) {
        perl.go(Motion.STEP_OVER_BLOCKS);
        continue;
      }
      CallChoice chosen = open.get(random.nextInt(open.size()));
      int depth = subsRunning();
      StopInfo stop = perl.go(CallChoice.enter(List.of(chosen)));
      if (stop.note() == null) {
        entered++;
        assertThat(subsRunning()).as("%s at %s", chosen, from).isGreaterThan(depth);
        if (chosen.call().sub() != null && subsRunning() == depth + 1) {
          assertThat(stop.location().sub())
              .as("%s at %s", chosen, from)
              .isEqualTo(chosen.call().sub());
        }
      }
    }
    System.out.printf(
        "%s: %d calls offered, %d found in the source, %d entered%n",
        module, offered, placed, entered);
    assertThat(entered).isGreaterThan(STOPS / 10);
    assertThat(placed).isGreaterThan(offered * 9 / 10);
  }

  private int subsRunning() {
    return (int) perl.frames().stream().filter(frame -> frame.kind() == Frame.Kind.SUB).count();
  }
}
