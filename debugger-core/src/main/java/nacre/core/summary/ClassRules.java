package nacre.core.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import nacre.core.files.AtomicFile;
import nacre.core.files.Encoding;
import nacre.core.files.FileProblem;
import nacre.core.system.UserFolders;
import nacre.protocol.data.DebugException;

/**
 * The user's rules for classes, as they were in {@code summaries.json} at one moment. People edit
 * that file, so one that cannot be understood is left as it is.
 *
 * @param problem a sentence about why the file could not be used
 */
public record ClassRules(Map<String, ClassRule> byClass, Optional<String> problem) {
  public static final ClassRules NONE = new ClassRules(Map.of(), Optional.empty());

  private static final int VERSION = 1;
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();

  public ClassRules {
    byClass = Map.copyOf(byClass);
  }

  /** The file in a folder of settings. */
  public static Path fileIn(Path folder) {
    return folder.resolve("summaries.json");
  }

  /** Those in the user's own folder of settings. */
  public static ClassRules read() {
    return read(fileIn(UserFolders.config()));
  }

  public static ClassRules read(Path file) {
    try {
      return Files.exists(file) ? new ClassRules(rulesIn(parse(file)), Optional.empty()) : NONE;
    } catch (IOException e) {
      return unusable(file, FileProblem.of(e));
    } catch (JsonParseException e) {
      return unusable(
          file,
          String.valueOf(requireNonNullElse(e.getCause(), e).getMessage())
              .lines()
              .findFirst()
              .orElse(""));
    }
  }

  /** Changes one class's rule, and keeps all else in the file. It fails if that cannot be read. */
  public static synchronized void update(Path file, String className, ClassRule rule) {
    ClassRules now = read(file);
    if (now.problem.isPresent()) {
      throw new DebugException(DebugException.Code.INVALID, now.problem.get());
    }

    try {
      JsonObject json = Files.exists(file) ? parse(file) : new JsonObject();
      json.addProperty("version", VERSION);
      JsonObject classes = requireNonNullElseGet(json.getAsJsonObject("classes"), JsonObject::new);
      json.add("classes", classes);
      if (rule.equals(ClassRule.NONE)) {
        classes.remove(className);
      } else {
        classes.add(className, GSON.toJsonTree(rule));
      }
      Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
      AtomicFile.write(file, (GSON.toJson(json) + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw new DebugException(
          DebugException.Code.INVALID, "Cannot write " + file + ": " + FileProblem.of(e) + ".", e);
    }
  }

  /** The rule for just this class. */
  public ClassRule of(String className) {
    return byClass.getOrDefault(className, ClassRule.NONE);
  }

  /** These, but with another rule for one class. */
  public ClassRules with(String className, ClassRule rule) {
    Map<String, ClassRule> changed = new HashMap<>(byClass);
    changed.put(className, rule);
    return new ClassRules(changed, problem);
  }

  private static JsonObject parse(Path file) throws IOException {
    JsonElement json = JsonParser.parseString(Encoding.textOf(Files.readAllBytes(file)));
    if (json.isJsonNull()) {
      return new JsonObject();
    }
    require(
        json instanceof JsonObject all
            && all.get("version") instanceof JsonPrimitive version
            && version.isNumber(),
        "it must be an object with \"version\": " + VERSION);
    require(
        json.getAsJsonObject().get("version").getAsDouble() <= VERSION,
        "it is from a later version of Nacre");
    return json.getAsJsonObject();
  }

  private static Map<String, ClassRule> rulesIn(JsonObject json) {
    JsonElement classes = requireNonNullElseGet(json.get("classes"), JsonObject::new);
    require(classes.isJsonObject(), "\"classes\" must be an object");
    Map<String, ClassRule> rules = new HashMap<>();
    classes
        .getAsJsonObject()
        .asMap()
        .forEach(
            (name, entry) -> {
              require(entry.isJsonObject(), "the rule for " + name + " must be an object");
              for (String key : entry.getAsJsonObject().keySet()) {
                require(
                    key.matches("template|perl|graph"),
                    "the rule for "
                        + name
                        + " has \""
                        + key
                        + "\", which is not template, perl or graph");
              }
              ClassRule rule = GSON.fromJson(entry, ClassRule.class);
              require(
                  rule.graph() != null || !entry.getAsJsonObject().has("graph"),
                  "the graph of " + name + " must be open, leaf or hidden");
              require(
                  rule.template() == null || rule.perl() == null,
                  "the rule for " + name + " has both a template and Perl");
              rules.put(name, rule);
            });
    return rules;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new JsonParseException(otherwise);
    }
  }

  private static ClassRules unusable(Path file, String why) {
    return new ClassRules(
        Map.of(), Optional.of("The summaries in " + file + " are not used: " + why + "."));
  }
}
