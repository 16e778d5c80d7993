package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Objects;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.explain.Explanation;
import nacre.core.presentation.ExceptionText;
import nacre.core.presentation.FailureText;
import nacre.core.session.Status;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.protocol.data.Catcher;
import nacre.protocol.data.Failure;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.eclipse.lsp4j.debug.ExceptionBreakMode;
import org.eclipse.lsp4j.debug.ExceptionDetails;
import org.eclipse.lsp4j.debug.ExceptionInfoResponse;

/** Tells an editor of the exception, warning or failing test at which a thread has stopped. */
final class ExceptionInfo {
  private ExceptionInfo() {}

  static ExceptionInfoResponse of(Status status, Breakpoints breakpoints) {
    if (status instanceof Status.Stopped stopped) {
      StopInfo stop = stopped.info();
      if (stop.failure() != null) {
        return ofFailure(stop.failure(), Previews.at(stopped.stop()));
      } else if (stop.thrown() != null) {
        ExceptionInfoResponse response = ofThrown(stop, stop.thrown(), breakpoints);
        Explanation.ofThrown(stopped.stop())
            .ifPresent(cause -> response.setDescription(response.getDescription() + "\n" + cause));
        return response;
      }
    }
    throw mistake("The program has not stopped at an exception.");
  }

  private static ExceptionInfoResponse ofFailure(Failure failure, Previews previews) {
    ExceptionInfoResponse response = new ExceptionInfoResponse();
    response.setExceptionId("fail");
    response.setDescription(String.join("\n", FailureText.lines(failure, previews::of)));
    response.setBreakMode(ExceptionBreakMode.ALWAYS);
    return response;
  }

  private static ExceptionInfoResponse ofThrown(
      StopInfo stop, Value thrown, Breakpoints breakpoints) {
    Referent object = thrown.target();
    String kind = stop.reason() == StopInfo.Reason.WARN ? "warn" : "die";
    String message = PerlText.printable(ExceptionText.message(thrown));
    ExceptionInfoResponse response = new ExceptionInfoResponse();
    response.setExceptionId(
        object == null ? kind : Objects.requireNonNullElse(object.className(), kind));
    response.setBreakMode(breakMode(stop, breakpoints));
    response.setDescription(message);
    Catcher catcher = stop.catcher();
    if (catcher != null && catcher.kind() != Catcher.Kind.NONE) {
      ExceptionDetails details = new ExceptionDetails();
      details.setMessage(message + "\n" + ExceptionText.fate(catcher));
      response.setDetails(details);
      if (response.getBreakMode() == ExceptionBreakMode.USER_UNHANDLED) {
        response.setDescription(details.getMessage());
      }
    }
    return response;
  }

  private static ExceptionBreakMode breakMode(StopInfo stop, Breakpoints breakpoints) {
    List<Site.Kind> hit =
        stop.breakpoints().stream()
            .flatMap(id -> breakpoints.withId(id).stream())
            .map(each -> each.rule().site().kind())
            .toList();
    if (hit.contains(Site.Kind.UNCAUGHT)) {
      return ExceptionBreakMode.UNHANDLED;
    }
    return hit.contains(Site.Kind.ESCAPE)
        ? ExceptionBreakMode.USER_UNHANDLED
        : ExceptionBreakMode.ALWAYS;
  }
}
