package nacre.core.summary;

/** Makes the summary of one class's objects from their fields. */
@FunctionalInterface
interface Summariser {
  /**
   * Fails with {@link Field.UnknownLayout} for an object that is not as expected.
   *
   * @param inner gives the text of a value inside the object
   */
  Summary of(Field object, InnerText inner);
}
