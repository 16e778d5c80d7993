package nacre.cli.terminal;

import java.util.List;
import java.util.Map;
import nacre.core.commandline.CommandLine;
import nacre.core.commandline.Completion;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.CompletionMatcher;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.impl.CompletionMatcherImpl;

/**
 * Gives JLine the command line's completions. A line is Perl, so nothing in it is shell quoting.
 */
final class Completions implements Parser, Completer {
  private final CommandLine commandLine;

  private record Line(String line, int cursor, Completion completion)
      implements CompletingParsedLine {
    @Override
    public String word() {
      return line.substring(completion.start(), cursor);
    }

    @Override
    public int wordCursor() {
      return word().length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word());
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return wordCursor();
    }

    @Override
    public int rawWordLength() {
      return wordCursor();
    }
  }

  Completions(CommandLine commandLine) {
    this.commandLine = commandLine;
  }

  /** Accepts every candidate: they fit already, and a hash key may gain a quote at its start. */
  CompletionMatcher matcher() {
    return new CompletionMatcherImpl() {
      @Override
      protected void defaultMatchers(
          Map<LineReader.Option, Boolean> options,
          boolean prefix,
          CompletingParsedLine line,
          boolean ignoreCase,
          int errors,
          String group) {
        matchers = List.of(simpleMatcher(candidate -> true));
        exact = candidate -> false;
      }
    };
  }

  @Override
  public ParsedLine parse(String line, int cursor, ParseContext purpose) {
    return new Line(
        line,
        cursor,
        purpose == ParseContext.COMPLETE
            ? commandLine.complete(line, cursor)
            : new Completion(cursor, List.of()));
  }

  @Override
  public boolean isEscapeChar(char c) {
    return false;
  }

  @Override
  public void complete(LineReader reader, ParsedLine parsed, List<Candidate> candidates) {
    if (parsed instanceof Line line) {
      for (String text : line.completion().candidates()) {
        boolean isCommand = line.completion().start() == 0 && text.matches("[a-z]+");
        candidates.add(new Candidate(text, text, null, null, null, null, isCommand));
      }
    }
  }
}
