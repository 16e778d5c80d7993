package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The latest layouts of parts. Most parts are the same from one step to the next. */
final class BlockCache {
  private static final int MOST = 500;

  private record Key(List<String> cards, List<CardShape> shapes, List<Edge> links) {}

  private final Map<Key, Block> blocks = new HashMap<>();

  Block get(ObjectGraph part, Map<String, CardShape> shapes, Supplier<Block> layOut) {
    if (blocks.size() > MOST) {
      blocks.clear();
    }
    List<String> cards = part.cards().stream().map(Card::key).toList();
    Key key = new Key(cards, cards.stream().map(shapes::get).toList(), part.links());
    Block known = blocks.computeIfAbsent(key, unused -> layOut.get());
    List<Diagram.Box> boxes = new ArrayList<>();
    for (Diagram.Box box : known.boxes()) {
      boxes.add(new Diagram.Box(part.cards().get(boxes.size()), box.x(), box.y(), box.shape()));
    }
    return new Block(boxes, known.routes(), known.width(), known.height());
  }
}
