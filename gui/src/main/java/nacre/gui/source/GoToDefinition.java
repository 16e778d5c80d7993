package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import nacre.core.files.FileNames;
import nacre.core.selection.Selection;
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
  private static final Pattern LOADING = Pattern.compile("(?<![\\w$@%>])(?:use|no|require)\\s+$");

  /** Where the caret was when the user asked. */
  private record Request(SourceTab tab, int caret) {}

  private final Workbench bench;
  private final SourcePane pane;
  private final Navigation navigation;

  GoToDefinition(Workbench bench, SourcePane pane, Navigation navigation) {
    this.pane = pane;
    this.bench = bench;
    this.navigation = navigation;
  }

  void from(SourceTab tab) {
    CodeEditor editor = tab.editor();
    int column = editor.getCaretColumn();
    String line = editor.getText(editor.getCurrentParagraph());
    Optional<MatchResult> name =
        NAME.matcher(line)
            .results()
            .filter(found -> found.start() <= column && column <= found.end())
            .findFirst();
    Optional<MethodCall> call = MethodCall.at(editor.listing(), editor.getCaretPosition());
    Request request = new Request(tab, editor.getCaretPosition());
    if (call.isPresent()) {
      ask(
          request,
          new LiveMethod(call.get(), tab)::find,
          answer -> answer.ifPresentOrElse(this::follow, () -> byName(request, call.get())));
    } else if (name.isPresent()) {
      MatchResult found = name.get();
      boolean onClass = found.group(1) != null && column <= found.end(1);
      if (LOADING.matcher(line.substring(0, found.start())).find()) {
        String module = found.group(onClass ? 1 : 2);
        offer(request, module, (selection, index) -> modules(selection, index, module));
      } else {
        byName(request, onClass ? null : found.group(1), found.group(onClass ? 1 : 2));
      }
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

  /** The answer is dropped if the user has gone elsewhere while waiting for it. */
  private <T> void ask(Request request, Function<Selection, T> work, Consumer<T> then) {
    navigation.inBackground(
        work,
        answer -> {
          if (pane.front().get().equals(Optional.of(request.tab()))
              && request.tab().editor().getCaretPosition() == request.caret()) {
            then.accept(answer);
          }
        });
  }

  private void offer(
      Request request, String name, BiFunction<Selection, SourceIndex, List<Picker.Choice>> find) {
    ask(
        request,
        selection -> find.apply(selection, navigation.index(selection)),
        choices -> choose(name, choices));
  }

  private void byName(Request request, MethodCall call) {
    if (call.isNextMethod() && !call.sub().isEmpty()) {
      String caller = call.packageName() + "::" + call.sub();
      offer(
          request,
          call.sub(),
          (selection, index) ->
              index.subs().stream()
                  .filter(
                      sub -> sub.name().endsWith("::" + call.sub()) && !sub.name().equals(caller))
                  .map(navigation::choice)
                  .toList());
    } else {
      byName(request, call.invocant(), call.method());
    }
  }

  private void byName(Request request, @Nullable String invocant, String name) {
    Document from = request.tab().document();
    offer(
        request,
        name,
        (selection, index) -> {
          List<Picker.Choice> subs = definitions(index, from, invocant, name);
          return subs.isEmpty() && invocant == null ? modules(selection, index, name) : subs;
        });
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
    return best.stream().map(navigation::choice).toList();
  }

  /** The module of that very name in {@code @INC}, or else the files whose paths end like it. */
  private List<Picker.Choice> modules(Selection selection, SourceIndex index, String name) {
    String path = name.replace("::", "/") + ".pm";
    return navigation
        .module(selection, index, name)
        .map(List::of)
        .orElseGet(
            () ->
                index.files().stream()
                    .filter(file -> FileNames.matches(path, file.file()))
                    .map(navigation::choice)
                    .toList());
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
