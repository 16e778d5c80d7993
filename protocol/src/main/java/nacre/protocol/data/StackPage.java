package nacre.protocol.data;

import java.util.List;

/** A run of frames, and whether more lie beyond it. */
public record StackPage(List<Frame> frames, boolean more) {
  public StackPage {
    frames = List.copyOf(frames);
  }
}
