package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.graph.Diagram;
import nacre.core.graph.GraphFormat;
import nacre.core.graph.GraphView;
import nacre.core.graph.HeapFacts;
import nacre.core.graph.ObjectGraph;
import nacre.core.heap.HeapText;
import nacre.core.selection.ProgramFiles;

/** Saves a picture of the objects. */
public final class GraphCommand implements Command {
  private static final int CARDS_IN_PICTURE = 450;
  private static final int CARDS_IN_DATA = 9000;
  private static final Pattern FORM =
      Pattern.compile("(?s)(?:\"([^\"]+)\"|'([^']+)'|(\\S+))\\s*(.*)");

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "graph", "Save the object graph")
        .form(
            "graph FILE [EXPR]",
            "Save the graph of the frames' variables, or of what EXPR leads to, as `.dot`, `.json`, `.svg` or `.png`.");
  }

  @Override
  public Takes takes() {
    return Takes.FILE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Matcher form = FORM.matcher(arguments);
    if (!form.matches()) {
      throw mistake("Give a file to save the graph in, such as objects.svg.");
    }
    String file =
        Stream.of(form.group(1), form.group(2), form.group(3))
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();
    GraphFormat format = GraphFormat.of(file);
    ProgramFiles.checkWritable(context.selection(), context.path(file), "the graph");
    boolean picture = format.isPicture();
    GraphView view =
        GraphView.ofFrame(context.frame()).withBudget(picture ? CARDS_IN_PICTURE : CARDS_IN_DATA);
    String perl = form.group(4);
    if (!perl.isEmpty()) {
      view = view.focusedOn(List.of(GraphView.Focus.on(perl, Subjects.referent(context, perl))));
    }
    ObjectGraph graph = ObjectGraph.of(context.state(), view, HeapFacts.of(context.stop()));
    format.save(picture ? Diagram.of(graph) : Diagram.unplaced(graph), context.path(file));
    context.println(
        "Saved "
            + HeapText.count(graph.cards().size(), "node")
            + " and "
            + HeapText.count(graph.links().size(), "edge")
            + " in "
            + file
            + ".");
    if (graph.cards().stream().anyMatch(card -> card.closed() || card.more() > 0)) {
      context.note("Some of it is summarised. 'graph FILE EXPR' draws one part.");
    }
  }
}
