package nacre.core.commandline;

import java.util.List;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.Hooks;
import nacre.core.command.control.ContinueCommand;
import nacre.core.command.control.DetachCommand;
import nacre.core.command.control.FrameCommand;
import nacre.core.command.control.IntoCommand;
import nacre.core.command.control.QuitCommand;
import nacre.core.command.control.ReloadCommand;
import nacre.core.command.control.RerunCommand;
import nacre.core.command.control.RestartCommand;
import nacre.core.command.control.RetryCommand;
import nacre.core.command.control.ReturnCommand;
import nacre.core.command.control.RewindCommand;
import nacre.core.command.control.StepCommand;
import nacre.core.command.control.TargetCommand;
import nacre.core.command.control.TargetsCommand;
import nacre.core.command.control.ThreadsCommand;
import nacre.core.command.control.TraceCommand;
import nacre.core.command.data.BacktraceCommand;
import nacre.core.command.data.ExamineCommand;
import nacre.core.command.data.ForgetCommand;
import nacre.core.command.data.InheritanceCommand;
import nacre.core.command.data.LexicalsCommand;
import nacre.core.command.data.MethodsCommand;
import nacre.core.command.data.ModulesCommand;
import nacre.core.command.data.MyCommand;
import nacre.core.command.data.PackageCommand;
import nacre.core.command.data.PrintCommand;
import nacre.core.command.data.ReturnedCommand;
import nacre.core.command.data.ShowCommand;
import nacre.core.command.objects.ArgumentsCommand;
import nacre.core.command.objects.ClassCommand;
import nacre.core.command.objects.DeparseCommand;
import nacre.core.command.objects.GraphCommand;
import nacre.core.command.objects.GrowthCommand;
import nacre.core.command.objects.HoldersCommand;
import nacre.core.command.objects.InspectCommand;
import nacre.core.command.objects.LeaksCommand;
import nacre.core.command.objects.LocalsCommand;
import nacre.core.command.objects.MemoryCommand;
import nacre.core.command.objects.ObjectsCommand;
import nacre.core.command.objects.SnapshotCommand;
import nacre.core.command.objects.WhichCommand;
import nacre.core.command.past.ExplainCommand;
import nacre.core.command.past.RecordCommand;
import nacre.core.command.past.TimelineCommand;
import nacre.core.command.past.WhenCommand;
import nacre.core.command.past.WhyCommand;
import nacre.core.command.prompt.AliasCommand;
import nacre.core.command.prompt.EditCommand;
import nacre.core.command.prompt.HelpCommand;
import nacre.core.command.prompt.HistoryCommand;
import nacre.core.command.prompt.HookCommand;
import nacre.core.command.prompt.ManualCommand;
import nacre.core.command.prompt.OldOptionCommand;
import nacre.core.command.prompt.OptionCommand;
import nacre.core.command.prompt.PagerCommand;
import nacre.core.command.prompt.RecallCommand;
import nacre.core.command.prompt.SaveCommand;
import nacre.core.command.prompt.ShellCommand;
import nacre.core.command.prompt.SourceCommand;
import nacre.core.command.source.EarlierCommand;
import nacre.core.command.source.FileCommand;
import nacre.core.command.source.HereCommand;
import nacre.core.command.source.ListCommand;
import nacre.core.command.source.SearchCommand;
import nacre.core.command.source.SubsCommand;
import nacre.core.command.source.ViewCommand;
import nacre.core.command.stops.ActionCommand;
import nacre.core.command.stops.BreakCommand;
import nacre.core.command.stops.CatchCommand;
import nacre.core.command.stops.DeleteActionCommand;
import nacre.core.command.stops.DeleteCommand;
import nacre.core.command.stops.DeleteWatchCommand;
import nacre.core.command.stops.ListStopsCommand;
import nacre.core.command.stops.OldDeleteCommand;
import nacre.core.command.stops.SwitchCommand;
import nacre.core.command.stops.WatchCommand;

/** The one registry of commands. Help lists them by topic, in this order. */
public final class Commands {
  private Commands() {}

  /** A new instance of every command, so that each may keep state for one command line. */
  public static List<Command> all() {
    return Stream.of(control(), stops(), source(), data(), objects(), past(), prompt())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Command> control() {
    return List.of(
        new StepCommand(true),
        new StepCommand(false),
        new IntoCommand(),
        new ReturnCommand(),
        new ContinueCommand(),
        new TraceCommand(),
        new RestartCommand(),
        new RerunCommand(),
        new RewindCommand(),
        new RetryCommand(),
        new ReloadCommand(),
        new QuitCommand(),
        new DetachCommand(),
        new TargetsCommand(),
        new TargetCommand(),
        new ThreadsCommand(false),
        new ThreadsCommand(true));
  }

  private static List<Command> stops() {
    return List.of(
        new BreakCommand(),
        new DeleteCommand(),
        new SwitchCommand(false),
        new SwitchCommand(true),
        new CatchCommand(),
        new ActionCommand(),
        new DeleteActionCommand(),
        new WatchCommand(),
        new DeleteWatchCommand(),
        new ListStopsCommand(),
        new OldDeleteCommand(false),
        new OldDeleteCommand(true));
  }

  private static List<Command> source() {
    return List.of(
        new ListCommand(),
        new EarlierCommand(),
        new ViewCommand(),
        new HereCommand(),
        new FileCommand(),
        new EditCommand(),
        new SearchCommand(true),
        new SearchCommand(false),
        new SubsCommand(),
        new ModulesCommand());
  }

  private static List<Command> data() {
    return List.of(
        new PrintCommand(),
        new ExamineCommand(),
        new ShowCommand(),
        new ReturnedCommand(),
        new LexicalsCommand(),
        new MyCommand(),
        new ForgetCommand(),
        new PackageCommand(false),
        new PackageCommand(true),
        new MethodsCommand(),
        new InheritanceCommand(),
        new BacktraceCommand(),
        new FrameCommand(FrameCommand.Way.UP),
        new FrameCommand(FrameCommand.Way.DOWN),
        new FrameCommand(FrameCommand.Way.FRAME));
  }

  private static List<Command> objects() {
    return List.of(
        new ObjectsCommand(),
        new HoldersCommand(),
        new LeaksCommand(),
        new MemoryCommand(),
        new GrowthCommand(),
        new InspectCommand(),
        new ArgumentsCommand(),
        new LocalsCommand(),
        new WhichCommand(),
        new ClassCommand(),
        new DeparseCommand(),
        new SnapshotCommand(),
        new GraphCommand());
  }

  private static List<Command> past() {
    return List.of(
        new RecordCommand(),
        new TimelineCommand(true),
        new TimelineCommand(false),
        new WhenCommand(),
        new WhyCommand(),
        new ExplainCommand());
  }

  private static List<Command> prompt() {
    return List.of(
        new HelpCommand(),
        new OptionCommand(),
        new HistoryCommand(),
        new RecallCommand(),
        new AliasCommand(),
        new SourceCommand(),
        new SaveCommand(),
        new ShellCommand(),
        new PagerCommand(false),
        new PagerCommand(true),
        new HookCommand(Hooks.Kind.BEFORE, false),
        new HookCommand(Hooks.Kind.BEFORE, true),
        new HookCommand(Hooks.Kind.AFTER, false),
        new HookCommand(Hooks.Kind.AFTER, true),
        new HookCommand(Hooks.Kind.COMMANDS, false),
        new HookCommand(Hooks.Kind.COMMANDS, true),
        ManualCommand.man(),
        ManualCommand.perldoc(),
        new OldOptionCommand());
  }
}
