package nacre.gui;

import nacre.gui.attach.AttachActions;
import nacre.gui.attach.ListenActions;
import nacre.gui.attach.TargetMenu;
import nacre.gui.breakpoint.BreakpointPersistence;
import nacre.gui.breakpoint.BreakpointsPane;
import nacre.gui.console.ConsolePane;
import nacre.gui.console.OutputPane;
import nacre.gui.dock.Area;
import nacre.gui.graph.GraphPane;
import nacre.gui.lexicals.LexicalsPane;
import nacre.gui.memory.MemoryPane;
import nacre.gui.objects.ObjectPanes;
import nacre.gui.pane.PaneHost;
import nacre.gui.presentation.Presentation;
import nacre.gui.run.ReloadControls;
import nacre.gui.run.RunControls;
import nacre.gui.run.RunSetup;
import nacre.gui.source.SourceActions;
import nacre.gui.stack.CallStackPane;
import nacre.gui.start.OpenActions;
import nacre.gui.summary.ClassRuleFile;
import nacre.gui.symbols.SymbolsPane;
import nacre.gui.timeline.TimelineBar;
import nacre.gui.watch.WatchesPane;
import nacre.gui.workbench.GeneralActions;
import nacre.gui.workbench.PaneMenu;
import nacre.gui.workbench.ViewActions;
import nacre.gui.workbench.Workbench;

/** The one list of what the window has. Menus and tabs come in this order. */
final class Features {
  private Features() {}

  static void install(Workbench bench) {
    PaneHost host = bench.host();
    OpenActions.install(bench);
    ListenActions.install(bench);
    AttachActions.install(bench);
    RunControls.install(bench);
    ReloadControls.install(bench);
    SourceActions.install(bench, new BreakpointPersistence(bench));
    bench.addPane("stack", "Call Stack", Area.FRAMES, "Shortcut+2", () -> new CallStackPane(host));
    bench.addPane("lexicals", "Lexicals", Area.VALUES, "Shortcut+3", () -> new LexicalsPane(host));
    bench.addPane(
        "symbols", "Symbol Tables", Area.PACKAGES, "Shortcut+4", () -> new SymbolsPane(host));
    bench.addPane("graph", "Object Graph", Area.SIDE, "Shortcut+5", () -> graph(bench));
    bench.addPane("watches", "Watches", Area.VALUES, "Shortcut+6", new WatchesPane(bench));
    bench.addPane(
        "breakpoints", "Breakpoints", Area.FRAMES, "Shortcut+7", new BreakpointsPane(bench));
    bench.addPane("console", "Console", Area.TEXT, "Shortcut+8", new ConsolePane(bench));
    bench.addPane("output", "Output", Area.TEXT, "Shortcut+9", new OutputPane(bench));
    TargetMenu.install(bench);
    ObjectPanes.install(bench);
    bench.addPane(
        "memory",
        "Memory",
        Area.SIDE,
        "Shortcut+Alt+M",
        () -> new MemoryPane(host, bench.dock().isInFront("memory")));
    ClassRuleFile.install(bench);
    RunSetup.install(bench);
    TimelineBar.install(bench);
    ViewActions.install(bench);
    PaneMenu.install(bench);
    Presentation.install(bench);
    GeneralActions.install(bench);
  }

  private static GraphPane graph(Workbench bench) {
    GraphPane graph = new GraphPane(bench.host());
    bench.appearance().zoom().subscribe(percent -> graph.magnify(percent.intValue() / 100.0));
    bench.host().graphRequests().listen(referent -> bench.dock().show("graph"));
    return graph;
  }
}
