package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import nacre.cli.dap.Handles.Opened;
import nacre.cli.dap.Handles.Place;
import nacre.core.presentation.CallResult;
import nacre.core.presentation.FailureText;
import nacre.core.presentation.TopicVariable;
import nacre.core.presentation.VariableNode;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.protocol.data.CallResults;
import nacre.protocol.data.Failure;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Returned;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;
import org.eclipse.lsp4j.debug.Scope;
import org.eclipse.lsp4j.debug.ScopePresentationHint;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.ScopesResponse;
import org.eclipse.lsp4j.debug.SetVariableArguments;
import org.eclipse.lsp4j.debug.SetVariableResponse;
import org.eclipse.lsp4j.debug.Variable;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.debug.VariablesArgumentsFilter;
import org.eclipse.lsp4j.debug.VariablesResponse;

/** A frame's scopes, what is in them, and changing it. */
final class VariableRequests {
  /** For an editor that does not page. A last row opens on the rest. */
  static final int MOST_ROWS = 1000;

  private static final int LONGEST_PAGE = 100_000;

  private final Handles handles;

  VariableRequests(Handles handles) {
    this.handles = handles;
  }

  ScopesResponse scopes(ScopesArguments request) {
    if (handles.hasReturned(request.getFrameId())) {
      ScopesResponse none = new ScopesResponse();
      none.setScopes(new Scope[0]);
      return none;
    }
    Place place = handles.frame(request.getFrameId());
    Stop stop = handles.stop(place);
    List<Scope> scopes = new ArrayList<>();
    Scope lexicals =
        scope(
            "Lexicals",
            place,
            VariableContainer.ofVariables(state -> lexicals(stop.info(), state, place.frame())));
    lexicals.setPresentationHint(ScopePresentationHint.LOCALS);
    scopes.add(lexicals);
    Failure failure = stop.info().failure();
    if (failure != null && failure.got() != null) {
      scopes.add(scope("Failing test", place, VariableContainer.of(state -> operands(failure))));
    }
    if (place.frame() == 0) {
      Value thrown = stop.info().thrown();
      Returned returned = stop.info().returned();
      CallResults results = stop.info().results();
      if (thrown != null) {
        scopes.add(
            scope(
                "Exception",
                place,
                VariableContainer.of(state -> List.of(VariableNode.of("thrown", thrown, null)))));
      } else if (returned != null && returned.known() && !returned.values().isEmpty()) {
        scopes.add(scope("Returned", place, VariableContainer.of(state -> returnedRows(returned))));
      } else if (results != null) {
        scopes.add(scope("Returned", place, VariableContainer.of(state -> resultRows(results))));
      }
    }
    scopes.add(
        scope(
            "Special",
            place,
            VariableContainer.ofVariables(state -> state.specials(place.frame()))));
    for (Frame frame : stop.state().stack(place.frame(), 1).frames()) {
      String name = frame.location().packageName();
      Scope globals =
          scope(
              "Package " + name,
              place,
              VariableContainer.ofVariables(
                  state ->
                      state.symbols(name).stream()
                          .filter(symbol -> symbol.name().matches("(?U)(?!_$|\\d)\\w+"))
                          .flatMap(symbol -> symbol.variables().stream())
                          .filter(variable -> !variable.name().startsWith("&"))
                          .toList()));
      globals.setExpensive(true);
      scopes.add(globals);
    }
    ScopesResponse response = new ScopesResponse();
    response.setScopes(scopes.toArray(Scope[]::new));
    return response;
  }

  VariablesResponse variables(VariablesArguments request) {
    Opened opened = handles.value(request.getVariablesReference());
    int start = Math.max(0, Objects.requireNonNullElse(request.getStart(), 0));
    int asked = Objects.requireNonNullElse(request.getCount(), 0);
    List<Variable> shown = new ArrayList<>();
    if (request.getFilter() == null
        || (request.getFilter() == VariablesArgumentsFilter.INDEXED) == opened.rows().indexed) {
      int count = asked <= 0 ? MOST_ROWS : Math.min(asked, LONGEST_PAGE);
      VariableNode.Page page =
          opened.rows().read(handles.stop(opened.place()).state(), start, count);
      shown.addAll(Variables.of(page.nodes(), handles, opened.place()));
      long end = (long) start + shown.size();
      if (count != asked && end < page.total()) {
        Variable rest = new Variable();
        rest.setName("…");
        rest.setValue(String.format(Locale.ROOT, "%,d more", page.total() - end));
        rest.setVariablesReference(handles.idOf(opened.place(), opened.rows().from(end)));
        shown.add(rest);
      }
    }
    VariablesResponse response = new VariablesResponse();
    response.setVariables(shown.toArray(Variable[]::new));
    return response;
  }

  SetVariableResponse set(SetVariableArguments request) {
    Opened opened = handles.value(request.getVariablesReference());
    Stop stop = handles.stop(opened.place());
    String name = Client.required(request.getName(), "name");
    String perl = EvaluateRequests.newValue(request.getValue());
    VariableNode row = opened.rows().named(stop.state(), name);
    if (!row.isAssignable()) {
      throw mistake(name + " cannot be changed from here.");
    }
    EvaluateRequests.checked(
        stop.evaluate(opened.place().frame(), row.assignment(perl), Evaluate.Mode.STATEMENT));
    Variable now = Variables.of(opened.rows().named(stop.state(), name), handles, opened.place());
    SetVariableResponse response = new SetVariableResponse();
    response.setValue(now.getValue());
    response.setType(now.getType());
    response.setVariablesReference(now.getVariablesReference());
    response.setIndexedVariables(now.getIndexedVariables());
    return response;
  }

  private Scope scope(String name, Place place, VariableContainer rows) {
    Scope scope = new Scope();
    scope.setName(name);
    scope.setVariablesReference(handles.idOf(place, rows));
    return scope;
  }

  private static List<VariableNode> returnedRows(Returned returned) {
    List<VariableNode> rows = new ArrayList<>();
    for (Value value : returned.values()) {
      String index = returned.values().size() > 1 ? " [" + rows.size() + "]" : "";
      rows.add(VariableNode.of(PerlText.printable(returned.sub()) + index, value, null));
    }
    return rows;
  }

  private static List<VariableNode> operands(Failure failure) {
    return FailureText.operands(failure).stream()
        .map(
            each ->
                VariableNode.of((each.name() + " " + each.operator()).strip(), each.value(), null))
        .toList();
  }

  private static List<VariableNode> resultRows(CallResults results) {
    Value leftOut = new Value(Value.Kind.UNAVAILABLE, CallResult.PARTIAL, 0, Set.of(), null);
    return Stream.concat(
            CallResult.of(results).stream().flatMap(call -> call.nodes().stream()),
            results.partial() ? Stream.of(VariableNode.of("…", leftOut, null)) : Stream.empty())
        .toList();
  }

  private static List<nacre.protocol.data.Variable> lexicals(
      StopInfo stop, ProgramState state, int frame) {
    return Stream.concat(
            TopicVariable.inUse(stop, state, frame).stream(), state.lexicals(frame).stream())
        .toList();
  }
}
