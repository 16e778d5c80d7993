package nacre.cli;

import java.util.Objects;

/** Ends option parsing with the text that {@code --help} or {@code --version} asks for. */
final class HelpRequested extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private static final String OPTIONS =
      """

      Options end at PROGRAM; all that follows is the program's. PROGRAM is a file, a name
      on PATH, or - for standard input.
        --perl PATH          the interpreter; by default, perl on PATH
        -I DIR, -MMODULE     as for perl, and so are its other switches: -lane, -0777, -i.bak
        -e CODE, -E CODE     debug CODE in place of a PROGRAM; may be repeated
        --commands FILE      take commands from FILE; in the terminal its end means q
        --log FILE           write the debugger's own output to FILE
        --record FILE        record every statement of your own code, for back, open and export
        --record-env         put %ENV in the recording too
        --stop-at-compile    stop before use and BEGIN run
        --track-objects      record each bless; on in the window, off in the terminal
        --no-track-objects
        --trace-link FILE    write the messages between Nacre and perl to FILE
        --help, --version

      Options of listen:
        --port N             the port; by default 7427, or any that is free
        --host ADDRESS       the address to listen on; by default 127.0.0.1
        --agent DIR          write the agent to DIR, for another user or machine
        --map THERE=HERE     the program's folder THERE is the local folder HERE
        --wait               print settings that make a program wait for Nacre
        --gui                listen in the window

      Options of open:
        --term               show it in the terminal, and not in the window

      At the prompt, h lists the commands.
      """;

  private HelpRequested(String text) {
    super(text);
  }

  static HelpRequested help() {
    StringBuilder text =
        new StringBuilder("Nacre is a step debugger and object inspector for Perl.\n\nUsage:\n");
    for (Subcommand subcommand : Subcommand.values()) {
      text.append("  nacre ")
          .append(subcommand.usage)
          .append("\n      ")
          .append(subcommand.purpose)
          .append('\n');
    }
    return new HelpRequested(text + OPTIONS);
  }

  static HelpRequested version() {
    String version = HelpRequested.class.getPackage().getImplementationVersion();
    return new HelpRequested("nacre " + Objects.requireNonNullElse(version, "(unpackaged)") + "\n");
  }
}
