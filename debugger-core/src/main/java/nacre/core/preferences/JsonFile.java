package nacre.core.preferences;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import nacre.core.files.AtomicFile;
import nacre.core.files.Encoding;
import nacre.core.files.FileProblem;

/**
 * One stored record, as JSON with a format version. A file that cannot be understood is never
 * written over: a damaged one is set aside, and one from a later Nacre is left as it is.
 */
final class JsonFile<T> {

  private static final int MOST_BYTES = 8 << 20;
  private static final Gson GSON =
      new GsonBuilder()
          .setPrettyPrinting()
          .disableHtmlEscaping()
          .setStrictness(Strictness.STRICT)
          .create();

  private final Path file;
  private final Class<T> type;
  private final List<Consumer<JsonObject>> upgrades;
  private final Consumer<String> problems;
  private T latest;
  private boolean usable = true;

  /**
   * @param upgrades each turns a file into one of the next version, starting from version 1
   */
  JsonFile(
      Path file,
      Class<T> type,
      T initial,
      List<Consumer<JsonObject>> upgrades,
      Consumer<String> problems) {
    this.upgrades = upgrades;
    this.file = file;
    this.type = type;
    this.latest = initial;
    this.problems = problems;
  }

  /** Writes, reads and compares a value in memory, each of which is slow the first time. */
  static boolean warmUp(Object value) {
    return value.equals(GSON.fromJson(GSON.toJson(value), value.getClass()));
  }

  synchronized T read() {
    if (usable && Files.exists(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        parse(in.readNBytes(MOST_BYTES));
      } catch (IOException e) {
        giveUp("cannot be read (" + FileProblem.of(e) + ")");
      }
    }
    return latest;
  }

  /** Reads the file afresh first, since another Nacre may have changed some other part of it. */
  synchronized void update(UnaryOperator<T> change) {
    T before = read();
    latest = change.apply(before);
    if (usable && !latest.equals(before)) {
      JsonObject json = new JsonObject();
      json.addProperty("version", version());
      GSON.toJsonTree(latest).getAsJsonObject().asMap().forEach(json::add);
      try {
        Files.createDirectories(file.toAbsolutePath().getParent());
        AtomicFile.write(file, (GSON.toJson(json) + "\n").getBytes(UTF_8));
      } catch (IOException e) {
        giveUp("cannot be written (" + FileProblem.of(e) + ")");
      }
    }
  }

  private int version() {
    return upgrades.size() + 1;
  }

  private void parse(byte[] bytes) {
    try {
      JsonObject json = GSON.fromJson(Encoding.textOf(bytes), JsonObject.class);
      int found = json.get("version").getAsInt();
      if (found > version()) {
        giveUp("is from a later version of Nacre");
      } else {
        upgrades
            .subList(Math.max(1, found) - 1, upgrades.size())
            .forEach(upgrade -> upgrade.accept(json));
        latest = GSON.fromJson(json, type);
      }
    } catch (RuntimeException | StackOverflowError damage) {
      setAside();
    }
  }

  private void setAside() {
    Path aside = file.resolveSibling(file.getFileName() + ".damaged");
    for (int i = 2; Files.exists(aside); i++) {
      aside = file.resolveSibling(file.getFileName() + ".damaged-" + i);
    }
    try {
      Files.move(file, aside);
      problems.accept("A settings file was damaged, and has been set aside as " + aside + ".");
    } catch (IOException e) {
      giveUp("is damaged, and cannot be set aside (" + FileProblem.of(e) + ")");
    }
  }

  private void giveUp(String why) {
    usable = false;
    problems.accept("The settings file " + file + " " + why + ", so changes will not be kept.");
  }
}
