package nacre.core.provenance;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import nacre.core.provenance.Source.Argument;
import nacre.core.provenance.Source.FromLibrary;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.OneOf;
import nacre.core.provenance.Source.Returned;
import nacre.core.provenance.Source.Stored;
import nacre.core.provenance.Source.Via;
import nacre.core.value.PerlText;
import nacre.protocol.data.Context;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Follows a value out of a call to the statement that passed it, or into one that returned it. */
final class CallBoundaries {
  private final Steps steps;

  CallBoundaries(Steps steps) {
    this.steps = steps;
  }

  Source passed(Argument argument, @Nullable Value wanted) {
    int entry = steps.entry(argument.step(), argument.depth());
    if (entry <= 0 || steps.state(entry).followsGap()) {
      return uncertain(argument.step(), "the call that passed it was not recorded");
    }
    Frame frame = steps.frame(entry, argument.depth());
    int index = argument.index();
    Value value =
        index < frame.arguments().size() ? Values.known(frame.arguments().get(index)) : null;
    if (index >= frame.argumentCount() || Values.differ(value, wanted)) {
      return uncertain(argument.step(), "@_ has changed since the call began");
    }
    String callee = steps.invocation(entry, true).label();
    Execution jump = steps.jumpTo(entry).orElse(null);
    if (jump != null) {
      List<Source> kept =
          Evaluator.of(steps, jump, false).storage.items(new Lvalue.Arguments(jump.depth()));
      return Lists.via(
          jump.hop("handed on to " + callee + " by goto"),
          Lists.at(kept, index, frame.argumentCount(), Lists.NOTHING));
    }
    List<CallSite> sites = sitesBefore(entry, argument.depth());
    List<Source> ways = new ArrayList<>();
    for (CallSite site : sites) {
      Invocation call = site.callee();
      if (call != null && call.entry() == entry) {
        String role =
            site.isMethod() && index == 0
                ? "the invocant"
                : "argument " + (site.isMethod() ? index : index + 1);
        ways.add(
            Lists.via(
                site.at().hop("passed to " + callee + " as " + role), item(site, frame, index)));
      }
    }
    if (!ways.isEmpty()) {
      return Lists.any(ways);
    }
    sites =
        sites.stream()
            .filter(site -> site.callbacks().stream().anyMatch(call -> call.entry() == entry))
            .toList();
    for (CallSite site : sites) {
      Trail.Hop hop =
          site.at().hop("passed to " + site.label() + ", whose library handed it to " + callee);
      ways.addAll(Lists.via(hop, Accessors.handedOn(site, frame, index, value)));
    }
    if (!ways.isEmpty()) {
      return Lists.any(ways);
    }
    boolean isOfLibrary = !sites.isEmpty() || steps.call(entry, argument.depth() - 1).library();
    return isOfLibrary
        ? new Made(
            Trail.Kind.LIBRARY, steps.hop(entry, "passed to " + callee + " by a library"), null)
        : uncertain(
            entry, "passed to " + callee + " by perl itself, or by a call that was not found");
  }

  /** The calls of the user's statement that is nearest to a new frame. */
  private List<CallSite> sitesBefore(int entry, int depth) {
    int caller = depth - 1;
    while (caller > 1 && steps.call(entry, caller).library()) {
      caller--;
    }
    List<CallSite> sites = new ArrayList<>();
    for (Execution execution : steps.running(entry, caller, entry)) {
      sites.addAll(Evaluator.of(steps, execution, isList(entry, caller)).calls.sites());
      if (sites.stream()
          .map(CallSite::callee)
          .anyMatch(call -> call != null && call.entry() == entry)) {
        break;
      }
    }
    return sites;
  }

  private boolean isList(int step, int depth) {
    return steps.call(step, depth).context() == Context.LIST;
  }

  /** A hash that is flattened has no known order, but each value follows its key. */
  private static Source item(CallSite site, Frame frame, int index) {
    Source item = Lists.at(site.arguments(), index, frame.argumentCount(), Lists.NOTHING);
    String key =
        index > 0 && index <= frame.arguments().size()
            ? Values.key(frame.arguments().get(index - 1))
            : null;
    List<Source> named = key == null ? List.of() : Lists.afterKey(site.arguments(), key);
    return item instanceof OneOf choice && named.size() == 1 && choice.ways().contains(named.get(0))
        ? named.get(0)
        : item;
  }

  Source returned(Returned returned) {
    Invocation call = returned.call();
    int last = call.end() - 1;
    List<Execution> running = steps.running(last, call.depth(), call.end());
    if (running.isEmpty()) {
      return uncertain(last, "returned by " + call.label() + ", whose code was not recorded");
    }
    boolean isList = isList(last, call.depth());
    Evaluator evaluator = null;
    for (Execution execution : running) {
      evaluator = Evaluator.of(steps, execution, isList);
      if (!evaluator.control.returns().isEmpty()) {
        break;
      }
    }
    List<List<Source>> returns = requireNonNull(evaluator).control.returns();
    List<Source> ways = new ArrayList<>();
    for (List<Source> values : returns) {
      ways.add(Lists.via(evaluator.at.hop("returned by " + call.label()), item(values, returned)));
    }
    if (returns.isEmpty()) {
      String words = "returned by " + call.label() + ", as the value of its last statement";
      ways.add(Lists.via(running.get(0).hop(words), item(evaluator.result(), returned)));
    }
    return Lists.any(ways);
  }

  private static Source item(List<Source> values, Returned returned) {
    return returned.index() == Lists.UNKNOWN
        ? Lists.any(values)
        : Lists.at(values, returned.index(), returned.count(), Lists.NOTHING);
  }

  Source fromLibrary(FromLibrary result, @Nullable Value wanted) {
    CallSite site = result.site();
    Stored field = result.field();
    List<Source> ways = Accessors.returnedByCallbacks(steps, site, site.name(), wanted);
    if (field != null
        && ways.isEmpty()
        && (wanted == null || Values.isSame(field.value(), wanted))) {
      String key = PerlText.keySubscript(field.place().name());
      return new Via(site.at().hop("read from the field " + key + " by " + site.label()), field);
    } else if (ways.isEmpty() && wanted != null && wanted.target() != null) {
      ways = Accessors.equalTo(site.arguments(), wanted);
    }
    if (ways.size() == 1) {
      return Lists.via(site.at().hop("handed back by " + site.label()), ways.get(0));
    }
    Trail.Hop hop = site.at().hop("returned by " + site.label() + ", which is a library's");
    return new Made(Trail.Kind.LIBRARY, hop, null, site.operands());
  }

  private Made uncertain(int step, String words) {
    return new Made(Trail.Kind.UNCERTAIN, steps.hop(step, words), null);
  }
}
