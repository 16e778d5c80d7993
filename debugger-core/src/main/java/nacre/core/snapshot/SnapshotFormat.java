package nacre.core.snapshot;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import java.util.List;
import nacre.core.recording.JsonLines;
import nacre.protocol.data.Location;
import nacre.protocol.data.Referent;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.heap.ClassFacts;
import nacre.protocol.heap.Details;
import nacre.protocol.wire.Codec;
import org.jspecify.annotations.Nullable;

/** The lines of a snapshot, which {@code docs/snapshot-format.md} describes. */
final class SnapshotFormat {
  static final String NAME = "nacre-snapshot";
  static final int VERSION = 1;
  static final int LONGEST_LINE = 16 << 20;
  static final JsonLines.Bounds BOUNDS = new JsonLines.Bounds(5_000_000, 130);

  static final Gson GSON =
      Codec.agentsJson().registerTypeAdapterFactory(new WholeRecords()).create();

  private static final long MODULUS = 4_294_967_291L;

  /** The first line, as far as every version has it. */
  record Version(String format, int version) {}

  /**
   * The first line.
   *
   * @param time in seconds since 1970
   */
  record Header(String program, long pid, int thread, String perl, long time) {}

  /** The last line. */
  record End(boolean end, long leftOut, long sum) {}

  /**
   * Where and why the program was.
   *
   * @param deeper whether outer frames were left out
   * @param changed the files of the stack that were written to after the program had started
   */
  record Moment(
      StopInfo.Reason reason,
      Location location,
      String phase,
      @Nullable Value thrown,
      int frames,
      boolean deeper,
      @Nullable List<String> changed) {}

  /**
   * A class.
   *
   * @param order {@code dfs} or {@code c3}, which gives {@code lookup}
   */
  record SavedClass(
      ClassFacts facts,
      List<String> ancestry,
      String order,
      List<String> lookup,
      List<String> operators) {}

  /**
   * A scalar, array, hash, sub or glob.
   *
   * @param saved how many of its {@code total} slots the file has
   * @param slots all of those, when they are few
   * @param pages otherwise, the first slot of each line that has them
   * @param hidden whether it is the environment
   */
  record SavedValue(
      Referent is,
      int references,
      long total,
      int saved,
      @Nullable JsonArray slots,
      @Nullable List<Integer> pages,
      boolean hidden,
      @Nullable String prototype,
      Details.@Nullable Handle handle) {}

  private SnapshotFormat() {}

  /** The checksum of the lines so far, given that of those before this one. */
  static long sum(long before, byte[] line) {
    int words = 0;
    for (int at = 0; at < line.length; at++) {
      words += (line[at] & 0xff) << (24 - 8 * (at & 3));
    }
    return (before * 33 + Integer.toUnsignedLong(words)) % MODULUS;
  }
}
