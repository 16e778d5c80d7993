package nacre.cli.dap;

import java.util.Map;
import java.util.Optional;
import nacre.core.attach.RunningProcess;
import nacre.core.launch.ListenConfig;
import nacre.core.live.ListeningSession;
import nacre.core.live.ProcessSession;
import nacre.core.session.Session;

/**
 * Makes a session of an attach request: with the running perl that it names, or else one that
 * listens for perls that someone else starts.
 */
final class AttachRequest {
  private static final int LAST_PORT = 65_535;

  private AttachRequest() {}

  static Session session(Configuration given, Client client) {
    Optional<String> process = given.text("processId").or(() -> given.text("pid"));
    if (process.isPresent()) {
      return new ProcessSession(RunningProcess.parseId(process.get().strip()), given.settings());
    }
    ListenConfig listening =
        ListenConfig.DEFAULT
            .onHost(given.text("host").orElse(ListenConfig.DEFAULT.host()))
            .onPort(given.text("port").map(AttachRequest::port).orElse(null))
            .withAgent(given.text("agent").map(client::pathIn).orElse(null))
            .waiting(given.flag("wait", false));
    for (Map.Entry<String, Optional<String>> folder : given.table("pathMappings").entrySet()) {
      String local =
          folder
              .getValue()
              .orElseThrow(() -> Configuration.wrong("pathMappings", "an object of strings"));
      listening = listening.mapping(folder.getKey(), client.pathIn(local));
    }
    return new ListeningSession(listening, given.settings());
  }

  private static int port(String text) {
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > LAST_PORT) {
      throw Configuration.wrong("port", "a number from 0 to " + LAST_PORT);
    }
    return Integer.parseInt(text);
  }
}
