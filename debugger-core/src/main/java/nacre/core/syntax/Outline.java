package nacre.core.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The blocks, subs and declarations of Perl source. It tells which variable a name means at a
 * place, so that a value is never shown beside another variable of the same name.
 */
public final class Outline {
  private static final Set<String> DECLARATORS = Keywords.of("my our state field");
  private static final Set<String> COMPOUND =
      Keywords.of("if elsif unless while until for foreach catch given");
  private static final Set<String> TOPICS = Set.of("$_", "$a", "$b");
  private static final Pattern PLAIN = Pattern.compile("(\\$#|[$@%])(\\$*)\\{?([^{}]+)}?");

  /** A named sub, and the offset of its name. */
  public record Sub(String packageName, String name, int offset) {}

  /**
   * A use of a variable.
   *
   * @param name the variable itself: {@code %seen} where the source has {@code $seen{$key}}
   */
  public record Mention(String name, Token token, Block block) {}

  /** A pair of braces, or the whole file. */
  public static final class Block {
    private final @Nullable Block parent;
    private final int start;
    private final boolean sub;
    private int end = Integer.MAX_VALUE;

    /** Where its brace is. What comes before that is the head of a loop, a condition or a sub. */
    private int brace;

    private String packageName;

    private Block(@Nullable Block parent, int start, boolean sub) {
      this.parent = parent;
      this.start = start;
      this.sub = sub;
      this.packageName = parent == null ? "main" : parent.packageName;
    }

    private boolean holds(int offset) {
      return start <= offset && offset < end;
    }
  }

  private record Declaration(int offset, Block block) {}

  private final String text;
  private final List<Token> tokens;
  private final List<Sub> subs = new ArrayList<>();
  private final NavigableMap<Integer, Mention> mentions = new TreeMap<>();
  private final NavigableMap<Integer, Block> blocks = new TreeMap<>();
  private final Map<String, List<Declaration>> declarations = new HashMap<>();
  private final NavigableMap<Integer, String> packages = new TreeMap<>();
  private final Block file = new Block(null, 0, false);

  /** Reads the structure of a text from its tokens. */
  public Outline(String text, List<Token> all) {
    this.text = text;
    this.tokens =
        all.stream()
            .filter(token -> token.kind() != Token.Kind.COMMENT && token.kind() != Token.Kind.POD)
            .toList();
    blocks.put(0, file);
    packages.put(0, file.packageName);
    new Walk().run();
  }

  public List<Sub> subs() {
    return List.copyOf(subs);
  }

  /** The package that the code at an offset is compiled in. */
  public String packageAt(int offset) {
    return Objects.requireNonNull(packages.floorEntry(offset)).getValue();
  }

  /** The variable whose name covers an offset. */
  public Optional<Mention> mentionAt(int offset) {
    return Optional.ofNullable(mentions.floorEntry(offset))
        .map(Map.Entry::getValue)
        .filter(mention -> offset < mention.token().end());
  }

  /** Whether the mention's name, written at another offset, would mean the same variable. */
  public boolean meansTheSameAt(Mention mention, int offset) {
    int here = mention.token().start();
    int declared = declaration(mention.name(), here + 1);
    return declared == declaration(mention.name(), offset)
        && (declared >= 0 || mention.name().contains("::") || subAt(here).equals(subAt(offset)));
  }

  /** Whether it is a {@code $_}, {@code $a} or {@code $b} that loops and list operators bind. */
  public boolean isTopic(Mention mention) {
    return TOPICS.contains(mention.name()) && !isDeclared(mention);
  }

  /** Whether a {@code my}, {@code our}, {@code state} or {@code field} is in scope for it. */
  public boolean isDeclared(Mention mention) {
    return declaration(mention.name(), mention.token().start() + 1) >= 0;
  }

  /** Whether a topic is sure to be bound by the same loop or block at another offset. */
  public boolean isBoundTheSameAt(Mention topic, int offset) {
    return new TopicScopes(text, tokens).agree(topic.token().start(), offset);
  }

  /**
   * The mentions between two offsets that a program must have passed on its way to a third: those
   * in the same sub, and not in a branch or loop that is over.
   */
  public List<Mention> passed(int from, int to, int offset) {
    return mentions.subMap(Math.min(to, Math.max(from, subAt(offset).start)), to).values().stream()
        .filter(mention -> statementBlock(mention.block(), mention.token().start()).holds(offset))
        .filter(mention -> meansTheSameAt(mention, offset))
        .toList();
  }

  /** A block's head runs even if its body does not, and braces within a line run with the line. */
  private Block statementBlock(Block block, int offset) {
    int lineEnd = text.indexOf('\n', block.start);
    return block.parent != null
            && !block.sub
            && (offset < block.brace || lineEnd < 0 || block.end <= lineEnd)
        ? statementBlock(block.parent, offset)
        : block;
  }

  private Block subAt(int offset) {
    Block block = Objects.requireNonNull(blocks.floorEntry(offset)).getValue();
    while (block.parent != null && !(block.sub && block.holds(offset))) {
      block = block.parent;
    }
    return block;
  }

  private int declaration(String name, int offset) {
    List<Declaration> all = declarations.getOrDefault(name, List.of());
    for (int i = all.size() - 1; i >= 0; i--) {
      if (all.get(i).offset() < offset && all.get(i).block().holds(offset)) {
        return all.get(i).offset();
      }
    }
    return -1;
  }

  private String textOf(int index) {
    if (index < 0 || index >= tokens.size()) {
      return ";";
    }
    Token token = tokens.get(index);
    return token.kind() == Token.Kind.STRING || token.kind() == Token.Kind.REGEX
        ? ""
        : token.in(text);
  }

  /** One pass over the tokens. */
  private final class Walk {
    private Block block = file;

    /** The block that a loop's or a sub's header belongs to, before its brace has come. */
    private @Nullable Block header;

    private int headerDepth;
    private int depth;
    private int declaringTo = -1;

    void run() {
      for (int i = 0; i < tokens.size(); i++) {
        Token token = tokens.get(i);
        switch (token.kind()) {
          case KEYWORD -> keyword(i, textOf(i));
          case DEFINITION -> definition(i, token);
          case VARIABLE -> variable(i, token);
          case OPERATOR -> operator(i, token);
          default -> {}
        }
      }
    }

    private void keyword(int index, String word) {
      boolean sub = word.equals("sub") || word.equals("method");
      boolean first = Set.of(";", "{", "}", ":").contains(textOf(index - 1));
      if (DECLARATORS.contains(word)) {
        declaringTo = index + 1;
        if (textOf(index + 1).equals("(")) {
          while (declaringTo < tokens.size() && !textOf(declaringTo).equals(")")) {
            declaringTo++;
          }
        }
      } else if (header == null && (sub || (first && COMPOUND.contains(word)))) {
        header = new Block(block, tokens.get(index).start(), sub);
        headerDepth = depth;
        declaringTo = word.equals("catch") ? index + 2 : -1;
      }
    }

    private void definition(int index, Token token) {
      String name = token.in(text);
      if (textOf(index - 1).equals("package") || textOf(index - 1).equals("class")) {
        if (textOf(index + 1).equals("{")) {
          header = new Block(block, token.start(), false);
          headerDepth = depth;
        }
        Objects.requireNonNullElse(header, block).packageName = name;
        packages.put(token.start(), name);
      } else if (!textOf(index + 1).equals(";")) {
        int split = name.lastIndexOf("::");
        String home = split < 0 ? block.packageName : name.substring(0, split);
        subs.add(new Sub(home, name.substring(split < 0 ? 0 : split + 2), token.start()));
      }
    }

    private void variable(int index, Token token) {
      Matcher parts = PLAIN.matcher(token.in(text));
      if (!parts.matches()) {
        return;
      }
      Block scope = header == null ? block : header;
      boolean parameter =
          header != null && header.sub && Set.of("(", ",").contains(textOf(index - 1));
      boolean declared = parameter || index <= declaringTo;
      String name = sigil(parts, declared ? ' ' : after(token)) + parts.group(3);
      mentions.put(token.start(), new Mention(name, token, scope));
      if (declared) {
        declarations
            .computeIfAbsent(name, unused -> new ArrayList<>())
            .add(new Declaration(token.start(), scope));
      }
    }

    private char after(Token token) {
      return token.end() < text.length() ? text.charAt(token.end()) : ' ';
    }

    private static String sigil(Matcher parts, char next) {
      if (!parts.group(2).isEmpty()) {
        return "$";
      }
      if (next == '[' || parts.group(1).equals("$#")) {
        return "@";
      }
      return next == '{' ? "%" : parts.group(1);
    }

    private void operator(int index, Token token) {
      boolean endsHeader = header != null && depth == headerDepth;
      switch (textOf(index)) {
        case "(" -> depth++;
        case ")" -> depth--;
        case ";" -> {
          if (header != null && endsHeader) {
            header.end = token.end();
            header = null;
          }
        }
        case "{" -> {
          block = header != null && endsHeader ? header : new Block(block, token.start(), false);
          header = endsHeader ? null : header;
          block.brace = token.start();
          blocks.put(block.start, block);
        }
        case "}" -> {
          if (block.parent != null) {
            block.end = token.end();
            block = block.parent;
            packages.put(token.end(), block.packageName);
          }
        }
        default -> {}
      }
    }
  }
}
