package nacre.protocol.data;

/** A switch of the agent. Each is a number, and 0 is off. */
public enum Setting {
  /** Stop at the first run-time statement. */
  STOP_AT_ENTRY,
  /** Stop at the first statement of all, before {@code use} and {@code BEGIN} have run. */
  STOP_AT_COMPILE,
  /** Stop once more when the program has finished, before perl destroys its data. */
  STOP_AT_END,
  /** Steps do not end in library code. */
  JUST_MY_CODE,
  /** Keep the frames that schedule each callback. */
  ASYNC_STACKS,
  /** How many earlier stops have a copy of the process. Calls of the user's subs get some too. */
  CHECKPOINTS,
  /** A step out sees what is returned: 1 unless that takes long, 2 however long it takes. */
  RETURN_VALUES,
  /** A step sees what the calls of its statement return. With 2 the command line prints that. */
  CALL_RESULTS,
  /** Report each statement as it runs. */
  TRACE,
  /** Trace only this many levels of calls below the current one; 0 for all. */
  TRACE_DEPTH,
  /** Report calls: the bits of the {@code frame} option of {@code perl -d}. */
  TRACE_CALLS,
  /** Record each {@code bless}. Read once, at the start. */
  TRACK_OBJECTS,
  /** Report the program's state: 1 at each stop, 2 at each statement of the user's own code. */
  RECORD,
  /** Such reports may have the contents of {@code %ENV}. */
  RECORD_ENVIRONMENT,
  /** The number in the mark that each report puts in the output. Read once, at the start. */
  MARK_OUTPUT,
  /** Flush the program's standard output after each print. Read once, at the start. */
  UNBUFFERED,
  /** SIGINT does not end the program, so that Ctrl-C can pause it. Read once, at the start. */
  SURVIVE_INTERRUPT
}
