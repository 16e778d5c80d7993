package nacre.core.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Context;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import org.junit.jupiter.api.Test;

/** A step holds only what changed, and the steps together give back each snapshot. */
class StepDifferTest {
  private static final long ID = 64;

  private final StepDiffer differ = new StepDiffer();
  private final Recording recording = new Recording("prog.pl");

  @Test
  void aValueThatIsAsItWasIsLeftOut() {
    next(hash(Map.of("a", 1)));
    assertThat(next(hash(Map.of("a", 1))).values()).isEmpty();
  }

  @Test
  void onlyTheSlotThatChangedIsKept() {
    next(hash(Map.of("a", 1, "b", 2)));
    Step.Change change = next(hash(Map.of("a", 1, "b", 3))).values().get(0);
    assertThat(change.is()).isNull();
    assertThat(change.slots())
        .extracting(Step.Part::name, Step.Part::text)
        .containsExactly(tuple("b", "3"));
  }

  @Test
  void aDeletedKeyIsASlotWithNoKind() {
    next(hash(Map.of("a", 1, "b", 2)));
    assertThat(next(hash(Map.of("a", 1))).values().get(0).slots())
        .extracting(Step.Part::name, Step.Part::kind)
        .containsExactly(tuple("b", null));
  }

  @Test
  void aShiftDoesNotRepeatTheElementsThatMoved() {
    next(array(IntStream.range(0, 50).boxed().toList()));
    Step.Change change = next(array(IntStream.range(1, 50).boxed().toList())).values().get(0);
    assertThat(change.shift()).isEqualTo(1);
    assertThat(change.slots()).hasSizeLessThan(2);
  }

  @Test
  void aWholeSnapshotFreesWhatItLacks() {
    next(hash(Map.of("a", 1)));
    Step step = next(true, 1, List.of());
    assertThat(step.freed()).containsExactly(ID);
    assertThat(step.gap()).isTrue();
  }

  @Test
  void aCallThatGoesOnIsToldByItsLineAlone() {
    assertThat(next(false, 1, List.of()).frames().get(0).call()).isNotNull();
    assertThat(next(false, 2, List.of()).frames()).containsExactly(new Step.Call(null, 2, 1));
  }

  @Test
  void everyEarlierArrayIsGivenBackAfterRandomChanges() {
    Random random = new Random(1);
    List<Integer> elements = new ArrayList<>();
    List<Contents> taken = new ArrayList<>();
    for (int step = 0; step < 500; step++) {
      int place =
          List.of(0, random.nextInt(elements.size() + 1), elements.size()).get(random.nextInt(3));
      if (place == elements.size() || random.nextInt(5) < 2) {
        elements.add(place, random.nextInt(9));
      } else {
        elements.remove(place);
      }
      taken.add(array(elements));
      next(taken.get(step));
    }
    for (int step = 0; step < taken.size(); step++) {
      assertThat(recording.state(step).slots(ID, 0, 1000, 100).slots())
          .as("step %d", step)
          .isEqualTo(taken.get(step).slots());
    }
  }

  private Step next(Contents value) {
    return next(false, 1, List.of(value));
  }

  private Step next(boolean whole, int line, List<Contents> contents) {
    StepSnapshot.Level main =
        new StepSnapshot.Level(
            Frame.Kind.MAIN,
            new Location("prog.pl", line, "main", null, 0),
            Context.VOID,
            null,
            false,
            List.of(),
            0,
            0,
            false,
            false,
            List.of());
    StepSnapshot snapshot =
        new StepSnapshot(
            whole,
            true,
            false,
            false,
            "RUN",
            null,
            null,
            null,
            null,
            null,
            0,
            0,
            List.of(main),
            null,
            false,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            contents,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            0,
            List.of());
    Step step = differ.next(snapshot, List.of(), null, null);
    recording.append(step);
    return step;
  }

  private static Contents hash(Map<String, Integer> entries) {
    return contents(
        "HASH",
        new TreeMap<>(entries)
            .entrySet().stream()
                .map(entry -> slot(Slot.Role.KEY, entry.getKey(), entry.getValue()))
                .toList());
  }

  private static Contents array(List<Integer> elements) {
    return contents(
        "ARRAY",
        IntStream.range(0, elements.size())
            .mapToObj(i -> slot(Slot.Role.INDEX, Integer.toString(i), elements.get(i)))
            .toList());
  }

  private static Contents contents(String type, List<Slot> slots) {
    return new Contents(
        new Referent(ID, type, null, slots.size(), null, null, null, null, null, Set.of()),
        slots,
        slots.size());
  }

  private static Slot slot(Slot.Role role, String name, int number) {
    return new Slot(
        role, name, new Value(Value.Kind.NUMBER, Integer.toString(number), 0, Set.of(), null));
  }
}
