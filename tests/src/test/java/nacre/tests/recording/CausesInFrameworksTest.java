package nacre.tests.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import nacre.core.explain.run.RunReview;
import nacre.tests.Product;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Deaths in classes whose accessors and constructors a library made. */
class CausesInFrameworksTest {
  @TempDir Path folder;

  private String review(String builder, String use) {
    Product.needsModule(builder);
    String program =
        """
        package Boat { use %s; has [qw(motor motors)] => ( is => 'ro' );
          sub go { my $self = shift; $self->motor->start } }
        %s
        """
            .formatted(builder, use);
    return String.join("\n", RunReview.of(Runs.record(folder, program)).lines());
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moo", "Moose"})
  void anArgumentThatTheConstructorIgnoredIsNamed(String builder) {
    assertThat(review(builder, "my $boat = Boat->new( moter => 1 );\n$boat->go;"))
        .contains("line 3: `new` is passed 'moter', which it ignored");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moo", "Moose"})
  void anotherAttributeWithANearNameIsNoSlip(String builder) {
    assertThat(review(builder, "my $boat = Boat->new( motors => 2 );\n$boat->go;"))
        .startsWith("No likely mistakes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moo", "Moose"})
  void aMisspeltAccessorIsNamed(String builder) {
    assertThat(review(builder, "my $boat = Boat->new;\n$boat->moter;"))
        .contains("line 4: The name of the method is misspelt: it is defined as `motor`.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Moo", "Moose"})
  void aKeywordOfTheLibraryIsNotOfferedAsAMethod(String builder) {
    assertThat(review(builder, "my $boat = Boat->new( motor => 1 );\n$boat->hash;"))
        .startsWith("No likely mistakes")
        .contains("`Boat->new(motor => 1)`")
        .doesNotContain("`has`");
  }
}
