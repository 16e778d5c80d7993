package nacre.core.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Words for why a file could not be used. */
public final class FileProblem {
  private FileProblem() {}

  /** Such as "No such file or directory", with no path or Java class in it. */
  public static String of(IOException problem) {
    if (problem instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    if (problem instanceof AccessDeniedException) {
      return "Permission denied";
    }
    String reason =
        problem instanceof FileSystemException named ? named.getReason() : problem.getMessage();
    return reason == null ? "Input/output error" : reason.replaceFirst("^.*\\((.*)\\)$", "$1");
  }
}
