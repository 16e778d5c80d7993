package nacre.core.command.data;

import java.util.List;
import java.util.Locale;
import nacre.core.command.CommandContext;
import nacre.core.command.dump.Dump;
import nacre.core.session.Stop;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.protocol.data.Call;
import nacre.protocol.data.Context;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Value;

/** What a sub gave back. */
public final class Returns {
  private static final int MOST_PREVIEWED = 5;

  private Returns() {}

  /** At a stop, where the values can be read in full. */
  public static void show(CommandContext context, Returned returned) {
    List<Value> values = returned.values();
    Dump dump = Dump.of(context, values, Dump.usualDepth(context.options()));
    write(dump, "", returned.sub(), returned.context(), values);
  }

  /** The same on one line, however much there is. */
  public static void preview(CommandContext context, Stop stop, Returned returned) {
    List<Value> values = returned.values();
    String text =
        String.join(", ", Previews.at(stop).brief(values.stream().limit(MOST_PREVIEWED).toList()));
    String shown =
        switch (returned.context()) {
          case LIST -> ": (" + text + (values.size() > MOST_PREVIEWED ? ", …)" : ")");
          default -> values.isEmpty() ? "" : ": " + text;
        };
    context.println(PerlText.printable(heading(returned.sub(), returned.context())) + shown);
  }

  /** While the program runs on, so that references cannot be followed. */
  static void outline(CommandContext context, String indent, Call call) {
    write(Dump.of(context, List.of(), 1), indent, call.sub(), call.context(), call.values());
  }

  private static void write(
      Dump dump, String indent, String sub, Context wanted, List<Value> values) {
    String heading = indent + heading(sub, wanted);
    if (wanted == Context.LIST) {
      dump.text(heading + ":\n");
      dump.list(values);
    } else if (wanted == Context.SCALAR && !values.isEmpty()) {
      dump.text(heading + ": ");
      dump.returned(values.get(0));
    } else {
      dump.text(heading + "\n");
    }
    dump.finish();
  }

  private static String heading(String sub, Context wanted) {
    return wanted.name().toLowerCase(Locale.ROOT) + " context return from " + sub;
  }
}
