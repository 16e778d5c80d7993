package nacre.core.graph;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One box of the graph.
 *
 * @param key the same from stop to stop for as long as the card shows the same thing
 * @param id the referent's address; a frame's index; else 0
 * @param tag a word beside the title, such as the storage of an object
 * @param more how many further slots it has that are not rows
 * @param closed whether it has contents of which nothing is shown
 */
public record Card(
    String key,
    Kind kind,
    long id,
    String title,
    String tag,
    List<CardRow> rows,
    long more,
    boolean closed,
    Set<Flag> flags) {

  /** What a card stands for. */
  public enum Kind {
    /** The variables of a frame. */
    FRAME,
    /** Variables of a package, or the values asked for. */
    ROOTS,
    OBJECT,
    /** An array, hash or scalar that is not blessed. */
    PLAIN,
    CODE,
    /** An array or hash of many references, drawn as one pile. */
    CROWD,
    /** A class, in an inheritance diagram. */
    CLASS
  }

  /** What there is to point out about a card. */
  public enum Flag {
    /** The chosen frame. */
    CURRENT,
    NEW,
    CHANGED,
    /** Perl freed it since the last stop. */
    FREED,
    /** It is part of a cycle of strong references. */
    CYCLE,
    /** Only a cycle keeps it alive. */
    LEAKED,
    /** A class in which perl looked for the running method. */
    SEARCHED,
    /** An array or hash that is a variable, and has that name for its title. */
    NAMED
  }

  public Card {
    rows = List.copyOf(rows);
    flags = Set.copyOf(flags);
  }

  public boolean is(Flag flag) {
    return flags.contains(flag);
  }

  /** Whether it stands for a live value, whose address is {@link #id}. */
  public boolean isValue() {
    return !isRoot() && kind != Kind.CLASS && !is(Flag.FREED);
  }

  /** Whether the text occurs in its title or rows, in any case. */
  public boolean mentions(String text) {
    String wanted = text.toLowerCase(Locale.ROOT);
    return Stream.concat(Stream.of(title), rows.stream().map(row -> row.name() + " " + row.text()))
        .anyMatch(line -> line.toLowerCase(Locale.ROOT).contains(wanted));
  }

  /** A class that was searched wears its tag, which says with what result, as a badge. */
  String headerTag() {
    return is(Flag.SEARCHED) ? "class" : tag;
  }

  boolean isRoot() {
    return kind == Kind.FRAME || kind == Kind.ROOTS;
  }

  Card with(Flag flag) {
    Set<Flag> all = EnumSet.of(flag);
    all.addAll(flags);
    return new Card(key, kind, id, title, tag, rows, more, closed, all);
  }

  Card withRows(List<CardRow> others) {
    return new Card(key, kind, id, title, tag, others, more, closed, flags);
  }
}
