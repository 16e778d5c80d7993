package nacre.core.preferences;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;

/** Reads a program's settings from before there were catches for escapes and failing tests. */
final class ProgramFileVersion1 {
  private ProgramFileVersion1() {}

  /** Switches those on as for a new program, unless the user has switched exceptions off. */
  static void upgrade(JsonObject json, Path program) {
    if (!(json.get("breakpoints") instanceof JsonArray stored)) {
      return;
    }
    Gson gson = new Gson();
    List<SavedBreakpoint> kept = List.of(gson.fromJson(stored, SavedBreakpoint[].class));
    List<SavedBreakpoint> usual = ProgramProfile.defaultFor(program).breakpoints();
    if (kept.stream().anyMatch(usual::contains)) {
      usual.stream()
          .filter(each -> !kept.contains(each))
          .forEach(each -> stored.add(gson.toJsonTree(each)));
    }
  }
}
