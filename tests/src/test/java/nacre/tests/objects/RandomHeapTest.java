package nacre.tests.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.heap.Heap;
import nacre.core.heap.Holders;
import nacre.core.value.PerlText;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** On random heaps, Nacre's answers agree with what perl then does. */
class RandomHeapTest {
  private static final int HEAPS = 12;
  private static final int OBJECTS = 25;
  private static final List<String> KEYS =
      List.of("next", "two words", "it's", "$x @y", "-1", "007", "}", "\u263a", "");

  @EveryPerl
  void leaksAreWhatPerlFailsToDestroyAndHolderPathsEvaluate(Debuggee perl) {
    StringBuilder program =
        new StringBuilder(
            """
        use Scalar::Util 'weaken';
        our (%alive, %global, $class); my (@kept, $one);
        sub DESTROY { delete $alive{ 0 + $_[0] } }
        sub make { my $it = bless { list => [] }, $class; $alive{ 0 + $it } = $class; $it }
        """);
    IntStream.range(0, HEAPS).forEach(seed -> program.append(heap(seed)));
    ObjectPrompt.tracking(perl, program + "$DB::single = 1;\n1;\n");

    int leaks = 0;
    int paths = 0;

    for (int seed = 0; seed < HEAPS; seed++) {
      String className = "Heap" + seed;
      List<Heap.Member> members = perl.heap().instances(className, 0, OBJECTS);
      assertThat(addresses(members.stream()))
          .as("the objects of heap %d", seed)
          .isEqualTo(alive(perl, className));
      Map<String, Long> expected = new HashMap<>();
      for (Heap.Member member : members) {
        long id = member.instance().referent().id();
        Holders holders = perl.heap().holders(id);
        assertThat(holders.unseen()).isZero();
        assertThat(holders.paths())
            .anyMatch(
                path ->
                    path.hold() == (member.leaked() ? Holders.Hold.CYCLE : Holders.Hold.STRONG));
        holders.paths().stream()
            .filter(Holders.Holder::perl)
            .forEach(path -> expected.put(path.text(), id));
      }
      expected.forEach(
          (path, id) -> assertThat(perl.print("0 + " + path)).as(path).isEqualTo(id.toString()));
      paths += expected.size();

      // With the variables emptied, whatever perl has not destroyed has leaked.
      perl.proceed();
      List<Heap.Member> left = perl.heap().instances(className, 0, OBJECTS);
      assertThat(addresses(left.stream().filter(Heap.Member::leaked)))
          .as("the leaks of heap %d", seed)
          .isEqualTo(alive(perl, className))
          .containsAll(addresses(members.stream().filter(Heap.Member::leaked)));
      leaks += left.size();
      assertThat(perl.heap().leaks(1000, false).lostObjects()).isEqualTo(leaks);
      perl.proceed();
    }

    assertThat(leaks).isBetween(HEAPS, HEAPS * OBJECTS - HEAPS);
    assertThat(paths).isGreaterThan(HEAPS * 5);
  }

  private static Set<String> addresses(Stream<Heap.Member> members) {
    return members
        .map(member -> Long.toString(member.instance().referent().id()))
        .collect(Collectors.toSet());
  }

  private static Set<String> alive(Debuggee perl, String className) {
    return perl.print("join qq{\\n}, grep { $alive{$_} eq '" + className + "' } keys %alive")
        .lines()
        .collect(Collectors.toSet());
  }

  private static String heap(int seed) {
    Random random = new Random(seed);
    StringBuilder perl =
        new StringBuilder(
            "$class = 'Heap"
                + seed
                + "'; @{\"${class}::ISA\"} = 'main';\n{ my @o = map { make() } 1 .. "
                + OBJECTS
                + ";\n");
    for (int link = 0; link < 20 + 2 * seed; link++) {
      String from = "$o[" + random.nextInt(OBJECTS) + "]";
      String to = "$o[" + random.nextInt(OBJECTS) + "]";
      String slot = from + PerlText.keySubscript(KEYS.get(random.nextInt(KEYS.size())));
      perl.append(
          switch (random.nextInt(8)) {
            case 0, 1 -> "weaken(" + slot + " = " + to + ");\n";
            case 2 -> "push @{ " + from + "{list} }, " + to + ";\n";
            case 3 -> "{ my $it = " + to + "; " + slot + " = sub { $it } }\n";
            case 4 -> "{ weaken(my $it = " + to + "); " + slot + " = sub { $it } }\n";
            case 5 -> "{ my $it = " + to + "; " + slot + " = \\$it }\n";
            default -> slot + " = " + to + ";\n";
          });
    }
    return perl
        + """
        @kept = @o[0, 1]; $global{'a key'} = [$o[2]]; $one = $o[3]; 1 }
        $DB::single = 1;
        @kept = %global = (); undef $one; $DB::single = 1;
        1;
        """;
  }
}
