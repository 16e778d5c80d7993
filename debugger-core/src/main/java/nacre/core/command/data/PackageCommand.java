package nacre.core.command.data;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.dump.Dump;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Variable;

/** Dumps a package's variables. */
public final class PackageCommand implements Command {
  private final boolean current;

  /**
   * @param current true for {@code X}, which takes no package
   */
  public PackageCommand(boolean current) {
    this.current = current;
  }

  @Override
  public Help help() {
    return current
        ? Help.of(Topic.DATA, "X", "This package's variables")
            .form("X [NAMES]", "`V` for the current package.")
        : Help.of(Topic.DATA, "V", "A package's variables")
            .form(
                "V [PACKAGE [NAMES]]",
                "Dump a package's variables. NAMES are names, `~PATTERN` for those that match, or `!PATTERN` for those that do not.");
  }

  @Override
  public Takes takes() {
    return current ? Takes.PERL : Takes.PACKAGE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    String[] words =
        (current || arguments.isEmpty() ? context.packageName() + " " + arguments : arguments + " ")
            .split("\\s", 2);
    Predicate<String> wanted = NameFilter.of(words[1]);
    String packageName = words[0].replaceFirst("::$", "");
    List<Symbol> all = context.state().symbols(packageName.isEmpty() ? "main" : packageName);
    if (all.isEmpty()) {
      throw mistake("Package " + packageName + " has no symbols.");
    }
    List<Symbol> symbols =
        all.stream()
            .filter(
                symbol ->
                    !symbol.name().endsWith("::")
                        && !symbol.name().startsWith("_<")
                        && wanted.test(symbol.name()))
            .toList();
    Dump dump =
        Dump.ofVariables(context, symbols.stream().flatMap(PackageCommand::filled).toList());
    for (Symbol symbol : symbols) {
      filled(symbol).forEach(dump::variable);
      if (symbol.descriptor() != null) {
        dump.handle(symbol.name(), symbol.descriptor());
      }
    }
    dump.finish();
  }

  private static Stream<Variable> filled(Symbol symbol) {
    return symbol.variables().stream()
        .filter(variable -> !variable.name().startsWith("&") && Dump.isFilled(variable.value()));
  }
}
