package nacre.gui.objects;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.geometry.Orientation;
import javafx.scene.control.Button;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TextField;
import nacre.core.graph.ClassDiagram;
import nacre.core.graph.Diagram;
import nacre.core.heap.ClassHierarchy;
import nacre.core.heap.HeapText;
import nacre.core.heap.MethodLookup;
import nacre.gui.graph.DiagramView;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.pane.SourceLine;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Referent;
import nacre.protocol.heap.ClassFacts;
import org.jspecify.annotations.Nullable;

/** A class: its inheritance diagram, its members, and the lookup of any method. */
final class ClassPane extends LazyPane {
  private record Reading(ClassHierarchy hierarchy, Diagram diagram, String caller) {}

  private final PaneReader reader;
  private final DiagramView diagram = new DiagramView("Inheritance diagram");
  private final TextField className = Controls.field("class-name", "Class");
  private final TextField method = Controls.field("class-method", "Look up a method");
  private final Button stop =
      button(
          "class-stop",
          "Stop at bless",
          "Alt+S",
          "Stop when an object is blessed into this class or a subclass.");
  private long object;
  private String shown = "";

  ClassPane(PaneHost host) {
    super(host, "class", "Members of the class");
    reader = host.newReader();
    diagram.setId("class-diagram");
    stop.setOnAction(event -> stopAtBless());
    for (TextField field : List.of(className, method)) {
      field.getStyleClass().add("small");
      field.textProperty().addListener(change -> refresh());
    }
    SplitPane halves = new SplitPane(diagram, tree);
    halves.setOrientation(Orientation.VERTICAL);
    setCenter(halves);
    setTop(Controls.tools(className, method, stop));
    diagram.toggles().listen(card -> className.setText(card.key()));
    host.selectedReferent()
        .addListener(
            (property, before, now) -> {
              if (now.longValue() != 0) {
                object = now.longValue();
                refresh();
              }
            });
  }

  void showClassOf(Referent referent) {
    object = referent.id();
    className.clear();
    refresh();
  }

  @Override
  void empty() {
    diagram.show(Diagram.EMPTY);
    stop.setDisable(true);
    tree.clear("Classes are shown here while the program is stopped.");
  }

  /** The class that was typed, or else that of the chosen object, or else the frame's. */
  @Override
  void fill() {
    String typed = className.getText().strip();
    long id = object;
    int frame = host.selectedFrame().get();
    reader.read(
        session -> {
          Optional<Frame> here = session.state().stack(frame, 1).frames().stream().findFirst();
          String caller = here.map(found -> found.location().packageName()).orElse("main");
          Optional<Referent> subject =
              Stream.concat(
                      session
                          .state()
                          .explore(List.of(id), new Limits(1, 1, 1, 0, false))
                          .values()
                          .stream()
                          .map(Contents::referent),
                      here
                          .filter(Frame::method)
                          .map(found -> found.arguments().get(0).target())
                          .stream())
                  .filter(
                      referent ->
                          referent.className() != null
                              && (typed.isEmpty() || typed.equals(referent.className())))
                  .findFirst();
          ClassHierarchy hierarchy =
              session
                  .heap()
                  .hierarchy(
                      subject.map(Referent::className).orElse(typed.isEmpty() ? caller : typed),
                      subject.map(Referent::id).orElse(0L));
          return new Reading(hierarchy, ClassDiagram.of(hierarchy), caller);
        },
        this::show,
        tree::clear);
  }

  private void show(Reading reading) {
    ClassHierarchy hierarchy = reading.hierarchy;
    String name = hierarchy.subject().name();
    if (!name.equals(shown)) {
      diagram.recentre();
    }
    shown = name;
    className.setPromptText(Controls.oneLine(name, 100));
    stop.setDisable(false);
    diagram.show(reading.diagram);
    String wanted = method.getText().strip();
    tree.show(
        session ->
            !hierarchy.subject().exists()
                ? List.of()
                : wanted.isEmpty()
                    ? hierarchy.classes().stream().map(each -> classRow(hierarchy, each)).toList()
                    : lookup(session.heap().lookUp(name, wanted, reading.caller)),
        "There is no package " + name + ".");
  }

  private void stopAtBless() {
    String name = shown;
    host.act(
        session -> session.heap().stops().atBless(name),
        added -> host.report("The program will stop when an object is blessed into " + name + "."));
  }

  private static List<TreeRow> lookup(MethodLookup lookup) {
    List<TreeRow> rows = new ArrayList<>();
    lookup
        .steps()
        .forEach(
            step ->
                rows.add(
                    TreeRow.text(step.label())
                        .noted(step.finding().words())
                        .linkedTo(lineOf(step.code()))));
    ClassFacts.Method winner = lookup.winner();
    rows.add(
        TreeRow.text(lookup.verdict()).linkedTo(winner == null ? null : lineOf(winner.code())));
    rows.addAll(winner == null ? List.of() : modifiers(winner));
    return List.of(TreeRow.group(lookup.heading(), state -> rows).opened(true));
  }

  private static TreeRow classRow(ClassHierarchy hierarchy, ClassFacts facts) {
    List<TreeRow> rows = new ArrayList<>();
    facts.roles().forEach(role -> rows.add(TreeRow.text("with " + role).noted("role")));
    facts
        .attributes()
        .forEach(
            each ->
                rows.add(
                    TreeRow.text("has " + each.name())
                        .noted(HeapText.traits(each))
                        .linkedTo(
                            each.file() == null
                                ? null
                                : new SourceLine(each.file(), each.line()))));
    for (ClassHierarchy.Entry entry : hierarchy.methodsOf(facts)) {
      ClassFacts.Method each = entry.method();
      TreeRow row =
          each.modifiers().isEmpty()
              ? TreeRow.text(each.name()).linkedTo(lineOf(each.code()))
              : TreeRow.group(each.name(), state -> modifiers(each)).opened(true);
      rows.add(row.noted(entry.origin()));
    }
    return TreeRow.group(facts.name(), state -> rows)
        .noted(HeapText.about(facts))
        .opened(!facts.library() || facts.equals(hierarchy.subject()));
  }

  private static List<TreeRow> modifiers(ClassFacts.Method wrapped) {
    return wrapped.modifiers().stream()
        .map(
            each ->
                TreeRow.text(each.kind())
                    .noted(HeapText.place(each.code()))
                    .linkedTo(lineOf(each.code())))
        .toList();
  }

  private static @Nullable SourceLine lineOf(ClassFacts.@Nullable Code code) {
    return code == null || code.file() == null ? null : new SourceLine(code.file(), code.line());
  }
}
