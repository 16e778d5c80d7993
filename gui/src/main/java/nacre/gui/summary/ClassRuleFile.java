package nacre.gui.summary;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.concurrent.Executor;
import nacre.core.session.Status;
import nacre.core.summary.ClassRule;
import nacre.core.summary.ClassRules;
import nacre.core.system.FaultLog;
import nacre.gui.pane.Background;
import nacre.gui.pane.PaneHost;
import nacre.gui.workbench.Workbench;

/** Keeps the window in step with the user's file of summaries, and lets a row's menu change it. */
public final class ClassRuleFile {
  private final Executor executor = Background.executor("summaries");
  private final Workbench bench;
  private final Path file;

  private ClassRuleFile(Workbench bench) {
    this.bench = bench;
    file = ClassRules.fileIn(bench.preferences().folder());
  }

  public static void install(Workbench bench) {
    ClassRuleFile rules = new ClassRuleFile(bench);
    PaneHost host = bench.host();
    host.ruleRequests()
        .listen(
            object ->
                new ClassRuleDialog(host, object)
                    .show(
                        bench.root(),
                        rule -> rules.save(requireNonNull(object.className()), rule)));
    // It may have been edited by hand meanwhile.
    host.status()
        .addListener(
            (property, before, now) -> {
              if (now instanceof Status.Stopped) {
                rules.load(() -> {});
              }
            });
    rules.load(() -> {});
  }

  private void save(String className, ClassRule rule) {
    load(() -> ClassRules.update(file, className, rule));
  }

  private void load(Runnable first) {
    Background.run(
        executor,
        () -> {
          first.run();
          return ClassRules.read(file);
        },
        bench.host()::useRules,
        failure -> bench.host().report(FaultLog.explain(failure)));
  }
}
