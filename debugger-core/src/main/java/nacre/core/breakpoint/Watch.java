package nacre.core.breakpoint;

import java.util.regex.Pattern;

/** An expression that stops the program when its value changes. */
public record Watch(int id, String perl) {
  private static final Pattern ABOUT_ONE_OBJECT = Pattern.compile("(?s).*\\$DB::object\\{\\d+}.*");

  /** Whether a watch means nothing to another run of the program. */
  public static boolean isAboutOneObject(String perl) {
    return ABOUT_ONE_OBJECT.matcher(perl).matches();
  }
}
