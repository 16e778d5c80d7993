package nacre.gui.memory;

import java.util.List;
import java.util.function.ToLongFunction;
import javafx.beans.binding.Bindings;
import javafx.scene.chart.LineChart;
import javafx.scene.chart.NumberAxis;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import nacre.core.heap.MemoryHistory;
import nacre.core.heap.MemoryText;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;

/** The size of the process and what was traced of it, at each stop where the heap was measured. */
final class MemoryChart extends LineChart<Number, Number> {
  private static final double MEGABYTE = 1 << 20;
  private static final int TICKS = 5;

  MemoryChart() {
    super(new NumberAxis(1, 2, 1), new NumberAxis());
    setId("memory-chart");
    setAccessibleText("Memory across stops");
    setAnimated(false);
    setMinSize(0, 0);
    setVerticalGridLinesVisible(false);
    setAlternativeRowFillVisible(false);
    setLegendVisible(false);
    visibleProperty().bind(Bindings.isNotEmpty(getData()));
    // The first and last dots lie on the edges of the plot, which would cut them in half.
    lookup(".plot-content").getParent().setClip(null);
    NumberAxis megabytes = (NumberAxis) getYAxis();
    megabytes.setTickLabelFormatter(new NumberAxis.DefaultFormatter(megabytes, null, " MB"));
    megabytes.setMinorTickVisible(false);
    ((NumberAxis) getXAxis()).setMinorTickVisible(false);
    ((NumberAxis) getXAxis())
        .setTickLabelFormatter(
            new NumberAxis.DefaultFormatter((NumberAxis) getXAxis(), "stop ", null));
  }

  /** The names of its lines. JavaFX leaves out its own legend when a chart is small. */
  HBox legend() {
    Label traced = Controls.label("● traced", "memory-traced");
    Label process = Controls.label("● process", "hint");
    HBox legend = new HBox(8, traced, process);
    legend.setMinWidth(USE_PREF_SIZE);
    legend.visibleProperty().bind(Bindings.isNotEmpty(getData()));
    return legend;
  }

  void show(List<MemoryHistory.Sample> samples) {
    getData().clear();
    if (samples.isEmpty()) {
      return;
    }
    NumberAxis stops = (NumberAxis) getXAxis();
    stops.setLowerBound(samples.get(0).number());
    stops.setUpperBound(samples.get(0).number() + Math.max(1, samples.size() - 1));
    stops.setTickUnit(Math.ceil((double) samples.size() / TICKS));
    addLine("Traced", samples, MemoryHistory.Sample::traced);
    if (samples.get(0).resident() > 0) {
      addLine("Process", samples, MemoryHistory.Sample::resident);
    }
  }

  private void addLine(
      String name, List<MemoryHistory.Sample> samples, ToLongFunction<MemoryHistory.Sample> bytes) {
    Series<Number, Number> line = new Series<>();
    line.setName(name);
    for (MemoryHistory.Sample sample : samples) {
      String text =
          name
              + " "
              + MemoryText.size(bytes.applyAsLong(sample))
              + " at "
              + PerlText.oneLine(sample.place(), 200);
      Label dot = new Label();
      dot.setAccessibleText(text);
      Controls.explainOnHover(dot, () -> text);
      Data<Number, Number> point =
          new Data<>(sample.number(), bytes.applyAsLong(sample) / MEGABYTE);
      point.setNode(dot);
      line.getData().add(point);
    }
    getData().add(line);
  }
}
