package nacre.cli;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import nacre.core.launch.ListenConfig;
import nacre.protocol.data.DebugException;

/**
 * What the command line of {@code nacre listen} asks for.
 *
 * @param common the options that it shares with the other subcommands
 */
record ListenOptions(ListenConfig listening, boolean inWindow, Invocation common) {
  static ListenOptions parse(List<String> arguments) {
    Deque<String> words = new ArrayDeque<>(arguments);
    List<String> common = new ArrayList<>();
    ListenConfig listening = ListenConfig.DEFAULT;
    boolean inWindow = false;
    try {
      while (!words.isEmpty()) {
        String word = words.removeFirst();
        String name = word.replaceFirst("(?s)=.*", "");
        switch (name) {
          case "--host" -> listening = listening.onHost(value(word, words));
          case "--port" -> listening = listening.onPort(ListenConfig.parsePort(value(word, words)));
          case "--agent" -> listening = listening.withAgent(Path.of(value(word, words)));
          case "--map" -> listening = listening.mapping(value(word, words));
          case "--record", "--record-env" ->
              throw new UsageException("Only a program that Nacre starts can be recorded.");
          case "--commands", "--log" -> common.addAll(List.of(name, value(word, words)));
          default -> {
            if (word.equals("--wait")) {
              listening = listening.waiting(true);
            } else if (word.equals("--gui")) {
              inWindow = true;
            } else if (name.equals("--perl") || !(word.startsWith("--") || word.equals("-h"))) {
              throw new UsageException(
                  "'nacre listen' starts no perl, so " + word + " has no use.");
            } else {
              common.add(word);
            }
          }
        }
      }
    } catch (DebugException e) {
      throw new UsageException(e.getMessage());
    }
    return new ListenOptions(listening, inWindow, Invocation.parse(common));
  }

  private static String value(String option, Deque<String> rest) {
    String[] parts = option.split("=", 2);
    String value = parts.length == 2 ? parts[1] : rest.pollFirst();
    if (value == null || value.isEmpty()) {
      throw new UsageException("The option " + parts[0] + " needs a value.");
    }
    return value;
  }
}
