package nacre.core.presentation;

import static java.util.Objects.requireNonNullElse;

import nacre.core.value.PerlText;
import nacre.protocol.data.AsyncStack;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;

/** What a frame is called. Only {@code T} has its own form, which is that of {@code perl -d}. */
public final class FrameName {
  private static final int LONGEST_CODE = 40;

  private FrameName() {}

  /** Such as {@code main program}, {@code Dog::speak} or {@code eval 'use Foo'}. */
  public static String of(Frame frame) {
    String detail = requireNonNullElse(frame.detail(), "").strip();
    return switch (frame.kind()) {
      case MAIN -> "main program";
      case EVAL_BLOCK -> "eval {…}";
      case EVAL_STRING -> "eval '" + PerlText.oneLine(detail, LONGEST_CODE) + "'";
      case REQUIRE -> "require " + detail;
      case FORMAT -> "format " + sub(frame);
      case SUB -> sub(frame);
    };
  }

  /** The same in fewer words, as the title of a card. */
  public static String brief(Frame frame) {
    return switch (frame.kind()) {
      case EVAL_BLOCK, EVAL_STRING -> "eval";
      case FORMAT -> sub(frame);
      default -> of(frame);
    };
  }

  /** As editors are sent it. They have room for the place in an anonymous sub's name. */
  public static String inEditor(Frame frame) {
    Location at = frame.location();
    return switch (frame.kind()) {
      case MAIN -> at.packageName();
      case SUB, FORMAT -> requireNonNullElse(at.sub(), at.packageName());
      case EVAL_BLOCK -> "eval {...}";
      case EVAL_STRING -> "eval '...'";
      case REQUIRE -> of(frame);
    };
  }

  /**
   * The line above the frames that scheduled a callback, such as {@code scheduled with
   * Future::then}.
   */
  public static String heading(AsyncStack stack) {
    String sub = sub(stack.frames().get(0));
    return switch (stack.kind()) {
      case AWAIT -> "resumed after await in " + sub;
      case CALLBACK -> (stack.repeated() ? "last scheduled with " : "scheduled with ") + sub;
    };
  }

  private static String sub(Frame frame) {
    return requireNonNullElse(frame.location().sub(), "sub")
        .replaceFirst("__ANON__\\[.*", "__ANON__");
  }
}
