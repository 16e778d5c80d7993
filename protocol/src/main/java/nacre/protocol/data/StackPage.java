package nacre.protocol.data;

import java.util.List;

/**
 * A run of frames, and whether more lie beyond it.
 *
 * @param asyncStacks on the last page: what scheduled the running callback, what scheduled that,
 *     and so on
 */
public record StackPage(List<Frame> frames, boolean more, List<AsyncStack> asyncStacks) {
  public StackPage {
    frames = List.copyOf(frames);
    asyncStacks = List.copyOf(asyncStacks);
  }

  public StackPage(List<Frame> frames, boolean more) {
    this(frames, more, List.of());
  }
}
