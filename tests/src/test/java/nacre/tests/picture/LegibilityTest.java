package nacre.tests.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import nacre.core.graph.Diagram;
import nacre.core.graph.FigureStyle;
import nacre.core.graph.GraphView;
import nacre.core.graph.HeapFacts;
import nacre.core.graph.IncrementalLayout;
import nacre.core.graph.Room;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import nacre.tests.Product;
import nacre.tests.recording.Runs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What can be measured of whether a picture can be read. */
class LegibilityTest {
  /** The graph of Presentation Mode at 1280×720, under a lesson's question. */
  private static final Room PROJECTOR = new Room(656, 480, 1.45);

  /** Reached where ten arrows lead to the two objects of a cycle. */
  private static final int MOST_CROSSINGS = 6;

  @TempDir Path folder;

  static List<Path> lessons() throws IOException {
    try (Stream<Path> files = Files.list(Product.ROOT.resolve("samples/lessons"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void everyStepOfALessonFitsAProjectorAndItsArrowsCanBeFollowed(Path lesson) {
    if (lesson.toString().endsWith("moose.pl")) {
      Product.needs("Moose", "perl -MMoose -e1");
    }
    Recording recording =
        Runs.record(Runs.launch("perl", lesson), Runs.RECORDED, folder.resolve("run.nacre"));

    List<Diagram> pictures = pictures(recording);
    assertThat(pictures).hasSizeGreaterThan(3);
    assertThat(pictures.stream().map(Geometry::new).flatMap(each -> each.faults().stream()))
        .isEmpty();
    assertThat(pictures.stream().map(Geometry::new).map(Geometry::crossings))
        .allMatch(count -> count <= MOST_CROSSINGS);
    assertThat(pictures.stream().map(Geometry::new).mapToLong(Geometry::crossings).sum())
        .isLessThanOrEqualTo(pictures.size());
    assertThat(pictures.stream().map(Diagram::width)).allMatch(width -> width <= PROJECTOR.width());
    assertThat(pictures.stream().map(Diagram::height))
        .allMatch(height -> height <= PROJECTOR.height());
  }

  @Test
  void noTextIsUnderTwelvePixels() {
    assertThat(Stream.of(FigureStyle.values()).map(FigureStyle::size))
        .allMatch(size -> size == 0 || size >= 12);
  }

  @Test
  void arrowsKeepApartInRandomHeaps() {
    Random random = new Random(20);
    StringBuilder program = new StringBuilder("use Scalar::Util 'weaken';\n");
    for (int heap = 0; heap < 6; heap++) {
      program.append(
          "{ my ($p, $q, $r, $s) = ([], {}, bless([], 'Pair'), []); my (@list, %map);\n");
      List<String> slots =
          List.of("$p->[%d]", "$q->{k%d}", "$r->[%d]", "$s->[%d]", "$list[%d]", "$map{k%d}");
      List<String> values = List.of("$p", "$q", "$r", "$s", "\\@list", "[1, 2]");
      for (int step = 0; step < 10; step++) {
        String slot = slots.get(random.nextInt(slots.size())).formatted(random.nextInt(3));
        String store = slot + " = " + values.get(random.nextInt(values.size()));
        program.append(random.nextInt(6) == 0 ? "weaken(" + store + ")" : store).append(";\n");
      }
      program.append("1 }\n");
    }

    List<Diagram> pictures = pictures(Runs.record(folder, program.toString()));
    assertThat(pictures).hasSizeGreaterThan(60);
    assertThat(pictures.stream().map(Geometry::new).flatMap(each -> each.faults().stream()))
        .isEmpty();
  }

  private static List<Diagram> pictures(Recording recording) {
    IncrementalLayout layout = new IncrementalLayout();
    layout.fitTo(PROJECTOR);
    List<Diagram> pictures = new ArrayList<>();
    for (int step = 0; step < recording.size(); step++) {
      RecordedState state = recording.state(step);
      layout.advance();
      pictures.add(
          layout.draw(
              state,
              GraphView.ofFrame(0),
              HeapFacts.of(state),
              Previews.of(state, ClassRules.NONE)));
    }
    return pictures;
  }
}
