package nacre.tests;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * Runs the cases of a {@code @TestFactory} on every core. JUnit's own switch for that would hold
 * for the whole suite, much of which shares a window or a settings folder.
 */
public final class SideBySide {
  private static final int MINUTES_FOR_A_CASE = 3;

  private SideBySide() {}

  /** Checks one case, in a folder that is its own. */
  public interface Check<T> {
    void check(T each, Path folder) throws Exception;
  }

  /** A test for each case, named by its text. {@code -Dnacre.case=PATTERN} chooses among them. */
  public static <T> Stream<DynamicTest> tests(List<T> cases, Check<T> check) {
    ExecutorService pool =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors() + 1);
    List<DynamicTest> tests =
        cases.stream()
            .filter(each -> each.toString().matches(System.getProperty("nacre.case", ".*")))
            .map(each -> awaiting(each.toString(), pool.submit(() -> run(check, each))))
            .toList();
    return tests.stream().onClose(pool::shutdownNow);
  }

  private static <T> T run(Check<T> check, T each) throws Exception {
    Path folder = TestFolder.create();
    try {
      check.check(each, folder);
      return each;
    } finally {
      TestFolder.delete(folder);
    }
  }

  private static DynamicTest awaiting(String name, Future<?> result) {
    return DynamicTest.dynamicTest(
        name,
        () -> {
          try {
            result.get(MINUTES_FOR_A_CASE, TimeUnit.MINUTES);
          } catch (ExecutionException failed) {
            throw failed.getCause();
          } finally {
            result.cancel(true);
          }
        });
  }
}
