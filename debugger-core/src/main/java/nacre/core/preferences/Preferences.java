package nacre.core.preferences;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** The stored settings of a user and of each program. Any thread may call it; it uses the disk. */
public final class Preferences {
  private final Path folder;
  private final Consumer<String> problems;
  private final JsonFile<UserPreferences> user;
  private final Map<Path, JsonFile<ProgramProfile>> programs = new ConcurrentHashMap<>();

  /** Settings in a folder. A file that cannot be used is reported to {@code problems}, once. */
  public Preferences(Path folder, Consumer<String> problems) {
    this.folder = folder;
    this.problems = problems;
    this.user =
        new JsonFile<>(
            folder.resolve("window.json"),
            UserPreferences.class,
            UserPreferences.DEFAULT,
            List.of(WindowFileVersion1::upgrade),
            problems);
  }

  /** Does now what would otherwise delay the first use. It touches no file. */
  public static void prepare() {
    JsonFile.warmUp(UserPreferences.DEFAULT);
    JsonFile.warmUp(ProgramProfile.DEFAULT);
  }

  public UserPreferences user() {
    return user.read();
  }

  public void updateUser(UnaryOperator<UserPreferences> change) {
    user.update(change);
  }

  /** The profile of the program at a real path. */
  public ProgramProfile profile(Path program) {
    return fileOf(program).read();
  }

  public void updateProfile(Path program, UnaryOperator<ProgramProfile> change) {
    fileOf(program).update(change);
  }

  private JsonFile<ProgramProfile> fileOf(Path program) {
    return programs.computeIfAbsent(
        program,
        path ->
            new JsonFile<>(
                folder.resolve("programs").resolve(nameOf(path)),
                ProgramProfile.class,
                ProgramProfile.defaultFor(path),
                List.of(json -> ProgramFileVersion1.upgrade(json, path)),
                problems));
  }

  private static String nameOf(Path program) {
    String base = String.valueOf(program.getFileName()).replaceAll("[^\\w.-]", "_");
    UUID path = UUID.nameUUIDFromBytes(program.toString().getBytes(UTF_8));
    return base.substring(0, Math.min(base.length(), 60)) + "-" + path + ".json";
  }
}
