package nacre.gui.graph;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import javafx.animation.FadeTransition;
import javafx.animation.ParallelTransition;
import javafx.animation.TranslateTransition;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.util.Duration;

/** Carries cards from their old places to their new ones, so that the eye can follow them. */
final class CardAnimation {
  private static final Duration LENGTH = Duration.millis(180);

  /** With diagrams closer together than this, as under a held key, the arrows would never show. */
  private static final long LEAST_GAP = TimeUnit.MILLISECONDS.toNanos(300);

  private final Node arrows;
  private final ParallelTransition motion = new ParallelTransition();
  private Map<? extends Node, Point2D> moving = Map.of();
  private long latest = System.nanoTime() - LEAST_GAP;

  CardAnimation(Node arrows) {
    this.arrows = arrows;
  }

  /** Ends any earlier glide, and starts each card from an offset to its place. */
  void from(Map<? extends Node, Point2D> offsets) {
    finish();
    long now = System.nanoTime();
    boolean hurried = now - latest < LEAST_GAP;
    latest = now;
    if (hurried || offsets.isEmpty()) {
      return;
    }
    moving = offsets;
    offsets.forEach(
        (card, offset) -> {
          card.setTranslateX(offset.getX());
          card.setTranslateY(offset.getY());
          TranslateTransition move = new TranslateTransition(LENGTH, card);
          move.setToX(0);
          move.setToY(0);
          motion.getChildren().add(move);
        });
    arrows.setOpacity(0);
    FadeTransition fade = new FadeTransition(LENGTH.divide(2), arrows);
    fade.setDelay(LENGTH.divide(2));
    fade.setToValue(1);
    motion.getChildren().add(fade);
    motion.playFromStart();
  }

  private void finish() {
    motion.stop();
    motion.getChildren().clear();
    for (Node card : moving.keySet()) {
      card.setTranslateX(0);
      card.setTranslateY(0);
    }
    moving = Map.of();
    arrows.setOpacity(1);
  }
}
