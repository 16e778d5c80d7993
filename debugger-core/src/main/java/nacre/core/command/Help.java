package nacre.core.command;

import java.util.ArrayList;
import java.util.List;

/**
 * What the user is told about a command.
 *
 * @param names the words that run it; the first is the usual one
 * @param summary a few words for the one-screen overview, such as "Step into calls"
 */
public record Help(Topic topic, List<String> names, String summary, List<Form> forms) {
  /** The headings that commands are listed under. */
  public enum Topic {
    CONTROL("Running the program"),
    STOPS("Breakpoints, actions and watches"),
    SOURCE("Reading source"),
    DATA("Data and the stack"),
    OBJECTS("Objects"),
    RECORDING("Recordings"),
    PROMPT("The prompt");

    private final String title;

    Topic(String title) {
      this.title = title;
    }

    public String title() {
      return title;
    }
  }

  /** One way to type a command, such as {@code b LINE [CONDITION]}, and sentences about it. */
  public record Form(String usage, String text) {}

  public Help {
    names = List.copyOf(names);
    forms = List.copyOf(forms);
  }

  /** Help with no forms yet: add each with {@link #form}. */
  public static Help of(Topic topic, String name, String summary) {
    return new Help(topic, List.of(name), summary, List.of());
  }

  public String name() {
    return names.get(0);
  }

  public Help alsoNamed(String name) {
    List<String> more = new ArrayList<>(names);
    more.add(name);
    return new Help(topic, more, summary, forms);
  }

  public Help form(String usage, String text) {
    List<Form> more = new ArrayList<>(forms);
    more.add(new Form(usage, text));
    return new Help(topic, names, summary, more);
  }
}
