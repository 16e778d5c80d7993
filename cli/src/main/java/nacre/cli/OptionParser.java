package nacre.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import nacre.core.launch.Launch;
import nacre.core.launch.PerlSwitches;
import nacre.protocol.data.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Reads options as perl does: they end at the program, and letters bundle and take their value
 * attached. A general library would cost more time than the rest of the start.
 */
final class OptionParser {
  private final Deque<String> words;
  private final List<String> perlSwitches = new ArrayList<>();
  private final Map<Setting, Boolean> settings = new EnumMap<>(Setting.class);
  private String perl = "perl";
  private @Nullable Path commands;
  private @Nullable Path log;
  private @Nullable Path record;
  private @Nullable Path trace;
  private boolean inline;

  OptionParser(List<String> arguments) {
    words = new ArrayDeque<>(arguments);
  }

  Invocation parse() {
    boolean ended = false;
    while (!ended && !words.isEmpty() && words.getFirst().matches("(?s)-.+")) {
      String word = words.removeFirst();
      if (word.startsWith("--") && word.length() > 2) {
        longOption(word);
      } else {
        List<String> cluster = PerlSwitches.split(word);
        ended = cluster.remove("--");
        cluster.forEach(this::perlSwitch);
      }
    }
    if (!inline && words.isEmpty()) {
      return new Invocation(null, settings, commands, log, record, trace);
    }
    String program = inline ? null : words.removeFirst();
    Path here = Path.of("").toAbsolutePath();
    Launch launch =
        new Launch(
            perl,
            perlSwitches,
            program,
            List.copyOf(words),
            here,
            Map.of(),
            Launch.Streams.CAPTURED,
            RawArguments.starterFor(List.copyOf(words)));
    return new Invocation(launch, settings, commands, log, record, trace);
  }

  /** The interpreter, from a command line that may name nothing else. */
  String perlAlone() {
    if (parse().launch() != null || !perlSwitches.isEmpty()) {
      throw new UsageException("Only --perl PATH can follow that.");
    }
    return perl;
  }

  private void longOption(String word) {
    int equals = word.indexOf('=');
    String name = equals < 0 ? word : word.substring(0, equals);
    String attached = equals < 0 ? null : word.substring(equals + 1);
    switch (name) {
      case "--perl" -> perl = value(name, attached);
      case "--commands" -> commands = path(value(name, attached));
      case "--log" -> log = path(value(name, attached));
      case "--trace-link" -> trace = path(value(name, attached));
      case "--record" -> record = path(value(name, attached));
      default -> flag(word);
    }
  }

  private void flag(String word) {
    switch (word) {
      case "--track-objects" -> settings.put(Setting.TRACK_OBJECTS, true);
      case "--no-track-objects" -> settings.put(Setting.TRACK_OBJECTS, false);
      case "--stop-at-compile" -> settings.put(Setting.STOP_AT_COMPILE, true);
      case "--record-env" -> settings.put(Setting.RECORD_ENVIRONMENT, true);
      case "--help" -> throw HelpRequested.help();
      case "--version" -> throw HelpRequested.version();
      default -> throw new UsageException("Unknown option " + word + ".");
    }
  }

  private void perlSwitch(String single) {
    String name = single.substring(0, 2);
    String attached = single.length() > 2 ? single.substring(2) : null;
    if (!PerlSwitches.isKnown(single)) {
      throw new UsageException("Unknown option " + single + ".");
    }
    switch (single.charAt(1)) {
      case 'I', 'M', 'm' -> perlSwitches.add(name + value(name, attached));
      case 'e', 'E' -> {
        inline = true;
        perlSwitches.add(name);
        perlSwitches.add(
            attached == null && !words.isEmpty() ? words.removeFirst() : value(name, attached));
      }
      case 'd' -> {
        // A plain -d asks for what is happening anyway.
        if (!single.matches("-dt?")) {
          throw new UsageException(single + " names another debugger, and perl can have only one.");
        }
      }
      case 'u' ->
          throw new UsageException(
              "-u dumps core in place of running the program, which leaves nothing to debug.");
      case 'v', 'V' ->
          throw new UsageException(
              single
                  + " runs no program. 'perl "
                  + single
                  + "' describes perl, and 'nacre --version' Nacre.");
      case 'h', '?' -> throw HelpRequested.help();
      default -> perlSwitches.add(single);
    }
  }

  private String value(String name, @Nullable String attached) {
    String value = attached == null ? words.pollFirst() : attached;
    if (value == null || value.isEmpty()) {
      throw new UsageException("The option " + name + " needs a value.");
    }
    return value;
  }

  static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new UsageException("'" + name + "' cannot be the name of a file.");
    }
  }
}
