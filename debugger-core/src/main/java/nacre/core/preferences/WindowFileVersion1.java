package nacre.core.preferences;

import static nacre.core.preferences.PaneTree.column;
import static nacre.core.preferences.PaneTree.group;
import static nacre.core.preferences.PaneTree.row;

import com.google.gson.Gson;
import com.google.gson.JsonObject;

/** Version 1 of {@code window.json}, whose panes had fixed places and could only be resized. */
final class WindowFileVersion1 {
  private static final Gson GSON = new Gson();

  private WindowFileVersion1() {}

  /** Turns such a file into one of version 2. */
  static void upgrade(JsonObject file) {
    if (file.get("layout") instanceof JsonObject layout) {
      JsonObject shares =
          layout.remove("shares") instanceof JsonObject kept ? kept : new JsonObject();
      layout.add("panes", GSON.toJsonTree(panes(shares)));
    }
  }

  private static PaneTree panes(JsonObject shares) {
    return column(
        100,
        row(
            share(shares, "UPPER", 60),
            group(share(shares, "CENTRE", 54), "source"),
            group(share(shares, "SIDE", 46), "graph", "class")),
        row(
            share(shares, "LOWER", 40),
            group(share(shares, "FRAMES", 22), "stack", "breakpoints"),
            group(share(shares, "VALUES", 28), "lexicals", "watches"),
            group(share(shares, "PACKAGES", 21), "symbols", "objects"),
            group(share(shares, "TEXT", 29), "console", "output", "inspector")));
  }

  private static double share(JsonObject shares, String area, double usual) {
    return shares.has(area) ? Math.max(1, shares.get(area).getAsDouble()) : usual;
  }
}
