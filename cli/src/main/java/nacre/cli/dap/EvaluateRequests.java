package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Set;
import nacre.cli.dap.Handles.Place;
import nacre.core.presentation.VariableNode;
import nacre.core.session.Stop;
import nacre.core.value.PerlPath;
import nacre.core.value.PerlText;
import nacre.core.value.ValueCopy;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.EvaluateArgumentsContext;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.eclipse.lsp4j.debug.Variable;

/** Perl from a hover, a watch or the console. A hover never runs the program's code. */
final class EvaluateRequests {

  private final Handles handles;
  private final DebugConsole console;

  EvaluateRequests(Handles handles, DebugConsole console) {
    this.handles = handles;
    this.console = console;
  }

  static Evaluation checked(Evaluation result) {
    if (result.error() != null) {
      throw mistake(PerlText.printable(result.error().stripTrailing()));
    }
    return result;
  }

  EvaluateResponse evaluate(EvaluateArguments request) {
    String text = Client.required(request.getExpression(), "expression");
    String context = String.valueOf(request.getContext());
    boolean typed = context.equals(EvaluateArgumentsContext.REPL);
    EvaluateResponse response = new EvaluateResponse();
    if (typed && console.isCommand(text)) {
      response.setResult(console.run(text, request.getFrameId()));
      return response;
    }
    Place place = typed ? console.frame(request.getFrameId()) : handles.frame(request.getFrameId());
    Stop stop = handles.stop(place);
    Evaluation result = stop.evaluate(place.frame(), text, Evaluate.Mode.PATH);
    PerlPath path = result.error() == null ? pathOf(text.strip()) : null;
    if (result.error() != null && !context.equals(EvaluateArgumentsContext.HOVER)) {
      boolean watch = context.equals(EvaluateArgumentsContext.WATCH);
      result = stop.evaluate(place.frame(), text, watch ? Evaluate.Mode.WATCH : Evaluate.Mode.LIST);
    }
    if (typed) {
      result.warnings().forEach(console::warn);
    }
    List<Value> values = checked(result).values();
    Referent list = result.list();
    boolean several = values.size() != 1;
    Value value = several ? new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), list) : values.get(0);
    Variable shown = Variables.of(VariableNode.of("", value, path), handles, place);
    response.setResult(
        context.equals(EvaluateArgumentsContext.CLIPBOARD)
            ? ValueCopy.asPerl(stop.state(), value)
            : several ? handles.previews(place).of(result) : shown.getValue());
    response.setType(several ? null : shown.getType());
    response.setVariablesReference(shown.getVariablesReference());
    response.setIndexedVariables(shown.getIndexedVariables());
    return response;
  }

  private static PerlPath pathOf(String perl) {
    return PerlPath.of(perl.replaceFirst("\\s*;$", ""));
  }
}
