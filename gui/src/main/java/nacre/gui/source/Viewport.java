package nacre.gui.source;

import javafx.scene.layout.Region;
import org.fxmisc.flowless.Virtualized;
import org.reactfx.Suspendable;
import org.reactfx.value.SuspendableVal;
import org.reactfx.value.SuspendableVar;
import org.reactfx.value.Val;
import org.reactfx.value.Var;

/**
 * Stands between an editor and its scroll bars. They would have the whole text's size worked out
 * again for each line that is laid out.
 */
final class Viewport extends Region implements Virtualized {
  private final CodeEditor editor;
  private final SuspendableVal<Double> width;
  private final SuspendableVal<Double> height;
  private final SuspendableVar<Double> x;
  private final SuspendableVar<Double> y;
  private final Suspendable estimates;

  Viewport(CodeEditor editor) {
    this.editor = editor;
    width = Val.suspendable(editor.totalWidthEstimateProperty());
    height = Val.suspendable(editor.totalHeightEstimateProperty());
    x = Var.suspendable(editor.estimatedScrollXProperty());
    y = Var.suspendable(editor.estimatedScrollYProperty());
    estimates = Suspendable.combine(x, y, width, height);
    getChildren().add(editor);
  }

  /** Changes the editor and lays it out at once, while the other panes are still being read. */
  void change(Runnable change) {
    estimates.suspendWhile(
        () -> {
          change.run();
          if (editor.getHeight() > 0) {
            editor.layout();
            // A new line asks again, once it has been given its width.
            editor.layout();
          }
        });
  }

  @Override
  protected void layoutChildren() {
    editor.resize(getWidth(), getHeight());
  }

  @Override
  public Val<Double> totalWidthEstimateProperty() {
    return width;
  }

  @Override
  public Val<Double> totalHeightEstimateProperty() {
    return height;
  }

  @Override
  public Var<Double> estimatedScrollXProperty() {
    return x;
  }

  @Override
  public Var<Double> estimatedScrollYProperty() {
    return y;
  }

  @Override
  public void scrollXBy(double pixels) {
    editor.scrollXBy(pixels);
  }

  @Override
  public void scrollYBy(double pixels) {
    editor.scrollYBy(pixels);
  }

  @Override
  public void scrollXToPixel(double pixel) {
    editor.scrollXToPixel(pixel);
  }

  @Override
  public void scrollYToPixel(double pixel) {
    editor.scrollYToPixel(pixel);
  }
}
