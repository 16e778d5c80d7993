package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import nacre.core.files.FileNames;
import nacre.core.value.PerlText;
import nacre.gui.pane.Picker;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.SubPlace;
import org.jspecify.annotations.Nullable;

/**
 * Goes to what the name at the caret means: in the stopped program if it can tell, else by name.
 */
final class GoToDefinition {
  private static final Pattern NAME =
      Pattern.compile("(?:([\\w:]+|\\$\\w+|[)}\\]])\\s*->\\s*)?(?<![\\w:$@%])([A-Za-z_][\\w:]*)");

  private final Workbench bench;
  private final Navigation navigation;

  GoToDefinition(Workbench bench, Navigation navigation) {
    this.bench = bench;
    this.navigation = navigation;
  }

  void from(SourceTab tab) {
    CodeEditor editor = tab.editor();
    int column = editor.getCaretColumn();
    Optional<MatchResult> name =
        NAME.matcher(editor.getText(editor.getCurrentParagraph()))
            .results()
            .filter(found -> found.start() <= column && column <= found.end())
            .findFirst();
    Optional<MethodCall> call = MethodCall.at(editor.listing(), editor.getCaretPosition());
    if (call.isPresent()) {
      LiveMethod live = new LiveMethod(call.get(), tab);
      navigation.inBackground(
          live::find,
          answer ->
              answer.ifPresentOrElse(
                  this::follow,
                  () -> byName(tab.document(), call.get().invocant(), call.get().method())));
    } else if (name.isPresent()) {
      MatchResult found = name.get();
      boolean onClass = found.group(1) != null && column <= found.end(1);
      byName(tab.document(), onClass ? null : found.group(1), found.group(onClass ? 1 : 2));
    } else {
      bench.host().report("Put the caret on the name of a sub or module.");
    }
  }

  private void follow(LiveMethod.Answer answer) {
    answer.place().ifPresent(navigation::go);
    if (!answer.remark().isEmpty()) {
      bench.host().report(PerlText.printable(answer.remark()));
    }
  }

  private void byName(Document from, @Nullable String invocant, String name) {
    navigation.inBackground(
        selection -> {
          SourceIndex sourceIndex = navigation.index(selection);
          List<Picker.Choice> known = definitions(sourceIndex, from, invocant, name);
          return known.isEmpty() && invocant == null
              ? navigation.installed(selection, sourceIndex).stream()
                  .filter(module -> module.name().equals(name))
                  .toList()
              : known;
        },
        choices -> choose(name, choices));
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
      return best.stream().map(navigation::choice).toList();
    }
    String module = name.replace("::", "/") + ".pm";
    return sourceIndex.files().stream()
        .filter(file -> FileNames.matches(module, file.file()))
        .map(navigation::choice)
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
}
