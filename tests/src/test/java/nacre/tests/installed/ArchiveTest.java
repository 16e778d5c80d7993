package nacre.tests.installed;

import static nacre.tests.installed.Shell.assertDidTheJob;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import nacre.tests.Product;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked read-only in a path with spaces and an accent, and linked onto PATH. */
class ArchiveTest {
  private static final String INSTALLED = "\"$TOP/my prôgrams/nacre\"";

  @TempDir static Path top;
  @TempDir Path folder;

  @BeforeAll
  static void install() {
    assumeTrue(
        System.getenv("CI") != null
            || Shell.run(top, "ls \"$CHECKOUT\"/cli/target/nacre-*.tar.gz").status() == 0,
        "mvn package has not made the archive");
    Product.Result result =
        Shell.run(
            top,
            """
            mkdir 'my prôgrams' local
            cd 'my prôgrams'
            tar -xzf "$CHECKOUT"/cli/target/nacre-*.tar.gz
            mv * nacre
            cp -rs "$PWD/nacre/bin" "$PWD/nacre/share" ../local
            chmod -R a-w .
            """);
    assertThat(result).isEqualTo(new Product.Result(0, "", ""));
  }

  @AfterAll
  static void uninstall() {
    Shell.run(top, "chmod -R u+w .; rm -r my* local");
  }

  @Test
  void debugsInTheTerminalWithoutJavaFx() throws IOException {
    assertDidTheJob(run("NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded job \"$HERE/samples\""));
    assertThat(Files.readString(folder.resolve("loaded")))
        .contains("TerminalFrontEnd")
        .doesNotContain("javafx");
  }

  @Test
  void servesAnEditorWithoutJavaFx() throws IOException {
    Product.Result result =
        run(
            """
            ask='{"seq":1,"type":"request","command":"launch","arguments":{"program":"script.sh"}}'
            printf 'Content-Length: %d\\r\\n\\r\\n%s' ${#ask} "$ask" |
              NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded nacre dap
            """);
    assertThat(result.out()).startsWith("Content-Length:").contains("\"success\":true");
    assertThat(Files.readString(folder.resolve("loaded")))
        .contains("nacre.core.live.")
        .doesNotContain("javafx");
  }

  @Test
  void opensTheWindow() {
    Product.needs("Xvfb and xdotool", "command -v Xvfb && command -v xdotool");
    Product.Result result =
        run(
            """
            mkfifo number
            Xvfb -displayfd 3 -nolisten tcp 3>number 2>/dev/null & display=$!
            export DISPLAY=:$(head -n 1 number)
            nacre "$HERE/samples/zoo.pl" & window=$!
            trap 'kill $window $display; wait' EXIT
            xdotool search --sync --name '^zoo.pl:[0-9]' getwindowname
            nacre doctor
            """);
    assertThat(result.out()).startsWith("zoo.pl:").containsPattern("ok +display +:\\d");
  }

  @Test
  void underAWindowManagerItOpensAtFullSizeAndADialogLeavesItMaximized() {
    Product.needs(
        "Xvfb, Openbox, wmctrl and xdotool",
        "command -v Xvfb && command -v openbox && command -v wmctrl && command -v xdotool");
    Product.Result result =
        run(
            """
            await() { timeout 60 sh -c "until $1; do :; done"; }
            mkfifo number
            Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 1600x900x24 3>number 2>/dev/null & display=$!
            export DISPLAY=:$(head -n 1 number) XDG_CONFIG_HOME=$PWD/config
            openbox >/dev/null 2>&1 & manager=$!
            await "wmctrl -m >/dev/null 2>&1"
            nacre "$HERE/samples/zoo.pl" & window=$!
            trap 'kill $window $manager $display; wait' EXIT
            main=$(xdotool search --sync --name '^zoo.pl:[0-9]')
            width="xdotool getwindowgeometry --shell $main | grep WIDTH"
            await "$width=1360"
            wmctrl -i -r "$main" -b add,maximized_vert,maximized_horz
            await "$width=1600"
            xdotool windowactivate --sync "$main" key F1
            dialog=$(xdotool search --sync --onlyvisible --name '^Find Action')
            await "xdotool getwindowgeometry --shell $dialog | grep -qx 'WIDTH=6..'"
            xdotool windowactivate --sync "$dialog" key Escape
            await "! xdotool search --onlyvisible --name '^Find Action' >/dev/null"
            xdotool windowactivate --sync "$main" key F10
            xdotool search --sync --name '^zoo.pl:15' >/dev/null
            sh -c "$width"
            """);
    assertThat(result.out().lines()).containsExactly("WIDTH=1360", "WIDTH=1600", "WIDTH=1600");
  }

  @Test
  void accentsAndTheUsersLocaleReachPerlUnchanged() {
    Product.Result result =
        run(
            """
            mkdir dïr && cd dïr
            echo 'print "$0 @ARGV @ENV{qw(WORD home java)} ", $ENV{LC_ALL} // "unset", "\\n"' >café.pl
            unset LANG LC_ALL LC_CTYPE
            export WORD=naïve home=1 java=2 PERL_BADLANG=0
            for locale in A=1 LC_ALL=C LC_ALL= LANG=xx_XX.UTF-8; do
              printf 'c\\nq\\n' | env $locale nacre term café.pl crème ☃ @café.pl '*'
            done
            """);
    String same = "café.pl crème ☃ @café.pl * naïve 1 2 ";
    assertThat(result.out().lines())
        .containsExactly(same + "unset", same + "C", same, same + "unset");
  }

  @Test
  void argumentsThatAreNotUtf8ReachPerlUnchanged() {
    Product.needs("Linux", "test -e /proc/self/cmdline");
    Product.Result result =
        run(
            """
            printf 'c\\nq\\n' | nacre term -e 'print join ",", map { unpack "H*" } @ARGV' -- -a "$(printf 'n\\351')" '' é
            """);
    assertThat(result.out()).isEqualTo("2d61,6ee9,,c3a9");
  }

  @Test
  void theArchiveOfClassesIsMadeSilentlyAndNeverNeeded() {
    Product.Result result =
        run(
            """
            tar -xzf "$CHECKOUT"/cli/target/nacre-*.tar.gz
            PATH=$(echo "$PWD"/nacre-*/bin):$PATH
            once() { printf 'c\\nq\\n' | nacre term -e 'print "ran\\n"' 2>&1 | grep -v -e DB -e '^main' -e ' q'; }
            once; once
            NACRE_JAVA_OPTS=-Xlog:class+load:file=loaded once
            grep -c 'nacre.cli.Main source: shared' loaded
            set -- cache/nacre/classes/*
            echo $#
            chmod u+w "$1"
            head -c 300000 "$1" >cut && cat cut >"$1" && once
            XDG_CACHE_HOME=/dev/null/none once
            """);
    assertThat(result.out().lines().filter(line -> !line.contains("inhibit_exit")))
        .containsExactly("ran", "ran", "ran", "1", "1", "ran", "ran");
  }

  @Test
  void theWindowDoesNotWaitForItsArchiveOfClasses() {
    Product.Result result =
        run(
            """
            # A Java that lists a class when it is asked to, and archives only when it is let.
            mkdir -p slow/bin && mkfifo go
            cat >slow/bin/java <<'END'
            #!/bin/sh
            for word; do
              case $word in
                -XX:DumpLoadedClassList=*) echo nacre/protocol/message/Notice.Hello >"${word#*=}" ;;
                -XX:SharedArchiveFile=*.new) cat go >"${word#*=}" ;;
                -XX:SharedArchiveFile=*) cat "${word#*=}" ;;
                -jar) echo window ;;
              esac
            done
            END
            chmod +x slow/bin/java
            export JAVA_HOME=$PWD/slow
            nacre; nacre 2>&1 | cat
            echo archived >go
            timeout 60 sh -c 'until [ -s cache/nacre/classes/*.jsa ]; do :; done'
            nacre
            timeout 60 sh -c 'until [ $(ls cache/nacre/classes | wc -l) = 1 ]; do :; done'
            """);
    assertThat(result).isEqualTo(new Product.Result(0, "window\nwindow\narchived\nwindow\n", ""));
  }

  @Test
  void saysWhatToDoAboutAJavaThatWillNotServe() {
    Product.Result result =
        run(
            """
            JAVA_HOME=$PWD/old nacre --version || echo $?
            mkdir -p old/bin
            printf '#!/bin/sh\\necho openjdk full version \\\\"11.0.2+9\\\\" >&2' >old/bin/java
            chmod +x old/bin/java
            JAVA_HOME=$PWD/old nacre term -e 1 || echo $?
            """);
    assertThat(result.out()).isEqualTo("127\n127\n");
    assertThat(result.err()).contains("cannot find", "is too old", "Install Java 17");
  }

  @Test
  void theManualPageHasEveryWordOfTheHelp() {
    Product.needs(
        "mandoc and desktop-file-validate",
        "command -v mandoc && command -v desktop-file-validate");
    Product.Result page =
        run(
            """
            desktop-file-validate "$TOP/local/share/applications/nacre.desktop"
            mandoc -Werror -Tascii "$TOP/local/share/man/man1/nacre.1" | perl -pe 's/.\\cH//g'
            """);
    assertThat(page.status()).isZero();
    Matcher words =
        Pattern.compile("(?m)--[a-z-]+|(?<=^  )nacre [a-z]+").matcher(run("nacre --help").out());
    assertThat(page.out()).contains(words.results().map(MatchResult::group).toList());
  }

  @Test
  void threeShellsCompleteItsWords() {
    Product.needs("bash, zsh and fish", "command -v bash && command -v zsh && command -v fish");
    Product.Result result =
        run(
            """
            export HOME=$PWD SHARE=$TOP/local/share
            bash -c '. "$SHARE/bash-completion/completions/nacre"
              try() { COMP_WORDS=(nacre "$@"); COMP_CWORD=$#; _nacre nacre; echo "${COMPREPLY[*]}"; }
              try doc; try term --perl p --comm; try term prog.pl --comm; try --perl --comm'
            fish -c 'source $SHARE/fish/vendor_completions.d/nacre.fish
              complete -C "nacre doc"; complete -C "nacre term --comm"'
            TERM=xterm zsh -fc 'zmodload zsh/zpty; zpty z zsh -fi
              zpty -w z "fpath=(\\$SHARE/zsh/site-functions \\$fpath); autoload compinit; compinit -uD; echo rea\\\\dy"
              zpty -r z seen "*ready*"; zpty -wn z "nacre doc\t--pe\t"
              zpty -r z seen "*doctor*--perl*" && echo zsh'
            """);
    assertThat(result.out()).isEqualTo("doctor\n--commands\n\n\ndoctor\n--commands\nzsh\n");
  }

  @Test
  void holdsTheExtensionForVsCode() throws IOException {
    run("cp \"$HERE/share/nacre/nacre.vsix\" .");
    try (ZipFile vsix = new ZipFile(folder.resolve("nacre.vsix").toFile())) {
      assertThat(vsix.stream().map(ZipEntry::getName))
          .contains("extension/package.json", "extension/extension.js");
    }
  }

  @Test
  void theBundleBringsItsOwnJava() {
    Product.needs("jpackage", "command -v \"${JAVA_HOME:+$JAVA_HOME/bin/}jpackage\"");
    Product.Result result =
        run(
            """
            tar -xzf "$CHECKOUT"/cli/target/nacre-*.tar.gz
            "$CHECKOUT/cli/bundle" nacre-* . >&2
            export PATH=$PWD/nacre/bin:$PATH JAVA_HOME=/nowhere
            nacre doctor >&2
            job nacre/lib/app/samples
            """);
    assertDidTheJob(result);
    assertThat(result.err()).contains("nacre/lib/runtime");
  }

  private Product.Result run(String script) {
    return Shell.run(
        folder, "TOP='" + top + "'\nHERE=" + INSTALLED + "\nPATH=$TOP/local/bin:$PATH\n" + script);
  }
}
