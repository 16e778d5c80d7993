package nacre.gui.source;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import nacre.core.files.FileNames;
import nacre.core.system.FaultLog;
import nacre.gui.pane.Background;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Picker;
import nacre.gui.pane.SourceLine;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.SubPlace;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/** The ways to get to a place in the source. */
final class Navigation {
  private static final Pattern NAME =
      Pattern.compile("(?:([\\w:]+|\\$\\w+|[)}\\]])\\s*->\\s*)?(?<![\\w:$@%])([A-Za-z_][\\w:]*)");

  private final Workbench bench;
  private final SourcePane pane;
  private final Executor executor = Background.executor("catalogue");
  private final Map<Path, SourceIndex.Scan> scans = new HashMap<>();

  Navigation(Workbench bench, SourcePane pane) {
    this.bench = bench;
    this.pane = pane;
  }

  void quickOpen() {
    Picker picker = new Picker(bench.root(), "Quick Open", "Name of a file, eval or sub");
    withCatalogue(
        sourceIndex ->
            picker.offer(
                Stream.concat(
                        sourceIndex.files().stream().map(this::choice),
                        sourceIndex.subs().stream().map(this::choice))
                    .toList()));
  }

  void goToLine(SourceTab tab) {
    int last = tab.editor().getParagraphs().size();
    TextField field = Controls.field("line-number", "Line number");
    Label hint = Controls.label("A line from 1 to " + last + ".", "hint");
    new ThemedDialog(bench.root(), "Go to Line")
        .add(field, hint)
        .dismiss("Cancel")
        .accept(
            "Go",
            () -> {
              boolean valid = field.getText().strip().matches("\\d{1,9}");
              if (valid) {
                tab.editor().reveal(Integer.parseInt(field.getText().strip()));
                tab.editor().requestFocus();
              } else {
                hint.setText("Type a number from 1 to " + last + ".");
              }
              return valid;
            })
        .show(field);
  }

  /** Goes to the sub or module whose name is at the caret, asking which if there are several. */
  void goToDefinition(SourceTab tab) {
    CodeEditor editor = tab.editor();
    int column = editor.getCaretColumn();
    NAME.matcher(editor.getText(editor.getCurrentParagraph()))
        .results()
        .filter(found -> found.start() <= column && column <= found.end())
        .findFirst()
        .ifPresentOrElse(
            found -> {
              boolean onClass = found.group(1) != null && column <= found.end(1);
              String name = found.group(onClass ? 1 : 2);
              withCatalogue(
                  sourceIndex ->
                      choose(
                          name,
                          definitions(
                              sourceIndex, tab.document(), onClass ? null : found.group(1), name)));
            },
            () -> bench.host().report("Put the caret on the name of a sub or module."));
  }

  private List<Picker.Choice> definitions(
      SourceIndex sourceIndex, Document from, @Nullable String invocant, String written) {
    String name = written.replaceFirst("^SUPER::", "");
    List<SubPlace> named =
        sourceIndex.subs().stream()
            .filter(sub -> sub.name().equals(name) || sub.name().endsWith("::" + name))
            .toList();
    Predicate<SubPlace> here =
        sub -> sub.file().equals(from.name()) || sub.file().equals(from.key());
    Predicate<SubPlace> certain =
        invocant == null ? here : sub -> sub.name().equals(invocant + "::" + name);
    List<SubPlace> best =
        named.stream().anyMatch(certain) ? named.stream().filter(certain).toList() : named;
    if (!best.isEmpty()) {
      return best.stream().map(this::choice).toList();
    }
    String module = name.replace("::", "/") + ".pm";
    return sourceIndex.files().stream()
        .filter(file -> FileNames.matches(module, file.file()))
        .map(this::choice)
        .toList();
  }

  private void choose(String name, List<Picker.Choice> choices) {
    if (choices.isEmpty()) {
      bench.host().report("No loaded or project file defines " + name + " in Perl.");
    } else if (choices.size() == 1) {
      choices.get(0).action().run();
    } else {
      new Picker(bench.root(), "Definitions of " + name, "Which one?").offer(choices);
    }
  }

  private Picker.Choice choice(SourceFile file) {
    SourceLine place = new SourceLine(file.file(), 0);
    return new Picker.Choice(
        file.path() == null ? Codicons.CODE : Codicons.FILE,
        place.baseName(),
        relative(file.file()).equals(place.baseName()) ? "" : relative(file.file()),
        () -> go(place));
  }

  private Picker.Choice choice(SubPlace sub) {
    SourceLine place = new SourceLine(sub.file(), sub.first());
    return new Picker.Choice(Codicons.SYMBOL_MISC, sub.name(), place.brief(), () -> go(place));
  }

  private String relative(String file) {
    String folder =
        bench
            .host()
            .session()
            .get()
            .map(session -> FileNames.plain(session.origin().directory() + "/"))
            .orElse("");
    String name = FileNames.plain(file);
    return name.startsWith(folder) ? name.substring(folder.length()) : name;
  }

  private void go(SourceLine place) {
    pane.open(place, tab -> bench.dock().focus("source"));
  }

  private void withCatalogue(Consumer<SourceIndex> then) {
    bench
        .host()
        .selection()
        .ifPresent(
            selection ->
                Background.run(
                    executor,
                    () -> new SourceIndex(selection, scans),
                    then,
                    failure -> bench.host().report(FaultLog.explain(failure))));
  }
}
