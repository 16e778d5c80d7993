package nacre.cli.terminal;

import java.lang.reflect.Proxy;

/**
 * Catches Ctrl-C. JLine's way would start Java's logging, which opens every jar on the class path
 * and so delays the first prompt.
 */
final class Interrupts {
  private Interrupts() {}

  // By reflection, because the compiler has a warning for sun.misc that cannot be turned off.
  static void onEach(Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              Interrupts.class.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, arguments) -> {
                action.run();
                return null;
              });
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance("INT"), proxy);
    } catch (ReflectiveOperationException unavailable) {
      // Under -Xrs Java keeps the signal, and Ctrl-C ends Nacre.
    }
  }
}
