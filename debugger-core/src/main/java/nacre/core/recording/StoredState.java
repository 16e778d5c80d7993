package nacre.core.recording;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;

/** A moment of a program that a file holds. Its variables and paths can be read without perl. */
public interface StoredState extends ProgramState {
  /**
   * What a kind of file says when it cannot answer.
   *
   * @param missing the sentence for a variable that it lacks, with {@code %s} for the name
   * @param kept its word for what it has, as in "not recorded"
   */
  record Wording(String needsProgram, String missing, String kept) {}

  Wording wording();

  /** All that is known of a value. A last slot that is unavailable stands for those left out. */
  Contents contents(long id);

  /** How many frames there are. */
  int depth();

  /** What Perl calls {@code $DB::object{NUMBER}}, where values are given numbers. */
  default Optional<Referent> numbered(long number) {
    return Optional.empty();
  }

  /**
   * The scalar itself that is a variable, or an element of an array or hash; none when the file has
   * only its value.
   *
   * @param role {@code TARGET} when the owner is the scalar
   */
  default Optional<Referent> scalar(long owner, Slot.Role role, String name) {
    return Optional.empty();
  }

  /**
   * A variable that is in neither the frame's lists nor its package's.
   *
   * @param written with {@code name} and {@code home}: its name as it was typed, that without a
   *     package, and the package that perl would look in
   */
  default Optional<Variable> unlisted(String written, String name, String home) {
    return Optional.empty();
  }

  /** What a variable holds, with as much of a long string as the file has. */
  default Value whole(Variable variable) {
    return variable.value();
  }

  /** Reads variables and paths. Any other Perl gives an error inside the result. */
  default Evaluation evaluate(int frame, String perl, Inspect.Evaluate.Mode mode) {
    return new PathReader(this, frame).evaluate(perl, mode);
  }

  /** A page of one value for {@link #explore}; none when the file lacks it. */
  Optional<Contents> firstSlots(long id, int count, int textLength);

  @Override
  default Map<Long, Contents> explore(List<Long> roots, Limits limits) {
    Map<Long, Contents> found = new LinkedHashMap<>();
    int room = limits.slotsInAll();
    List<Long> level = roots;
    for (int depth = 0; depth < limits.depth() && !level.isEmpty(); depth++) {
      List<Long> next = new ArrayList<>();
      for (long id : level) {
        Contents page =
            room <= 0 || found.containsKey(id)
                ? null
                : firstSlots(id, Math.min(room, limits.slotsEach()), limits.textLength())
                    .orElse(null);
        if (page != null) {
          if (!limits.intoCode() && page.referent().type().equals("CODE")) {
            List<Slot> fields =
                page.slots().stream().filter(slot -> slot.role() == Slot.Role.FIELD).toList();
            page = new Contents(page.referent(), fields, fields.size());
          }
          found.put(id, page);
          room -= page.slots().size();
          page.slots().stream()
              .flatMap(slot -> Stream.ofNullable(slot.value().target()))
              .forEach(target -> next.add(target.id()));
        }
      }
      level = next;
    }
    return found;
  }
}
