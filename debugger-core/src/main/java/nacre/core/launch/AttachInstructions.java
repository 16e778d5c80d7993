package nacre.core.launch;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.system.Windows;

/**
 * What to give a perl so that it comes to a listening Nacre. None of it is secret.
 *
 * @param host the address that Nacre listens on
 * @param agent the folder with the agent and the secret
 * @param waits whether a program is to wait until Nacre listens
 * @param lasting whether the secret in that folder lasts, so that the folder can be copied
 */
public record AttachInstructions(
    String host, int port, Path agent, boolean waits, boolean lasting) {
  private static final Pattern PLAIN = Pattern.compile("[\\w/.,:+@= -]*");
  private static final String LOOPBACK = "127.0.0.1";
  private static final String EVERYWHERE = "0.0.0.0";

  /** The settings for one way of starting perl as they are typed there, and examples of use. */
  public record Recipe(String purpose, List<String> settings, List<String> examples) {
    Recipe(String purpose, List<String> settings) {
      this(purpose, settings, List.of());
    }

    public List<String> lines() {
      return Stream.concat(settings.stream(), examples.stream()).toList();
    }
  }

  /** The variables with which every perl that is started comes to Nacre. */
  public Map<String, String> environment() {
    return Map.of("PERL5DB", loader(), "PERL5OPT", "-d");
  }

  /** The value of {@code PERL5DB}, which perl compiles when it is given {@code -d}. */
  public String loader() {
    String module = agent.resolve("Devel/Nacre.pm").toString().replace(File.separatorChar, '/');
    return "BEGIN { require "
        + (PLAIN.matcher(module).matches() ? "q(" + module + ")" : PerlCommand.bytes(module))
        + "; Devel::Nacre->import(qw("
        + String.join(" ", options())
        + ")) }";
  }

  public List<Recipe> recipes() {
    if (Windows.IS_HOST) {
      return windowsRecipes();
    }
    String assignment = "PERL5DB='" + loader().replace("'", "'\\''") + "'";
    return List.of(
        new Recipe(
            "In a shell, this and then one of the commands",
            List.of("export " + assignment),
            List.of(
                "perl -d PROGRAM", "HARNESS_PERL_SWITCHES=-d prove -l t", "PERL5OPT=-d COMMAND")),
        new Recipe(
            "In a crontab, or the environment of a service or container",
            List.of(assignment, "PERL5OPT=-d")),
        new Recipe(
            "For CGI under Apache",
            List.of("SetEnv PERL5DB " + quoted(loader()), "SetEnv PERL5OPT -d")),
        new Recipe(
            "For mod_perl",
            List.of(
                "PerlSwitches "
                    + quoted("-I" + agent)
                    + " -MDevel::Nacre=served,1,"
                    + String.join(",", options()),
                "PerlPostReadRequestHandler Devel::Nacre::enter",
                "PerlCleanupHandler Devel::Nacre::leave")));
  }

  /** What the user should know of who can connect. */
  public String advice() {
    String who =
        lasting
            ? "The program's user must be able to read " + agent + " and the secret in it."
            : "For another user or machine, write the agent to a folder of its own (--agent DIR).";
    return host.equals(EVERYWHERE)
        ? who + " From another machine, add host and this machine's address after the port."
        : who;
  }

  /** Where Nacre listens, and every recipe. */
  public String text() {
    StringBuilder text = new StringBuilder("Listening on " + host + ":" + port + ".\n");
    for (Recipe recipe : recipes()) {
      text.append('\n').append(recipe.purpose()).append(":\n");
      recipe.lines().forEach(line -> text.append("  ").append(line).append('\n'));
    }
    return text + "\n" + advice() + "\n";
  }

  private List<Recipe> windowsRecipes() {
    List<String> examples = List.of("perl -d PROGRAM");
    return List.of(
        new Recipe(
            "At the command prompt, this and then the command",
            List.of("set \"PERL5DB=" + loader() + "\""),
            examples),
        new Recipe(
            "In PowerShell",
            List.of("$env:PERL5DB = '" + loader().replace("'", "''") + "'"),
            examples),
        new Recipe(
            "In the environment of a service", List.of("PERL5DB=" + loader(), "PERL5OPT=-d")));
  }

  private List<String> options() {
    List<String> words = new ArrayList<>(List.of("port", String.valueOf(port)));
    if (!host.equals(LOOPBACK) && !host.equals(EVERYWHERE)) {
      words.addAll(List.of("host", host));
    }
    if (waits) {
      words.addAll(List.of("wait", "1"));
    }
    return words;
  }

  /** As Apache reads an argument. */
  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
