package nacre.protocol.data;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SettingsTest {
  @Test
  void changingOneSettingLeavesTheRestAndTheOriginal() {
    Settings changed = Settings.DEFAULT.with(Setting.TRACE, true);

    assertThat(changed.isOn(Setting.TRACE)).isTrue();
    assertThat(changed.isOn(Setting.STOP_AT_ENTRY)).isTrue();
    assertThat(Settings.DEFAULT.isOn(Setting.TRACE)).isFalse();
  }
}
