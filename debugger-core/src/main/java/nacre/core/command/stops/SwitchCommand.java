package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.protocol.data.Site;

/** Turns a breakpoint off or on. */
public final class SwitchCommand implements Command {
  private final boolean on;

  public SwitchCommand(boolean on) {
    this.on = on;
  }

  @Override
  public Help help() {
    return on
        ? Help.of(Topic.STOPS, "enable", "Enable a breakpoint")
            .form("enable PLACE", "Let a disabled breakpoint work again.")
        : Help.of(Topic.STOPS, "disable", "Disable a breakpoint")
            .form("disable PLACE", "Keep a breakpoint, but pass it by.");
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Site site =
        Places.parse(context, arguments)
            .map(Places.Parsed::site)
            .orElseThrow(() -> mistake("Wrong spec for enable/disable argument."));
    List<Breakpoint> found = Places.at(context, site, false);
    if (found.isEmpty()) {
      throw mistake(
          "No breakpoint set at "
              + (site.kind() == Site.Kind.LINE ? site.name() + ":" + site.line() : arguments));
    }
    found.forEach(b -> context.session().breakpoints().change(b.id(), b.rule().switched(on)));
  }
}
