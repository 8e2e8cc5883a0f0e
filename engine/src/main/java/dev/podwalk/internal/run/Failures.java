package dev.podwalk.internal.run;

import dev.podwalk.Follow;
import dev.podwalk.InvalidQueryException;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.DiskCache;
import org.jspecify.annotations.Nullable;

/** Says why a query cannot start or did not finish, in words that its user can act on. */
public final class Failures {
  private Failures() {}

  static void checkCanStart(ParsedQuery query, Settings settings, @Nullable DiskCache disk) {
    if (ParetoUse.isChosen(settings)) {
      ParetoUse.checkHasIndex(settings);
    } else if (disk == null
        || !(settings.traversal().follow() == Follow.GUIDED
            || (ReplicaUse.mayApply(query, settings) && disk.hasReplica()))) {
      checkHasStart(query, settings);
    }
  }

  static void checkHasStart(ParsedQuery query, Settings settings) {
    if (query.readsDocuments()
        && Sources.seedsOf(query, settings).isEmpty()
        && query.computedLinks().isEmpty()
        && query.root().services().isEmpty()) {
      throw new InvalidQueryException(
          "the query names no document to start from. Give a seed URL, or use a cache that a pod is synced into");
    }
  }

  public static PodwalkException explained(Throwable error) {
    if (error instanceof PodwalkException known) {
      return known;
    } else if (error instanceof OutOfMemoryError) {
      return new MemoryAccount.Exceeded("the query needs more memory than the heap has");
    } else if (error instanceof StackOverflowError) {
      return new PodwalkException(
          "the query, or a regular expression in it, nests too deep. Simplify it");
    }
    return new PodwalkException("the query failed: " + error, error);
  }
}
