package nacre.tests.rewind;

import static nacre.tests.rewind.Rewinding.read;
import static nacre.tests.rewind.Rewinding.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import nacre.protocol.data.Motion;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Copies do not change the program, and a revived one has the files and sockets that it had. */
class CopiesTest {
  @RegisterExtension final Debuggee debuggee = new Debuggee();

  /** Steps through the whole program, with few copies so that some end on the way. */
  private String stepped(String program) {
    start(debuggee, program + "print 'end';\n1;\n");
    debuggee.type("o checkpoints=2");
    debuggee.lines(Motion.STEP_OVER, (int) program.lines().count());
    debuggee.finish();
    return debuggee.out().replaceFirst("end\\z", "");
  }

  @Test
  void areInvisibleToWaitAndItsSignal() {
    assertThat(
            stepped(
                """
                my $signals = 0; $SIG{CHLD} = sub { $signals++ };
                1;
                1;
                1;
                print wait, ' ', waitpid(-1, 1), " $signals";
                """))
        .isEqualTo("-1 -1 0");
  }

  @EveryPerl
  void areNotLeftToTheProgramThatAnExecBegins(Debuggee perl) {
    perl.file(
        "next.pl",
        "print scalar grep { open my $stat, '<', $_; <$stat> =~ /[(]nacre-copy[)] . $$ / }"
            + " glob '/proc/[0-9]*/stat';");
    start(perl, "1;\nexec $^X, 'next.pl';\n");
    perl.type("n");
    perl.finish();
    assertThat(perl.out()).isEqualTo("0");
  }

  @Test
  void outlastAStatementWhoseChildExecs() {
    start(debuggee, "fork or exec 'true';\nwait;\n1;\n");
    debuggee.type("c 3", "rewind").contains("prog.pl:1");
  }

  @Test
  void runNoLayerOfStandardInput() {
    assertThat(
            stepped(
                """
                sub Layer::PUSHED { bless [], 'Layer' } sub Layer::TELL { print 'asked'; 0 }
                binmode STDIN, ':via(Layer)' or die;
                1;
                """))
        .isEmpty();
  }

  @Test
  void holdNoPipeThatTheProgramHasClosed() {
    assertThat(
            stepped(
                """
                pipe my $in, my $out;
                close $out;
                print defined <$in> ? 'data' : 'eof';
                """))
        .isEqualTo("eof");
  }

  @Test
  void holdNoLockThatTheProgramHasClosed() {
    assertThat(
            stepped(
                """
                open my $one, '>', 'lock' or die;
                flock $one, 2;
                close $one; open my $two, '>', 'lock'; print flock($two, 6) ? 'free' : 'held';
                """))
        .isEqualTo("free");
  }

  @Test
  void keepNoScriptBusyThatTheProgramHasWritten() {
    assertThat(
            stepped(
                """
                open my $script, '>', 'run' or die;
                print $script "#!/bin/sh\\necho ran\\n";
                close $script; chmod 0755, 'run'; print `./run`;
                """))
        .isEqualTo("ran\n");
  }

  @Test
  void flushNothing() {
    assertThat(
            stepped(
                """
                open my $log, '>', 'log' or die;
                print $log 'buffered';
                1;
                1;
                1;
                print -s 'log' || 0;
                """))
        .isEqualTo("0");
  }

  @EveryPerl
  void endAndDestroyRunOnce(Debuggee perl) {
    start(perl, "my $it = bless [];\nsub DESTROY { print 'D' }\nEND { print 'E' }\n1;\n2;\n3;\n");
    perl.type("n", "n", "rewind", "n", "rewind 2");
    perl.finish();
    assertThat(perl.out()).isIn("ED", "DE");
  }

  @EveryPerl
  void aFileGoesBackToItsPositionThoughItWasClosedAndDeleted(Debuggee perl) {
    perl.file("data", "first\n" + "x".repeat(20_000) + "\nlast\n");
    start(
        perl,
        """
        open my $in, '<', 'data' or die; my $first = <$in>;
        my @rest = <$in>;
        close $in; unlink 'data';
        print length $rest[0], $rest[1];
        """);
    perl.type("n", "c 4", "rewind");
    perl.finish();
    assertThat(perl.out()).isEqualTo("20001last\n");
  }

  @Test
  void aFolderGoesBackToItsPosition() {
    start(debuggee, "opendir my $dir, '.';\nmy @all = readdir $dir;\nprint 0 + @all;\n");
    debuggee.type("c 2", "c 3", "rewind");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("3");
  }

  @EveryPerl
  void whatWasBufferedIsWrittenOnce(Debuggee perl) throws IOException {
    start(
        perl,
        """
        open my $log, '>>', 'log'; open my $file, '>', 'file'; print $_ 'before ' for $log, $file;
        print $_ 'after ' for $log, $file;
        close $file;
        """);
    perl.type("c 2", "c 3", "rewind").contains("log since then is not undone");
    perl.finish();
    assertThat(read(perl, "log")).isEqualTo("before after after ");
    assertThat(read(perl, "file")).isEqualTo("before after ");
  }

  @Test
  void aSocketThatIsStillOpenWorksWithWhatItHadReadAhead() {
    start(
        debuggee,
        """
        socketpair my $near, my $far, 1, 1, 0; syswrite $far, "one\\ntwo\\n"; my $one = <$near>;
        my $two = <$near>;
        syswrite $far, "three\\n"; print $two, scalar <$near>;
        """);
    debuggee.type("c 2", "c 3", "rewind").contains("A socket is open");
    debuggee.finish();
    assertThat(debuggee.out()).isEqualTo("two\nthree\n");
  }

  @Test
  void aLockThatWasReleasedIsTakenAgain() {
    start(
        debuggee,
        """
        open my $one, '>', 'lock'; flock $one, 2;
        close $one;
        1;
        """);
    debuggee.type("c 2", "c 3", "rewind");
    debuggee.type("p do { open my $two, '<', 'lock'; flock $two, 6 }").isEqualTo("0\n");
  }

  @Test
  void anSqliteTransactionKeepsItsLocks() {
    Product.needsModule("DBD::SQLite");
    start(
        debuggee,
        """
        use DBI; my $db = DBI->connect('dbi:SQLite:db'); $db->do($_) for 'create table t (n)', 'begin exclusive';
        $db->do('insert into t values (1)');
        print `$^X -MDBI -e 'my \\$db = DBI->connect("dbi:SQLite:db"); \\$db->sqlite_busy_timeout(0); \\$db->do("select * from t")' 2>&1`;
        $db->do('commit'); print 'rows ', $db->selectrow_array('select count(*) from t');
        """);
    debuggee.type("c 2", "n", "rewind");
    debuggee.finish();
    assertThat(debuggee.out()).contains("database is locked").endsWith("rows 1");
  }

  @Test
  void saysNothingWhenNothingLasts() {
    start(debuggee, "my $n = 1;\n$n++;\n$n++;\n");
    debuggee.type("c 2", "c 3", "rewind").isEqualTo("main::(prog.pl:2):\t$n++;\n");
  }

  @Test
  void warnsOfOutputChildrenAndClosedPipes() {
    start(debuggee, "pipe my $in, my $out;\nclose $out; print 'said'; system 'true';\n1;\n");
    debuggee.type("n", "c 3", "rewind").contains("Output", "child processes", "pipe was closed");
  }

  @Test
  void warnsOfChildrenThatCannotBeWaitedFor() {
    start(debuggee, "open my $pipe, '-|', 'echo hello';\n1;\n1;\n");
    debuggee.type("c 2", "c 3", "rewind").contains("can no longer wait");
  }

  @Test
  void warnsOfStandardInput() {
    start(debuggee, "1;\nmy $line = <STDIN>;\n1;\n");
    debuggee.session().input().orElseThrow().send("typed\n");
    debuggee.type("c 2", "c 3", "rewind").contains("standard input");
  }

  @Test
  void endWithTheSession() {
    start(debuggee, "1;\n2;\n3;\n");
    debuggee.type("c 2", "c 3", "rewind");
    List<ProcessHandle> all = ProcessHandle.of(debuggee.pid()).orElseThrow().children().toList();
    assertThat(all).hasSizeGreaterThan(2);
    debuggee.selection().close();
    await().until(() -> all.stream().noneMatch(Rewinding::isRunning));
  }

  @Test
  void endWhenTheProgramIsLeftToItself() {
    start(debuggee, "1;\n2;\nprint 'alone'; <STDIN>;\n");
    debuggee.type("n");
    long pid = debuggee.pid();
    debuggee.session().detach();
    debuggee.awaitOutput("alone");
    assertThat(ProcessHandle.of(pid).orElseThrow().children()).isEmpty();
  }
}
