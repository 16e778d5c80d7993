package nacre.gui.workbench;

import java.util.ArrayList;
import java.util.List;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Picker;
import org.kordamp.ikonli.codicons.Codicons;

/** Quitting, and finding an action by name. */
public final class GeneralActions {
  private GeneralActions() {}

  public static void install(Workbench bench) {
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            new Action(
                    "quit",
                    "Quit",
                    "End the program and close Nacre.",
                    () -> bench.leave(bench.stage()::close))
                .keys("Shortcut+Q"));
    bench
        .actions()
        .add(
            Actions.Heading.HELP,
            new Action(
                    "find-action",
                    "Find Action…",
                    "List every action with its key, and run one.",
                    () -> findAction(bench))
                .keys("F1", "Shortcut+Shift+P", "Shortcut+Shift+A")
                .icon(Codicons.SEARCH),
            new Action(
                    "console-help",
                    "Console Commands",
                    "List the commands that the console takes.",
                    () -> {
                      bench.dock().focus("console");
                      bench.runner().execute("h");
                    })
                .icon(Codicons.QUESTION)
                .enabledWhen(bench.hasProgram()));
  }

  private static void findAction(Workbench bench) {
    List<Picker.Choice> choices = new ArrayList<>();
    bench.actions().all().stream()
        .filter(Action::isEnabled)
        .forEach(each -> choices.add(choice(each.name(), each.keyText(), each.tip(), each::run)));
    bench
        .actionsOfPanes()
        .forEach(
            (title, items) ->
                items.stream()
                    .filter(each -> each.enabled().getAsBoolean())
                    .map(
                        each ->
                            choice(
                                title + ": " + each.name(),
                                each.key().getDisplayText(),
                                each.tip(),
                                each::run))
                    .forEach(choices::add));
    new Picker(bench.root(), "Find Action", "Name of an action").offer(choices);
  }

  private static Picker.Choice choice(String name, String key, String tip, Runnable work) {
    return new Picker.Choice(Codicons.CHEVRON_RIGHT, name, (key + "  " + tip).strip(), work);
  }
}
