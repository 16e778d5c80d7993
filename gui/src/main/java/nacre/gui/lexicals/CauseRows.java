package nacre.gui.lexicals;

import java.util.ArrayList;
import java.util.List;
import nacre.core.presentation.ExceptionText;
import nacre.core.presentation.FailureText;
import nacre.gui.pane.SourceLine;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.Catcher;
import nacre.protocol.data.Location;
import nacre.protocol.data.StopInfo;

/** The rows for what a stop is about: an exception and its catcher, or what a test compared. */
final class CauseRows {
  private CauseRows() {}

  static List<TreeRow> of(StopInfo stop) {
    List<TreeRow> rows = new ArrayList<>();
    if (stop.thrown() != null) {
      rows.add(TreeRow.of("thrown", stop.thrown(), null).opened(true));
    }
    Catcher catcher = stop.catcher();
    if (catcher != null) {
      Location place = catcher.location();
      rows.add(
          TreeRow.text(ExceptionText.fate(catcher, at -> lineOf(at).brief()))
              .linkedTo(place == null ? null : lineOf(place)));
    }
    if (stop.failure() != null) {
      for (FailureText.Operand operand : FailureText.operands(stop.failure())) {
        rows.add(
            TreeRow.of((operand.name() + " " + operand.operator()).strip(), operand.value(), null));
      }
    }
    return rows;
  }

  private static SourceLine lineOf(Location location) {
    return new SourceLine(location.file(), location.line());
  }
}
