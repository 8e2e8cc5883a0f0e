package dev.podwalk.internal.base.settings;

/** The options of one query, by concern. A query hands each stage only its own. */
public record Settings(
    SyntaxSettings syntax,
    TraversalSettings traversal,
    HttpSettings http,
    DocumentSettings documents,
    PlanSettings plan,
    RunSettings run) {

  /**
   * The settings for a watch's first answer, from the cache however stale: offline, not strict, and
   * with no listener.
   */
  public Settings offlineAndUnheard() {
    return new Settings(
        syntax,
        traversal,
        new HttpSettings(
            http.access().goneOffline(),
            http.pacing(),
            http.simulation(),
            http.retries(),
            http.requestTimeout(),
            http.maxRedirects()),
        documents,
        plan,
        new RunSettings(run.timeout(), run.maxMemory(), false, false, null));
  }

  public Settings with(TraversalSettings other) {
    return new Settings(syntax, other, http, documents, plan, run);
  }
}
