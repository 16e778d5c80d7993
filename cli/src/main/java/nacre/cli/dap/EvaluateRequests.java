package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.Optional;
import java.util.Set;
import nacre.cli.dap.Handles.Place;
import nacre.core.presentation.VariableNode;
import nacre.core.session.Stop;
import nacre.core.value.PerlPath;
import nacre.core.value.PerlText;
import nacre.core.value.ValueCopy;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.EvaluateArgumentsContext;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.eclipse.lsp4j.debug.SetExpressionArguments;
import org.eclipse.lsp4j.debug.SetExpressionResponse;
import org.eclipse.lsp4j.debug.Variable;
import org.jspecify.annotations.Nullable;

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
    if (typed) {
      Optional<String> whole = console.gather(text);
      if (whole.isEmpty()) {
        response.setResult(console.isContinuing() ? "cont:" : "");
        return response;
      }
      text = whole.get();
    }
    if (typed && console.isCommand(text)) {
      response.setResult(console.run(text, request.getFrameId()));
      return response;
    }
    Place place = typed ? console.frame(request.getFrameId()) : handles.frame(request.getFrameId());
    Stop stop = handles.stop(place);
    Evaluation result =
        typed
            ? stop.evaluateTyped(place.frame(), text, Evaluate.Mode.PATH)
            : stop.evaluate(place.frame(), text, Evaluate.Mode.PATH);
    PerlPath path = result.error() == null ? pathOf(text.strip()) : null;
    if (result.error() != null && !context.equals(EvaluateArgumentsContext.HOVER)) {
      boolean watch = context.equals(EvaluateArgumentsContext.WATCH);
      result =
          typed
              ? stop.evaluateTyped(place.frame(), text, Evaluate.Mode.LIST)
              : stop.evaluate(
                  place.frame(), text, watch ? Evaluate.Mode.WATCH : Evaluate.Mode.LIST);
    }
    if (typed) {
      result.warnings().forEach(console::warn);
    }
    Variable shown = show(checked(result), path, place);
    response.setResult(
        context.equals(EvaluateArgumentsContext.CLIPBOARD)
            ? ValueCopy.asPerl(stop.state(), valueOf(result))
            : shown.getValue());
    response.setType(shown.getType());
    response.setVariablesReference(shown.getVariablesReference());
    response.setIndexedVariables(shown.getIndexedVariables());
    return response;
  }

  SetExpressionResponse set(SetExpressionArguments request) {
    String target =
        Client.required(request.getExpression(), "expression").strip().replaceFirst("\\s*;$", "");
    String perl = newValue(request.getValue());
    Place place = handles.frame(request.getFrameId());
    Stop stop = handles.stop(place);
    // Either side may end in a comment.
    Evaluation assigned =
        checked(stop.evaluate(place.frame(), target + "\n= (" + perl + "\n)", Evaluate.Mode.WATCH));
    // Only a path can be read again without repeating what the expression does, as $a[$i++] would.
    Evaluation read = stop.evaluate(place.frame(), target, Evaluate.Mode.PATH);
    Variable now =
        read.error() == null ? show(read, PerlPath.of(target), place) : show(assigned, null, place);
    SetExpressionResponse response = new SetExpressionResponse();
    response.setValue(now.getValue());
    response.setType(now.getType());
    response.setVariablesReference(now.getVariablesReference());
    response.setIndexedVariables(now.getIndexedVariables());
    return response;
  }

  static String newValue(@Nullable String perl) {
    String given = Client.required(perl, "value");
    if (given.isBlank()) {
      throw mistake("Write the new value as Perl, such as undef or ''.");
    }
    return given;
  }

  private Variable show(Evaluation result, @Nullable PerlPath path, Place place) {
    Variable shown = Variables.of(VariableNode.of("", valueOf(result), path), handles, place);
    if (result.values().size() != 1) {
      shown.setValue(handles.previews(place).of(result));
      shown.setType(null);
    }
    return shown;
  }

  private static Value valueOf(Evaluation result) {
    return result.values().size() == 1
        ? result.values().get(0)
        : new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), result.list());
  }

  private static PerlPath pathOf(String perl) {
    return PerlPath.of(perl.replaceFirst("\\s*;$", ""));
  }
}
