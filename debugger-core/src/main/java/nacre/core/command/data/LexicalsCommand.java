package nacre.core.command.data;

import static nacre.core.command.CommandContext.mistake;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.dump.Dump;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Variable;

/** Dumps a frame's lexical variables. */
public final class LexicalsCommand implements Command {
  private static final Pattern ARGUMENTS = Pattern.compile("(?s)(\\d+(?=\\s|$))?(.*)");

  @Override
  public Help help() {
    return Help.of(Topic.DATA, "y", "Lexical variables")
        .form(
            "y [LEVEL [NAMES]]",
            "Dump the lexicals of the chosen frame, or of the one LEVEL calls further out. NAMES are as for `V`.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.requireFrames();
    Matcher parts = ARGUMENTS.matcher(arguments);
    int level =
        parts.matches() && parts.group(1) != null ? CommandContext.number(parts.group(1)) : 0;
    Predicate<String> wanted = NameFilter.of(parts.group(2));
    List<Variable> variables =
        context.state().lexicals(frameAt(context, level)).stream()
            .filter(variable -> !variable.shadowed() && variable.scope() != Variable.Scope.OUR)
            .filter(
                variable ->
                    !variable.name().startsWith("&") && wanted.test(variable.name().substring(1)))
            .sorted(Comparator.comparing(Variable::name))
            .toList();
    Dump dump = Dump.ofVariables(context, variables);
    for (Variable variable : variables) {
      dump.forgetAddresses();
      dump.variable(variable);
    }
    dump.finish();
  }

  /** Levels count calls of subs, and not evals, which frames do. */
  private static int frameAt(CommandContext context, int level) {
    int index = context.frame();
    for (int left = level; left > 0; index++) {
      List<Frame> frames = context.state().stack(index, 1).frames();
      if (frames.isEmpty() || frames.get(0).kind() == Frame.Kind.MAIN) {
        throw mistake("Not nested deeply enough");
      }
      left -= frames.get(0).kind() == Frame.Kind.SUB ? 1 : 0;
    }
    return index;
  }
}
