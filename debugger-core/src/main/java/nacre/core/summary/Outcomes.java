package nacre.core.summary;

import static nacre.core.summary.Field.expect;

import java.util.List;
import java.util.Optional;
import nacre.protocol.data.Value;

/** Summaries of promises, futures and exceptions. */
final class Outcomes {
  private Outcomes() {}

  static Summary promise(Field object, InnerText inner) {
    Optional<Field> results = object.find("results");
    String status = object.find("status").map(Field::text).orElse("");
    expect(
        object.type().equals("HASH")
            && status.matches(results.isPresent() ? "resolve|reject" : ""));
    return results
        .map(values -> settled(status.equals("resolve") ? "resolved" : "rejected", values, inner))
        .orElse(Summary.record("pending"));
  }

  static Summary future(Field object, InnerText inner) {
    expect(object.slot("ready").isPresent());
    if (!object.has("ready") || object.has("cancelled")) {
      return Summary.record(object.has("ready") ? "cancelled" : "pending");
    }
    return object
        .find("failure")
        .map(failure -> settled("failed", failure, inner))
        .orElseGet(() -> settled("done", object.get("result"), inner));
  }

  /** For a class that keeps its message under a key. */
  static Summariser exception(String... keys) {
    return (object, inner) -> {
      Field message = object.get(keys);
      return Summary.record(
              message.type().isEmpty() ? message.text().strip() : inner.of(message.value()))
          .with("message", Optional.of(message));
    };
  }

  static Summary autodie(Field object) {
    Field call = object.get("autodie::exception");
    return Summary.record(
            call.get("function").text().replaceFirst("^CORE::", "")
                + " failed: "
                + call.get("errno").text())
        .withKeys(call, "function", "args", "errno", "file", "line");
  }

  private static Summary settled(String how, Field values, InnerText inner) {
    List<Value> all = values.all().stream().map(Field::value).toList();
    return Summary.record(how + " " + ContainerText.elements(all, all.size(), "()", inner))
        .with(values.key(), Optional.of(values));
  }
}
