package nacre.tests.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Records and exports as a user does, and works the page in Chromium. */
class PageTest {
  private static final String MARKUP =
      "</script><script>document.title=1</script><img src=x onerror=alert(1)><!-- &amp; {{data}}";
  private static final String PROGRAM =
      """
      my $text = '%s';
      my $object = bless { '<b>key</b>' => $text }, '<i>Class</i>';
      print "$text\\n\\xff\\0";
      1;
      """
          .formatted(MARKUP);

  /** A page of its own works the exported one, whose policy lets no other script in. */
  private static final String DRIVER =
      """
      <iframe src="page.html#step-4" width="375" height="700"></iframe><pre id="seen"></pre>
      <script>
      const say = (name, value) => seen.append(name + "=" + encodeURIComponent(value) + "\\n");
      onload = async () => {
        const page = frames[0], doc = page.document, at = (id) => doc.getElementById(id);
        const later = () => new Promise((done) => setTimeout(done, 1000));
        const press = (key) => doc.body.dispatchEvent(new page.KeyboardEvent("keydown", { key, bubbles: true }));
        for (const id of ["link", "source", "stack", "graph", "output", "note"]) say(id, at(id).textContent);
        say("title", doc.title);
        say("markup", doc.querySelectorAll("img, b, i").length + " " + doc.scripts.length);
        say("overflow", doc.documentElement.scrollWidth > page.innerWidth);
        press("ArrowLeft");
        say("left", at("link").textContent + at("output").textContent + doc.querySelector(".next").textContent);
        await later();
        say("address", page.location.hash);
        at("slider").value = 1;
        at("slider").dispatchEvent(new page.Event("input"));
        press("ArrowRight");
        say("slid", at("link").textContent);
        at("editor").value = "</" + "script> mine";
        at("editor").dispatchEvent(new page.Event("input"));
        page.HTMLAnchorElement.prototype.click = () => {};
        page.Blob = function (pieces) {
          const copy = new DOMParser().parseFromString(pieces[0], "text/html");
          say("saved", JSON.parse(copy.getElementById("notes").textContent)[1] + copy.getElementById("stack").textContent);
        };
        page.URL.createObjectURL = () => "";
        at("save").click();
        page.location.hash = "#step-999";
        await later();
        say("end", at("link").textContent);
      };
      </script>
      """;

  @TempDir Path folder;

  @Test
  void thePageStepsAndKeepsValuesAsText() throws IOException {
    Product.needs("Chromium", "command -v chromium");
    Product nacre = new Product(folder).file("p.pl", PROGRAM).file("driver.html", DRIVER);
    nacre.file("notes.txt", "\uFEFF# Notes\r\np.pl:4: Look <b>here</b>,\r\n  class.\r\n");
    assertThat(nacre.commands("c").run("term", "--record", "run.nacre", "p.pl").out())
        .startsWith(MARKUP);
    Files.delete(folder.resolve("p.pl"));
    assertThat(nacre.run("export", "--notes", "notes.txt", "run.nacre", "page.html"))
        .isEqualTo(new Product.Result(0, "", ""));
    assertThat(Files.readString(folder.resolve("page.html"))).doesNotContain("http:", "https:");

    assertThat(Files.getPosixFilePermissions(folder.resolve("page.html")))
        .isEqualTo(Files.getPosixFilePermissions(folder.resolve("driver.html")));

    Map<String, String> seen = browse(nacre);
    assertThat(seen)
        .containsEntry("link", "Step 4 of 5")
        .containsEntry("title", "p.pl")
        .containsEntry("markup", "0 3")
        .containsEntry("overflow", "false")
        .containsEntry("note", "Look <b>here</b>, class.")
        .containsEntry("left", "Step 3 of 5print \"$text\\n\\xff\\0\";")
        .containsEntry("address", "#step-3")
        .containsEntry("slid", "Step 2 of 5")
        .containsEntry("saved", "</script> mine")
        .containsEntry("end", "Step 5 of 5");
    assertThat(List.of(seen.get("source"), seen.get("stack"), seen.get("output")))
        .allSatisfy(text -> assertThat(text).contains(MARKUP));
    assertThat(seen.get("graph")).contains("<i>Class</i>", "<b>key</b>", "</script>");
  }

  @Test
  void mistakesAreToldAndNothingIsLost() throws IOException {
    Product nacre = new Product(folder).file("notes.txt", "99: too far\n").file("keep.pl", "1;\n");
    String sample = Product.ROOT.resolve("tests/src/test/resources/recording-1.jsonl").toString();
    assertThat(nacre.run("export", sample, "keep.pl").err()).contains("does not end in .html");
    assertThat(folder.resolve("keep.pl")).hasContent("1;");
    assertThat(nacre.run("export", "--notes=notes.txt", sample, "a.html").err())
        .contains("Line 1 of notes.txt");
    assertThat(nacre.run("export", "--steps", "9-3", sample, "a.html").status()).isEqualTo(2);
    assertThat(nacre.run("open", "keep.pl").err()).contains("keep.pl is not a recording");
    assertThat(folder.resolve("a.html")).doesNotExist();
    assertThat(nacre.commands("forward 7", "p $class").run("open", sample).err())
        .contains("Recorded step 8 of", "Circle\n");
  }

  private Map<String, String> browse(Product nacre) {
    String command =
        "exec chromium --headless $([ $(id -u) = 0 ] && echo --no-sandbox) --disable-gpu"
            + " --disable-background-networking --disable-component-update --disable-sync"
            + " --no-first-run --user-data-dir=profile --allow-file-access-from-files"
            + " --virtual-time-budget=20000 --dump-dom \"file://$PWD/driver.html\"";
    String page = nacre.runOther(List.of("sh", "-c", command)).out();
    return page.replaceAll("(?s).*<pre id=\"seen\">|</pre>.*", "")
        .lines()
        .map(line -> line.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
  }
}
