package nacre.cli.dap;

import java.util.Map;
import java.util.Optional;
import nacre.core.launch.Listening;
import nacre.core.session.Session;

/** Makes a session of an attach request: one that listens for perls that someone else starts. */
final class Attaching {
  private static final int LAST_PORT = 65_535;

  private Attaching() {}

  static Session session(Configuration given, Editor editor) {
    Listening listening =
        Listening.DEFAULT
            .onHost(given.text("host").orElse(Listening.DEFAULT.host()))
            .onPort(given.text("port").map(Attaching::port).orElse(null))
            .withAgent(given.text("agent").map(editor::pathIn).orElse(null))
            .waiting(given.flag("wait", false));
    for (Map.Entry<String, Optional<String>> folder : given.table("pathMappings").entrySet()) {
      String local =
          folder
              .getValue()
              .orElseThrow(() -> Configuration.wrong("pathMappings", "an object of strings"));
      listening = listening.mapping(folder.getKey(), editor.pathIn(local));
    }
    return Session.listening(listening, given.settings());
  }

  private static int port(String text) {
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > LAST_PORT) {
      throw Configuration.wrong("port", "a number from 0 to " + LAST_PORT);
    }
    return Integer.parseInt(text);
  }
}
