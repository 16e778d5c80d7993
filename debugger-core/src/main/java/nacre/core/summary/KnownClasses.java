package nacre.core.summary;

import static nacre.core.summary.Field.expect;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;

/** The one list of the classes that Nacre can summarise by itself. */
final class KnownClasses {
  private static final Map<String, Summariser> BY_NAME = new HashMap<>();

  static {
    add(
        "JSON::PP::Boolean JSON::XS::Boolean Cpanel::JSON::XS::Boolean Types::Serialiser::BooleanBase boolean",
        Numbers::bool);
    add("Math::BigInt", Numbers::bigInt);
    add("Math::BigFloat", Numbers::bigFloat);
    add("Math::BigRat", Numbers::bigRat);
    addText("version", object -> object.get("original").text());

    add("DateTime", Dates::dateTime);
    add("DateTime::Infinite", Dates::infinite);
    add("DateTime::Duration", Dates::duration);
    addText("DateTime::TimeZone", object -> object.get("name").text());
    add("Time::Piece", Dates::timePiece);
    addText("Time::Seconds", object -> object.target().text() + " seconds");
    add("Mojo::Date", Dates::mojoDate);

    addText("URI", Addresses::uri);
    addText("Mojo::File", object -> object.target().text());
    addText("URI::WithBase URI::URL", object -> Addresses.uri(object.get("0")));
    add("Mojo::URL", Addresses::mojoUrl);
    addText("Mojo::Path", Addresses::mojoPath);
    addText("Mojo::Parameters", Addresses::mojoQuery);
    addText("Path::Tiny", object -> object.get("0").text());
    addText("Path::Class::Dir", Addresses::pathClassDir);
    addText("Path::Class::File", Addresses::pathClassFile);

    add("DBI::db", Databases::connection);
    add("DBI::st", Databases::statement);
    add("DBIx::Class::Row DBIx::Class::Core", Databases::row);
    add("DBIx::Class::ResultSet", Databases::resultSet);

    add("HTTP::Request", WebMessages::request);
    add("HTTP::Response", WebMessages::response);
    add("Plack::Request", WebMessages::plackRequest);
    add("Mojo::Message::Request", WebMessages::mojoRequest);
    add("Mojo::Message::Response", WebMessages::mojoResponse);
    add("Mojo::Transaction", WebMessages::transaction);
    add("Mojolicious::Controller", WebMessages::controller);
    add("Mojo::Collection", KnownClasses::collection);
    addText("Mojo::ByteStream", object -> ValueText.summary(object.target().value()));

    add("Mojo::Promise", Outcomes::promise);
    add("Future", Outcomes::future);
    add(
        "Mojo::Exception Exception::Class::Base Throwable::Error Moose::Exception Error::TypeTiny Catalyst::Exception",
        Outcomes.exception("message"));
    add("DBIx::Class::Exception Path::Tiny::Error", Outcomes.exception("msg"));
    add("Future::Exception", Outcomes.exception("0"));
    add("Template::Exception", Outcomes.exception("1"));
    add("autodie::exception", Outcomes::autodie);

    add("Test2::Compare::Base", Checks::check);
    add("Test2::Compare::Wildcard", Checks::wildcard);
    add("Test2::Compare::Custom", Checks::custom);
    add("Test2::Compare::Undef", Checks::undef);
    add("Test2::Compare::Object", Checks::object);
  }

  private KnownClasses() {}

  static Optional<Summariser> named(String className) {
    return Optional.ofNullable(BY_NAME.get(className));
  }

  /**
   * For a library's class whose parents are not known, as in a recording. {@code URI::http} is
   * likely a {@code URI}, and if it is not, its layout will not fit.
   */
  static Optional<Summariser> enclosing(String className) {
    int gap = className.lastIndexOf("::");
    return gap < 0
        ? Optional.empty()
        : named(className.substring(0, gap)).or(() -> enclosing(className.substring(0, gap)));
  }

  private static Summary collection(Field object, InnerText inner) {
    expect(object.type().equals("ARRAY") && object.referent().tiedTo() == null);
    Contents start =
        object.loader().contents(object.referent()).orElseThrow(Field.UnknownLayout::new);
    return new Summary(
        Summary.Kind.COLLECTION, ContainerText.of(object.value(), start, inner), List.of());
  }

  private static void addText(String classNames, Function<Field, String> text) {
    add(classNames, (object, inner) -> Summary.value(text.apply(object)));
  }

  private static void add(String classNames, Function<Field, Summary> summary) {
    add(classNames, (object, inner) -> summary.apply(object));
  }

  private static void add(String classNames, Summariser summariser) {
    Stream.of(classNames.split(" ")).forEach(name -> BY_NAME.put(name, summariser));
  }
}
