package nacre.core.heap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import nacre.protocol.heap.ClassFacts;
import nacre.protocol.message.HeapQuery;
import org.jspecify.annotations.Nullable;

/** A class and its ancestors, in the order that perl searches them for a method. */
public final class ClassHierarchy {
  /**
   * A method as the class sees it.
   *
   * @param owner the class whose symbol table has it
   * @param origin such as {@code own}, {@code inherited} or {@code imported from Carp}
   * @param hidden whether an earlier class overrides it
   * @param imported whether it is a sub of another package, and so most likely a plain function
   */
  public record Entry(
      ClassFacts owner,
      ClassFacts.Method method,
      String origin,
      boolean hidden,
      boolean imported) {}

  private final HeapQuery.Ancestors ancestors;

  ClassHierarchy(HeapQuery.Ancestors ancestors) {
    this.ancestors = ancestors;
  }

  /** The class itself. */
  public ClassFacts subject() {
    return classes().get(0);
  }

  /** The class and then its ancestors, without {@code UNIVERSAL}. */
  public List<ClassFacts> classes() {
    return ancestors.classes();
  }

  /** {@code C3} or {@code depth first}. */
  public String order() {
    return ancestors.order().equals("c3") ? "C3" : "depth first";
  }

  /** The methods of one of the classes, each marked as the subject sees it. Imports come last. */
  public List<Entry> methodsOf(ClassFacts owner) {
    int rank = classes().indexOf(owner);
    List<Entry> entries = new ArrayList<>();
    for (ClassFacts.Method method : owner.methods()) {
      Optional<String> before = firstWith(classes().subList(0, rank), method.name());
      List<String> words = new ArrayList<>();
      words.add(
          before.map(name -> "overridden by " + name).orElse(rank == 0 ? "own" : "inherited"));
      String home = method.code().home();
      boolean imported = false;
      if (owner.roles().contains(home)) {
        words.add("from role " + home);
      } else if (isAccessor(owner, method)) {
        words.add("accessor");
      } else if (!home.equals(owner.name()) && method.modifiers().isEmpty() && !home.isEmpty()) {
        imported = true;
        words.clear();
        words.add("imported from " + home);
      }
      String file = method.code().file();
      if (owner.framework() != null
          && file != null
          && file.startsWith("(eval ")
          && method.modifiers().isEmpty()
          && !isAccessor(owner, method)) {
        words.add("made by " + owner.framework());
      }
      if (before.isEmpty() && !imported) {
        firstWith(classes().subList(rank + 1, classes().size()), method.name())
            .ifPresent(name -> words.add("overrides " + name));
      }
      if (method.stub()) {
        words.add("declared only");
      }
      entries.add(new Entry(owner, method, String.join(", ", words), before.isPresent(), imported));
    }
    entries.sort(Comparator.comparing(Entry::imported));
    return entries;
  }

  private static boolean isAccessor(ClassFacts owner, ClassFacts.Method method) {
    return owner.attributes().stream()
        .anyMatch(attribute -> attribute.name().equals(method.name()));
  }

  private static Optional<String> firstWith(List<ClassFacts> classes, String method) {
    return classes.stream()
        .filter(each -> each.method(method).isPresent())
        .map(ClassFacts::name)
        .findFirst();
  }

  /**
   * Follows perl's search for a method.
   *
   * @param above whether to pass over the class itself, as {@code SUPER::} does
   * @param lineageOf gives the lineage of the package in which a sub was declared
   */
  MethodLookup lookUp(String method, boolean above, Function<String, ClassHierarchy> lineageOf) {
    String heading =
        "Looking for "
            + method
            + (above ? " above " : " from ")
            + subject().name()
            + " ("
            + order()
            + "):";
    List<MethodLookup.Step> steps = new ArrayList<>();
    ClassFacts.Method found = search(method, above, steps);
    if (found != null && !found.stub()) {
      return new MethodLookup(heading, steps, found, "It runs " + describe(found) + ".");
    }
    if (found == null && (method.equals("import") || method.equals("unimport"))) {
      return new MethodLookup(
          heading, steps, null, "Nothing runs: perl lets a missing " + method + " pass.");
    }
    // For a sub that is only declared, the search for AUTOLOAD starts from the package that did so.
    String home = found == null ? subject().name() : found.code().home();
    ClassFacts.Method loader =
        (found == null ? this : lineageOf.apply(home))
            .search("AUTOLOAD", above && found == null, steps);
    if (loader != null && !loader.stub()) {
      String name = home + (above && found == null ? "::SUPER::" : "::") + method;
      return new MethodLookup(
          heading,
          steps,
          loader,
          "It runs " + describe(loader) + ", with $AUTOLOAD set to '" + name + "'.");
    }
    steps.removeIf(step -> step.method().equals("AUTOLOAD") && !method.equals("AUTOLOAD"));
    if (found != null) {
      return new MethodLookup(
          heading,
          steps,
          null,
          found.code().name() + " has no body and there is no AUTOLOAD, so the call dies.");
    }
    List<String> near =
        NearNames.of(
            method,
            searched(above).flatMap(each -> each.methods().stream()).map(ClassFacts.Method::name));
    return new MethodLookup(
        heading,
        steps,
        null,
        "No method "
            + method
            + " and no AUTOLOAD is found, so the call dies."
            + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?"));
  }

  private Stream<ClassFacts> searched(boolean above) {
    return Stream.concat(classes().stream().skip(above ? 1 : 0), ancestors.universal().stream());
  }

  private ClassFacts.@Nullable Method search(
      String name, boolean above, List<MethodLookup.Step> steps) {
    ClassFacts.Method found = null;
    for (ClassFacts each : searched(above).toList()) {
      ClassFacts.Method here = each.method(name).orElse(null);
      if (here != null) {
        MethodLookup.Finding finding =
            found != null
                ? MethodLookup.Finding.OVERRIDDEN
                : here.stub() ? MethodLookup.Finding.STUB : MethodLookup.Finding.FOUND;
        steps.add(new MethodLookup.Step(each.name(), name, finding, here.code()));
        found = found == null ? here : found;
      } else if (found == null) {
        steps.add(
            new MethodLookup.Step(
                each.name(),
                name,
                each.exists() ? MethodLookup.Finding.NOTHING : MethodLookup.Finding.NO_PACKAGE,
                null));
      }
    }
    return found;
  }

  private static String describe(ClassFacts.Method method) {
    String place = HeapText.place(method.code());
    return method.code().name()
        + (!method.modifiers().isEmpty()
            ? ", which is wrapped"
            : place.isEmpty() ? "" : " at " + place);
  }
}
