package nacre.core.summary;

/** Summaries of HTTP requests and responses, and of what carries them in Mojolicious. */
final class WebMessages {
  private WebMessages() {}

  static Summary request(Field object, InnerText inner) {
    Field uri = object.get("_uri");
    return Summary.record(
            object.get("_method").text()
                + " "
                + (uri.type().isEmpty() ? uri.text() : inner.of(uri.value())))
        .withKeys(object, "_method", "_uri", "_headers", "_content");
  }

  static Summary response(Field object) {
    return Summary.record(status(object, "_rc", "_msg"))
        .with("code", object.find("_rc"))
        .withKeys(object, "_headers", "_content", "_request");
  }

  static Summary plackRequest(Field object) {
    Field env = object.get("env");
    return Summary.record(env.get("REQUEST_METHOD").text() + " " + env.get("REQUEST_URI").text())
        .withKeys(object, "env");
  }

  static Summary mojoRequest(Field object) {
    return withContent(
        Summary.record(mojoRequestLine(object)).withKeys(object, "method", "url", "params"),
        object);
  }

  static Summary mojoResponse(Field object) {
    return withContent(
        Summary.record(status(object, "code", "message")).withKeys(object, "code"), object);
  }

  static Summary transaction(Field object) {
    return Summary.record(
            mojoRequestLine(object.get("req"))
                + object.find("res", "code").map(code -> " → " + code.text()).orElse(""))
        .withKeys(object, "req", "res");
  }

  static Summary controller(Field object) {
    return Summary.record(transaction(object.get("tx")).text())
        .withKeys(object, "stash")
        .withKeys(object.get("tx"), "req", "res");
  }

  /** An attribute that has not been asked for has its default, which for the method is GET. */
  private static String mojoRequestLine(Field request) {
    return request.find("method").map(Field::text).orElse("GET")
        + " "
        + Addresses.mojoUrl(request.get("url")).text();
  }

  private static Summary withContent(Summary summary, Field message) {
    return summary
        .with("headers", message.find("content", "headers", "headers"))
        .with("body", message.find("content", "asset", "content"));
  }

  private static String status(Field response, String code, String message) {
    return response.get(code).text()
        + response.find(message).map(words -> " " + words.text()).orElse("");
  }
}
