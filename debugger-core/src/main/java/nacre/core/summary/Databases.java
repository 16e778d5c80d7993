package nacre.core.summary;

import static nacre.core.summary.Field.expect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;
import nacre.core.value.ValueText;

/** Summaries of DBI's handles, and of DBIx::Class's rows and result sets. */
final class Databases {
  /** Ends the name of the part that has a column's object, which is made when it is first read. */
  static final String INFLATED = " (inflated)";

  private static final Pattern DRIVER = Pattern.compile("DBD::(.+)::db");
  private static final Pattern PASSWORD = Pattern.compile("(?i)\\b(password|pwd)=[^;]*");

  private Databases() {}

  static Summary connection(Field object) {
    Field handle = innerHandle(object);
    Matcher driver = DRIVER.matcher(handle.get("ImplementorClass").text());
    expect(driver.matches());
    String name = PASSWORD.matcher(handle.get("Name").text()).replaceAll("$1=…");
    return withError(handle, "dbi:" + driver.group(1) + ":" + name)
        .withKeys(handle, "Name", "Username", "Statement");
  }

  static Summary statement(Field object) {
    Field handle = innerHandle(object);
    String sql = handle.get("Statement").text().strip();
    // A comment ends with its line.
    return Summary.record(sql.replaceAll("\\s*\\n\\s*", sql.contains("--") ? " ↵ " : " "))
        .withKeys(handle, "Statement", "ParamValues", "Database");
  }

  /**
   * The columns, with the primary key first. A column that was inflated can differ from its object.
   */
  static Summary row(Field object, InnerText inner) {
    Map<String, Field> stored = byKey(Optional.of(object.get("_column_data")));
    Map<String, Field> inflated = byKey(object.find("_inflated_column"));
    inflated.putAll(byKey(object.find("_filtered_column")));
    Set<String> names = new LinkedHashSet<>();
    for (String list : List.of("_primaries", "_ordered_columns")) {
      object
          .find("_result_source", list)
          .ifPresent(found -> found.all().forEach(name -> names.add(name.raw())));
    }
    names.addAll(stored.keySet());
    names.addAll(inflated.keySet());
    List<VariableNode> columns = new ArrayList<>();
    List<VariableNode> parts = new ArrayList<>();
    for (String name : names) {
      Stream.of(stored.get(name), inflated.get(name))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(
              column -> {
                columns.add(column.node());
                parts.add(column.node());
              });
      if (stored.containsKey(name) && inflated.containsKey(name)) {
        parts.add(inflated.get(name).node().named(name + INFLATED));
      }
    }
    byKey(object.find("_relationship_data")).values().forEach(related -> parts.add(related.node()));
    String state =
        !object.has("_in_storage")
            ? "not in storage "
            : byKey(object.find("_dirty_columns")).isEmpty() ? "" : "dirty ";
    return new Summary(
        Summary.Kind.RECORD, state + ContainerText.entries(columns, columns.size(), inner), parts);
  }

  /** What it would search for. Nothing is fetched. */
  static Summary resultSet(Field object, InnerText inner) {
    Optional<Field> where = object.find("attrs", "where");
    Optional<Field> cache = object.find("all_cache");
    String text =
        object.get("result_source", "source_name").text()
            + where.map(condition -> " where " + inner.of(condition.value())).orElse("")
            + cache
                .map(rows -> ", " + ValueText.count(rows.referent().size(), "row") + " cached")
                .orElse("");
    return Summary.record(text)
        .with("where", where)
        .with("cached rows", cache)
        .withKeys(object, "attrs");
  }

  /** The program has a tied hash, and the attributes are in the object behind it. */
  private static Field innerHandle(Field object) {
    return object.referent().tiedTo() == null ? object : object.target();
  }

  /** A connection shares its error with its statements, so only it shows that. */
  private static Summary withError(Field handle, String text) {
    boolean hasFailed =
        handle
            .find("Err")
            .map(Field::target)
            .filter(Field::isDefined)
            .filter(code -> !code.text().matches("0?"))
            .isPresent();
    Optional<Field> message =
        handle.find("Errstr").map(Field::target).filter(found -> hasFailed && found.isDefined());
    return Summary.record(text + message.map(found -> ", failed: " + found.text()).orElse(""))
        .with("errstr", message);
  }

  private static Map<String, Field> byKey(Optional<Field> hash) {
    Map<String, Field> entries = new LinkedHashMap<>();
    hash.ifPresent(
        found -> {
          expect(found.type().equals("HASH"));
          found.all().forEach(entry -> entries.put(entry.key(), entry));
        });
    return entries;
  }
}
