package nacre.gui.value;

import java.util.Locale;
import java.util.regex.Pattern;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.ThemedDialog;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Value;
import org.fxmisc.flowless.VirtualizedScrollPane;
import org.fxmisc.richtext.CodeArea;

/** Shows a long string with its line breaks, in a window of its own. */
public final class TextViewer {
  /** A longer line is broken up, since it would take seconds to lay out. */
  private static final Pattern LONG_RUN = Pattern.compile("([^\\n]{2000})(?=[^\\n])");

  private TextViewer() {}

  public static void show(Node owner, String name, Value value) {
    String text = PerlText.printable(value.text());
    CodeArea area = new CodeArea(LONG_RUN.matcher(text).replaceAll("$1\n"));
    String broken =
        area.getLength() > text.length()
            ? ". Long lines are broken here every 2,000, but not by Copy All."
            : "";
    area.setId("text-viewer");
    area.setAccessibleText("Text of " + name);
    area.setEditable(false);
    area.setWrapText(true);
    area.moveTo(0);
    area.showParagraphAtTop(0);
    CheckBox wrap = new CheckBox("_Wrap lines");
    wrap.setMnemonicParsing(true);
    wrap.selectedProperty().bindBidirectional(area.wrapTextProperty());
    Button copy = new Button("Copy All");
    copy.setOnAction(event -> Controls.copy(value.text()));
    VirtualizedScrollPane<CodeArea> scroll = new VirtualizedScrollPane<>(area);
    scroll.getStyleClass().add("framed");
    scroll.setPrefSize(720, 380);
    VBox.setVgrow(scroll, Priority.ALWAYS);
    new ThemedDialog(owner, name)
        .add(Controls.label(size(value) + broken, "hint"), scroll)
        .aside(wrap, copy)
        .dismiss("Close")
        .show(area);
  }

  private static String size(Value value) {
    String unit = value.marks().contains(Mark.CHARACTERS) ? "characters" : "bytes";
    int shown = value.text().codePointCount(0, value.text().length());
    return value.isTruncated()
        ? String.format(Locale.ROOT, "The first %,d of %,d %s", shown, value.length(), unit)
        : String.format(Locale.ROOT, "%,d %s", shown, unit);
  }
}
