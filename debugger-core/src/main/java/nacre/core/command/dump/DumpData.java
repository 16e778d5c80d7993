package nacre.core.command.dump;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.command.CommandContext;
import nacre.core.command.Option;
import nacre.core.command.Options;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** The part of the program's data that one dump may show. */
final class DumpData {
  /** Deeper than this, the indentation alone would fill the screen many times over. */
  static final int MOST_LEVELS = 500;

  private final Map<Long, Contents> contents;
  private final boolean asked;

  DumpData(CommandContext context, List<Value> roots, int levels) {
    this(
        context,
        levels,
        roots.stream()
            .flatMap(value -> Stream.ofNullable(value.target()))
            .map(Referent::id)
            .distinct()
            .toList());
  }

  DumpData(CommandContext context, int levels, List<Long> ids) {
    Options options = context.options();
    int limit = options.number(Option.DUMP_LIMIT);
    int most = limit == 0 ? Integer.MAX_VALUE : limit;
    int arrays = options.number(Option.ARRAY_DEPTH);
    int hashes = options.number(Option.HASH_DEPTH);
    // A glob has up to four slots, whatever the limits on arrays and hashes are.
    int each = arrays > 0 && hashes > 0 ? Math.max(4, Math.max(arrays, hashes)) : most;
    Limits limits = new Limits(Math.min(levels, MOST_LEVELS), each, most, most, false);
    asked = !ids.isEmpty() && levels > 0;
    contents = asked ? context.state().explore(ids, limits) : Map.of();
  }

  /** False when nothing was to be loaded, so that nothing counts as left out. */
  boolean wasAsked() {
    return asked;
  }

  /** The value of a scalar variable whose address was one of the roots. */
  Optional<Value> scalarAt(long address) {
    return Stream.ofNullable(contents.get(address))
        .flatMap(scalar -> scalar.slots().stream())
        .map(Slot::value)
        .findFirst();
  }

  Optional<Contents> of(Referent referent) {
    return Optional.ofNullable(contents.get(referent.id()));
  }
}
