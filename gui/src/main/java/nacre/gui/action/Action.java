package nacre.gui.action;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.scene.control.Button;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.MenuItem;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import nacre.gui.pane.Controls;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.javafx.FontIcon;

/** Something that the user can do, defined once for its menu item, its button and its keys. */
public final class Action {
  private final String id;
  private final String name;
  private final String tip;
  private final Runnable work;
  private final BooleanProperty enabled = new SimpleBooleanProperty(true);
  private List<KeyCombination> keys = List.of();
  private @Nullable Ikon icon;
  private @Nullable ObservableValue<Boolean> checked;
  private BooleanSupplier early = () -> false;
  private boolean inToolbar;
  private boolean yields;

  /**
   * @param id the id of its button, and with {@code menu-} in front, of its menu item
   * @param tip a sentence that says what it does
   */
  public Action(String id, String name, String tip, Runnable work) {
    this.id = id;
    this.name = name;
    this.tip = tip;
    this.work = work;
  }

  /** Keys as {@link KeyCombination#valueOf} reads them. They work wherever the focus is. */
  public Action keys(String... combinations) {
    keys = Stream.of(combinations).map(KeyCombination::valueOf).toList();
    return this;
  }

  /** Leaves its keys to a focused control that has a use for them. */
  public Action yielding() {
    yields = true;
    return this;
  }

  public Action icon(Ikon picture) {
    icon = picture;
    return this;
  }

  /** Gives it a button in the toolbar, too. */
  public Action toolbar(Ikon picture) {
    inToolbar = true;
    return icon(picture);
  }

  public Action enabledWhen(ObservableValue<Boolean> condition) {
    enabled.bind(condition);
    return this;
  }

  /** Lets its keys work before its button is enabled, which waits so as not to flicker. */
  public Action earlyWhen(BooleanSupplier condition) {
    early = condition;
    return this;
  }

  /** Makes it a switch, which shows this state. Its work is to change the state. */
  public Action checkedWhen(ObservableValue<Boolean> state) {
    checked = state;
    return this;
  }

  public String id() {
    return id;
  }

  public String name() {
    return name;
  }

  public String tip() {
    return tip;
  }

  public boolean isEnabled() {
    return enabled.get();
  }

  /** Its first key, as the platform writes it; empty if it has none. */
  public String keyText() {
    return keys.isEmpty() ? "" : keys.get(0).getDisplayText();
  }

  /** Does it, if it is enabled. */
  public void run() {
    if (enabled.get() || early.getAsBoolean()) {
      work.run();
    }
  }

  /** A new item for a menu or a context menu. */
  public MenuItem menuItem() {
    ObservableValue<Boolean> state = checked;
    MenuItem item = new MenuItem(name, icon == null ? null : new FontIcon(icon));
    item.setOnAction(event -> run());
    if (state != null) {
      CheckMenuItem check = new CheckMenuItem(name);
      check.setSelected(state.getValue());
      state.addListener((property, before, now) -> check.setSelected(now));
      check.setOnAction(
          event -> {
            run();
            check.setSelected(state.getValue());
          });
      item = check;
    }
    item.setId("menu-" + id);
    item.setUserData(tip);
    item.setMnemonicParsing(false);
    item.setAccelerator(keys.isEmpty() ? null : keys.get(0));
    item.disableProperty().bind(enabled.not());
    return item;
  }

  /** A new button that shows its icon. */
  public Button button() {
    Button button =
        Controls.iconButton(
            Objects.requireNonNull(icon), name, Controls.tip(name, keyText(), tip), this::run);
    button.setId(id);
    button.setAccessibleHelp(tip);
    button.disableProperty().bind(enabled.not());
    if (checked != null) {
      PseudoClass on = PseudoClass.getPseudoClass("on");
      checked.subscribe(now -> button.pseudoClassStateChanged(on, now));
    }
    return button;
  }

  boolean isInToolbar() {
    return inToolbar;
  }

  boolean claims(KeyEvent key) {
    return !yields && keys.stream().anyMatch(combination -> combination.match(key));
  }
}
