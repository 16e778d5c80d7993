package nacre.tests;

import java.io.File;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

/**
 * A test that takes a {@link Debuggee}, and runs with the perl on {@code PATH} and with each that
 * {@code NACRE_TEST_PERLS} lists.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(EveryPerl.Runs.class)
public @interface EveryPerl {
  /** One run for each perl. */
  final class Runs implements TestTemplateInvocationContextProvider {
    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
      return true;
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
        ExtensionContext context) {
      String others = System.getenv().getOrDefault("NACRE_TEST_PERLS", "");
      return Stream.concat(Stream.of("perl"), Arrays.stream(others.split(File.pathSeparator)))
          .filter(perl -> !perl.isEmpty())
          .map(Run::new);
    }
  }

  /** The run with one perl. */
  record Run(String perl) implements TestTemplateInvocationContext {
    @Override
    public String getDisplayName(int index) {
      return perl;
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      Debuggee debuggee = new Debuggee(perl);
      return List.of(debuggee, new Parameter(debuggee));
    }
  }

  /** Hands a test its program. */
  record Parameter(Debuggee debuggee) implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Debuggee.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return debuggee;
    }
  }
}
