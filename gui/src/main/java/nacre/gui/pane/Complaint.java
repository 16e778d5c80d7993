package nacre.gui.pane;

/** One of perl's messages about a program that did not compile, and the line that it names. */
public record Complaint(SourceLine place, String message) {}
