package nacre.core.summary;

import static nacre.core.summary.Field.expect;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/** Summaries of dates and times. Each date is stored twice, and is shown only if both agree. */
final class Dates {
  /** DateTime counts days from the year 1, and Java from 1970. */
  private static final long DAYS_BEFORE_1970 = 719_163;

  private static final int LEAP_SECOND = 60;
  private static final long FURTHEST_ZONE = 26 * 3600;

  private Dates() {}

  static Summary dateTime(Field object) {
    Field local = object.get("local_c");
    long second = local.get("second").integer();
    LocalDateTime time =
        time(
            local.get("year").integer(),
            local.get("month").integer(),
            local.get("day").integer(),
            local.get("hour").integer(),
            local.get("minute").integer(),
            second);
    expect(
        time.toLocalDate().toEpochDay() + DAYS_BEFORE_1970
            == object.get("local_rd_days").integer());
    expect(
        second == LEAP_SECOND
            || time.toLocalTime().toSecondOfDay() == object.get("local_rd_secs").integer());
    long nanoseconds = object.get("rd_nanosecs").integer();
    String fraction =
        nanoseconds == 0
            ? ""
            : String.format(Locale.ROOT, ".%09d", nanoseconds).replaceFirst("(000)+$", "");
    return Summary.value(iso(time, second) + fraction + " " + object.get("tz", "name").text())
        .withKeys(local, "year", "month", "day", "hour", "minute", "second", "day_of_week")
        .with("time_zone", object.find("tz"));
  }

  static Summary infinite(Field object) {
    String days = object.get("utc_rd_days").raw();
    expect(days.matches("(?i)-?inf.*"));
    return Summary.value(days.startsWith("-") ? "the infinite past" : "the infinite future");
  }

  /** Months, days and minutes are kept apart, since none is a fixed number of the next. */
  static Summary duration(Field object) {
    long months = object.get("months").integer();
    long minutes = object.get("minutes").integer();
    StringJoiner text = new StringJoiner(", ").setEmptyValue("0 seconds");
    count(text, months / 12, "year");
    count(text, months % 12, "month");
    count(text, object.get("days").integer(), "day");
    count(text, minutes / 60, "hour");
    count(text, minutes % 60, "minute");
    count(text, object.get("seconds").integer(), "second");
    count(text, object.get("nanoseconds").integer(), "nanosecond");
    return Summary.value(text.toString());
  }

  /** Its array starts as the list that {@code localtime} returns. */
  static Summary timePiece(Field object) {
    long second = object.get("0").integer();
    LocalDateTime time =
        time(
            object.get("5").integer() + 1900,
            object.get("4").integer() + 1,
            object.get("3").integer(),
            object.get("2").integer(),
            object.get("1").integer(),
            second);
    boolean isLocal = object.has("10");
    Optional<Field> epoch = object.find("9");
    if (epoch.isPresent()) {
      expect(epoch.get().raw().matches("-?\\d{1,15}(\\.\\d+)?"));
      double apart =
          Math.abs(time.toEpochSecond(ZoneOffset.UTC) - Double.parseDouble(epoch.get().raw()));
      expect(apart <= (isLocal ? FURTHEST_ZONE : 1));
    }
    return Summary.value(iso(time, second) + (isLocal ? " local" : " UTC")).with("epoch", epoch);
  }

  static Summary mojoDate(Field object) {
    long epoch = object.get("epoch").integer();
    expect(Math.abs(epoch) < Instant.MAX.getEpochSecond());
    return Summary.value(Instant.ofEpochSecond(epoch).toString());
  }

  private static LocalDateTime time(
      long year, long month, long day, long hour, long minute, long second) {
    try {
      return LocalDateTime.of(
          Math.toIntExact(year),
          Math.toIntExact(month),
          Math.toIntExact(day),
          Math.toIntExact(hour),
          Math.toIntExact(minute),
          Math.toIntExact(second == LEAP_SECOND ? second - 1 : second));
    } catch (DateTimeException | ArithmeticException noDate) {
      throw new Field.UnknownLayout();
    }
  }

  private static String iso(LocalDateTime time, long second) {
    return String.format(
        Locale.ROOT,
        "%s%04d-%02d-%02dT%02d:%02d:%02d",
        time.getYear() < 0 ? "-" : "",
        Math.abs(time.getYear()),
        time.getMonthValue(),
        time.getDayOfMonth(),
        time.getHour(),
        time.getMinute(),
        second);
  }

  private static void count(StringJoiner text, long number, String unit) {
    if (number != 0) {
      text.add(number + " " + unit + (Math.abs(number) == 1 ? "" : "s"));
    }
  }
}
