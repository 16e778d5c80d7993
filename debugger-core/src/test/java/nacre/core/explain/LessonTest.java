package nacre.core.explain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class LessonTest {
  private static Optional<Lesson> lessonIn(String text) {
    return Lesson.in(text.lines().toList());
  }

  @Test
  void passagesGoOnOverTheirLines() {
    String text =
        """
        # Find the bug: sums.
        # Question: Why
        #   zero?
        # Look for: The
        #   total.
        # Not a part of the hint.
        print $totl;    # stop here
        # Answer: A name is
        #   misspelt.
        # With: $total
        """;
    assertThat(lessonIn(text))
        .contains(
            new Lesson(
                "Why zero?",
                7,
                new Lesson.Passage("The total.", 4, 5),
                new Lesson.Passage("A name is misspelt.\nWith: $total", 8, 10),
                true));
  }

  @Test
  void aQuestionAndAStopAreEnough() {
    Lesson lesson = lessonIn("# Question: What?\n1; # stop here\n").orElseThrow();
    assertThat(lesson.hint().text() + lesson.answer().text()).isEmpty();
    assertThat(lesson.hasBug()).isFalse();
  }

  @Test
  void aProgramWithNoStopIsNoLesson() {
    assertThat(lessonIn("# Question: What?\n1;\n")).isEmpty();
  }
}
