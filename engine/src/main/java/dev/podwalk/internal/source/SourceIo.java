package dev.podwalk.internal.source;

import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.web.fetch.DocumentAccess;

/**
 * What a source needs to make requests.
 *
 * @param inbox brings responses back to the query's thread
 * @param quota the documents that may still be fetched
 */
public record SourceIo(
    DocumentAccess fetcher, Inbox inbox, DocumentQuota quota, Reporter reporter) {
  public HttpSettings http() {
    return fetcher.session().settings();
  }
}
