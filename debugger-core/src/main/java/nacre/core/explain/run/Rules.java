package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;

/** A family of rules. Each is put to every node of each statement that ran, or to every call. */
record Rules(List<Rule<Site>> forNodes, List<Rule<Call>> forCalls) {
  /** It says nothing unless both the code and the run bear the mistake out. */
  interface Rule<T> {
    Optional<Mistake> check(T subject);
  }
}
