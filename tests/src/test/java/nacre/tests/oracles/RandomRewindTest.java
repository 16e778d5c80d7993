package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import nacre.core.presentation.CheckpointChoice;
import nacre.core.recording.LastChange;
import nacre.core.recording.Place;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.session.Checkpoints;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.condition.OS;

/** A random program that is rewound at random stops ends as it does alone. */
class RandomRewindTest {
  private static final int MOVES = 40;
  private static final int LEAD_IN = 30;
  private static final List<Motion> MOTIONS =
      List.of(Motion.STEP_IN, Motion.STEP_IN, Motion.STEP_OVER, Motion.STEP_OVER, Motion.STEP_OUT);

  /** How many statements have run, and other state that they change. */
  private static final String PROGRESS = "qq{$At::n $main::fuel } . keys %main::gave";

  /** A stop, and how far the program had come there. */
  private record Moment(int line, String progress) {}

  @EveryPerl
  void eachEndsAsItDoesAlone(Debuggee perl) {
    assumeTrue(
        OS.LINUX.isCurrentOs() && !perl.perl.endsWith("bsd-perl"), "copies are made only on Linux");
    int rewinds = 0;
    for (long seed : Seeds.orUsually(6).toArray()) {
      RandomProgram program = new RandomProgram(seed, 3, 9);
      program.files().forEach(perl::file);
      Product.Result alone =
          new Product(perl.folder).runOther(List.of(perl.perl, Debuggee.PROGRAM));
      perl.with(Setting.CHECKPOINTS, 6)
          .with(Setting.STOP_AT_END, 1)
          .with(Setting.RECORD, (int) seed % 2)
          .open(Debuggee.PROGRAM);
      try {
        perl.start();
        rewinds += walk(perl, new Random(seed), MOTIONS);
        perl.session().configure(perl.session().settings().with(Setting.STOP_AT_END, 0));
        assertThat(perl.finish()).isEqualTo(alone.status());
        assertThat(perl.out().lines().distinct())
            .containsExactlyElementsOf(alone.out().lines().distinct().toList());
        assertThat(perl.err()).isEqualTo(alone.err());
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("Seed " + seed + ": " + e + "\n" + program, e);
      }
    }
    assertThat(rewinds).isPositive();
  }

  @EveryPerl
  void theStepsThatStandAreThoseOfARunThatNeverWentBack(Debuggee perl) {
    assumeTrue(
        OS.LINUX.isCurrentOs() && !perl.perl.endsWith("bsd-perl"), "copies are made only on Linux");
    perl.with(Setting.RECORD, Recording.STATEMENTS);
    for (long seed : Seeds.orUsually(2).toArray()) {
      RandomProgram program = new RandomProgram(seed, 3, 9);
      program.files().forEach(perl::file);
      perl.with(Setting.STOP_AT_END, 1).open(Debuggee.PROGRAM).start();
      int stops = 0;
      while (stops < LEAD_IN + MOVES && perl.go(Motion.STEP_IN).reason() != StopInfo.Reason.END) {
        stops++;
      }
      List<String> straight = stepsThatStand(perl);
      perl.with(Setting.CHECKPOINTS, 0).open(Debuggee.PROGRAM).start();
      perl.lines(Motion.STEP_IN, Math.min(LEAD_IN, stops));
      perl.session().configure(perl.session().settings().with(Setting.CHECKPOINTS, 6));
      walk(perl, new Random(seed), List.of(Motion.STEP_IN));
      assertThat(straight)
          .as("Seed %d:%n%s", seed, program)
          .startsWith(stepsThatStand(perl).toArray(String[]::new));
    }
  }

  /** The place and the variables of each, and when the fuel last changed. */
  private static List<String> stepsThatStand(Debuggee perl) {
    Recording whole = perl.session().recording().orElseThrow();
    Recording run = whole.branchAt(whole.size() - 1).recording();
    List<String> steps = new ArrayList<>();
    for (int step = 0; step < run.size(); step++) {
      RecordedState state = run.state(step);
      if (state.depth() > 0) {
        Place fuel = state.places().place(0, "$main::fuel");
        steps.add(
            List.of(
                    state.stack(0, 100).frames().stream().map(it -> it.location().line()).toList(),
                    state.followsGap(),
                    state.lexicals(0).stream().map(it -> it.name() + it.value().text()).toList(),
                    fuel.value().text(),
                    new LastChange(run, fuel, step).before(step))
                .toString());
      }
    }
    return steps;
  }

  /** Returns how often it has gone back. */
  private static int walk(Debuggee perl, Random random, List<Motion> motions) {
    List<Moment> past = new ArrayList<>();
    StopInfo stop = perl.stop();
    Checkpoints kept = CheckpointChoice.keptBy(perl.selection());
    int rewinds = 0;
    for (int move = 0; move < MOVES; move++) {
      boolean isOver = stop.reason() == StopInfo.Reason.END;
      int choice = isOver ? 0 : random.nextInt(10);
      Optional<Checkpoints.Call> call =
          choice == 1 ? kept.nearestCall(0) : Optional.<Checkpoints.Call>empty();
      if (choice == 0 && !kept.earlier().isEmpty()) {
        int count = 1 + random.nextInt(kept.earlier().size());
        CheckpointChoice.stopsAgo(perl.selection(), count).rewind();
        stop = perl.stop();
        assertThat(moment(perl, stop)).isEqualTo(past.get(past.size() - count));
        past.subList(past.size() - count, past.size()).clear();
        rewinds++;
      } else if (call.isPresent()) {
        int depth = perl.frames().size() - call.get().frame();
        int later =
            (int)
                kept.earlier().stream()
                    .filter(each -> each.id() > call.get().checkpoint().id())
                    .count();
        kept.rewind(call.get().checkpoint());
        stop = perl.stop();
        assertThat(perl.frames()).hasSizeGreaterThanOrEqualTo(depth);
        past.subList(past.size() - later, past.size()).clear();
        rewinds++;
      } else if (!isOver) {
        past.add(moment(perl, stop));
        stop = perl.go(motions.get(random.nextInt(motions.size())));
      }
    }
    return rewinds;
  }

  private static Moment moment(Debuggee perl, StopInfo stop) {
    return new Moment(stop.location().line(), perl.print(PROGRESS));
  }
}
