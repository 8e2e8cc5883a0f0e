package dev.podwalk.internal.source.crawl;

import dev.podwalk.Document;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.source.traversal.Frontier;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** How data is laid out, for one crawl. The engine knows no layout; Solid's is plugged in here. */
public interface CrawlRules {

  /** Makes the rules for one crawl, from the conventions of a query that any triple matches. */
  interface Factory {
    /** Knows no layout, so that only the seeds are read. */
    Factory NONE =
        (layout, entersEachPod) ->
            (document, visit) -> CompletableFuture.completedFuture(Leads.NONE);

    CrawlRules create(Conventions layout, boolean entersEachPod);
  }

  /**
   * The kind of a link, with the scope that its document must have for it to be followed, and the
   * scope that it gives its target.
   */
  enum Role {
    MEMBER(Scope.CONTENT, Scope.CONTENT),
    /** A further page of the listing that is the edge's subject. */
    PAGE(Scope.CONTENT, Scope.CONTENT),
    /** An IRI that may have a profile. */
    MENTION(Scope.CONTENT, Scope.LOOKUP),
    /** A place where a type index says that data is kept. */
    REGISTRATION(Scope.EXTENSION, Scope.CONTENT),
    STORAGE(Scope.EXTENSION, Scope.CONTENT),
    EXTENSION(Scope.EXTENSION, Scope.EXTENSION),
    ALIAS(Scope.EXTENSION, Scope.PROFILE),
    /** A document of further registrations, which is named by another such document. */
    REGISTRY(Scope.EXTENSION, Scope.EXTENSION);

    final Scope ofSource;
    final Scope ofTarget;

    Role(Scope ofSource, Scope ofTarget) {
      this.ofSource = ofSource;
      this.ofTarget = ofTarget;
    }

    /**
     * Whether such a link is followed only if its subject is somebody whose data is crawled. A
     * friend's storage, say, is not.
     */
    boolean isPersonal() {
      return ofSource == Scope.EXTENSION && this != REGISTRATION && this != REGISTRY;
    }
  }

  record Lead(Edge edge, Role role) {}

  /**
   * Where a document leads.
   *
   * @param isListing whether it lists what lies below its URL
   * @param owners the IRIs whose profile it is, if their data is to be crawled however it was found
   */
  record Leads(List<Lead> all, boolean isListing, List<String> owners) {
    static final Leads NONE = new Leads(List.of(), false, List.of());
  }

  /** Called on any thread. May take further requests. */
  CompletableFuture<Leads> leads(Document document, Frontier.Visit visit);
}
