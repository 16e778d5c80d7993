package nacre.tests.session;

import static nacre.tests.session.FakeAgent.FILE;
import static nacre.tests.session.FakeAgent.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.launch.ListenConfig;
import nacre.core.live.ListeningSession;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.wire.Codec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Targets, stops and selections, with agents that do just what a test tells them. */
class SessionStatesTest {
  @TempDir Path folder;
  private final List<SessionEvent> events = new CopyOnWriteArrayList<>();
  private Session session;
  private Selection selection;

  @BeforeEach
  void listen() {
    session =
        new ListeningSession(ListenConfig.DEFAULT.onPort(0).withAgent(folder), Settings.DEFAULT);
    selection = new Selection(session);
    session.subscribe(events::add);
    session.start();
  }

  @AfterEach
  void close() {
    session.close();
  }

  @Test
  void aTargetIsConfiguredBeforeItBegins() throws Exception {
    session.breakpoints().add(BreakpointRule.at(Site.line(FILE, 1)));
    assertThat(connect(10).requests).containsExactly("Configure", "SetBreakpoint", "Begin");
    assertThat(session.target(1).status()).isInstanceOf(Status.Running.class);
  }

  @Test
  void eachEventNamesItsTarget() throws Exception {
    connect(10);
    Stop stop = stop(connect(11), 2, 5);
    Target second = session.target(2);
    stop.resume(Motion.STEP_IN);
    session.flush();
    assertThat(events)
        .endsWith(
            new SessionEvent.TargetAdded(second),
            new SessionEvent.TargetStatusChanged(second, new Status.Stopped(stop)),
            new SessionEvent.TargetStatusChanged(second, new Status.Running()),
            new SessionEvent.Resumed(second, Motion.STEP_IN));
  }

  @Test
  void aStopThatIsOverNeverShowsALaterOne() throws Exception {
    FakeAgent agent = connect(10);
    Stop first = stop(agent, 1, 5);
    first.resume(Motion.STEP_IN);
    assertThatThrownBy(() -> first.state().stack(0, 1)).hasMessageContaining("is running");
    stop(agent, 1, 6);
    assertThatThrownBy(() -> first.state().stack(0, 1)).hasMessageContaining("earlier stop");
    assertThatThrownBy(() -> first.resume(Motion.STEP_IN)).hasMessageContaining("earlier stop");
    assertThat(agent.requests).doesNotContain("Stack").containsOnlyOnce("Resume");
  }

  @Test
  void aLiveStopCanDoEverythingUntilItIsOver() throws Exception {
    Stop stop = stop(connect(10), 1, 5);
    assertThat(Stop.Capability.values()).allMatch(stop::can);
    stop.resume(Motion.CONTINUE);
    assertThat(Stop.Capability.values()).noneMatch(stop::can);
  }

  @Test
  void aRunningTargetCannotBeResumed() throws Exception {
    FakeAgent agent = connect(10);
    assertThatThrownBy(() -> selection.resume(Motion.CONTINUE))
        .hasMessage("The program is running already.");
    assertThat(agent.requests).doesNotContain("Resume");
  }

  @Test
  void readingAnotherTargetChangesNothing() throws Exception {
    stop(connect(10), 1, 5);
    Stop other = stop(connect(11), 2, 7);
    events.clear();
    assertThat(other.state().stack(0, 1).frames().get(0).location().line()).isEqualTo(7);
    session.flush();
    assertThat(selection.stop().info().location().line()).isEqualTo(5);
    assertThat(events).isEmpty();
  }

  @Test
  void selectionsOfOneSessionAreIndependent() throws Exception {
    Selection other = new Selection(session);
    stop(connect(10), 1, 5);
    stop(connect(11), 2, 7);
    other.selectTarget(2);
    other.selectFrame(1);
    assertThat(selection.target()).contains(session.target(1));
    assertThat(selection.frame()).isZero();
    assertThat(other.stop().info().location().line()).isEqualTo(7);
  }

  @Test
  void eachStopGoesBackToTheInnermostFrame() throws Exception {
    FakeAgent agent = connect(10);
    stop(agent, 1, 5);
    selection.selectFrame(1);
    selection.resume(Motion.STEP_OVER);
    stop(agent, 1, 6);
    assertThat(selection.frame()).isZero();
  }

  @Test
  void aTargetThatStopsIsShownInPlaceOfOneThatRuns() throws Exception {
    connect(10);
    assertThat(stop(connect(11), 2, 7)).isSameAs(selection.stop());
  }

  @Test
  void continuingTurnsToATargetThatIsStillStopped() throws Exception {
    stop(connect(10), 1, 5);
    Stop waiting = stop(connect(11), 2, 7);
    selection.resume(Motion.CONTINUE);
    assertThat(selection.awaitRest().stop()).isSameAs(waiting);
  }

  @Test
  void steppingStaysWithItsTarget() throws Exception {
    stop(connect(10), 1, 5);
    stop(connect(11), 2, 7);
    selection.resume(Motion.STEP_OVER);
    session.flush();
    assertThat(selection.target()).contains(session.target(1));
  }

  @Test
  void aTargetThatGoesGivesWayToAnother() throws Exception {
    FakeAgent first = connect(10);
    stop(first, 1, 5);
    Stop waiting = stop(connect(11), 2, 7);
    first.close();
    eventually()
        .untilAsserted(() -> assertThat(selection.status()).isEqualTo(new Status.Stopped(waiting)));
    assertThat(session.targets()).hasSize(1);
  }

  @Test
  void aBreakpointIsPlacedIfAnyStoppedTargetHasItsFile() throws Exception {
    stop(connect(10), 1, 5);
    FakeAgent loaded =
        connect(11).answer("SetBreakpoint", body -> new Placement(1, "Late.pm", 4, 0, null, false));
    stop(loaded, 2, 7);
    Breakpoint added = session.breakpoints().add(BreakpointRule.at(Site.line("Late.pm", 3)));
    assertThat(added.placement().line()).isEqualTo(4);
  }

  @Test
  void endingLeavesNoTargetAndNoStop() throws Exception {
    FakeAgent agent = connect(10);
    stop(agent, 1, 5);
    selection.terminate();
    assertThat(selection.awaitRest()).isInstanceOf(Status.Idle.class);
    assertThat(session.targets()).isEmpty();
    agent.awaitRequest("closed");
  }

  @ParameterizedTest
  @CsvSource({"-1, an older", "1, a newer"})
  void anAgentOfAnotherVersionIsTurnedAwayWhateverItsGreeting(int later, String words)
      throws Exception {
    FakeAgent agent = new FakeAgent(port(), folder);
    agent.send(0, "Hello", Map.of("protocol", Codec.VERSION + later, "interpreter", "changed"));
    agent.awaitRequest("closed");
    eventually()
        .untilAsserted(
            () ->
                assertThat(events.toString())
                    .contains("the agent of " + words + " Nacre", "--agent DIR"));
    assertThat(session.targets()).isEmpty();
  }

  private int port() {
    return session.attachInstructions().orElseThrow().port();
  }

  private FakeAgent connect(long pid) throws Exception {
    FakeAgent agent = new FakeAgent(port(), folder).greet(pid);
    session.flush();
    return agent;
  }

  private Stop stop(FakeAgent agent, int id, int line) {
    agent.stopAt(line);
    eventually().until(() -> session.target(id).isSuspended());
    session.flush();
    return session.target(id).status().stop();
  }
}
