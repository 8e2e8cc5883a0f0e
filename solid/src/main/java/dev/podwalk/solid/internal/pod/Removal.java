package dev.podwalk.solid.internal.pod;

import dev.podwalk.RequestException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.solid.internal.Containers;
import dev.podwalk.solid.internal.write.WriteResponse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Deletes files and containers, but never a storage. */
public final class Removal {

  private static final int DEEPEST = 200;

  private final PodSession session;

  public Removal(PodSession session) {
    this.session = session;
  }

  /** Deletes a file, or a container that is empty. */
  public void delete(String url) {
    // Some servers would delete the members along with it.
    if (isContainer(url) && !members(url).isEmpty()) {
      throw new RequestException(
          url + " is not empty. To delete it with all that it holds, use deleteAll()", url, 409);
    }
    send(url, false);
  }

  /** Lists the whole tree first, so that nothing is deleted if a part cannot be listed. */
  public void deleteAll(String url) {
    List<String> bottomUp = new ArrayList<>();
    collect(url, 0, bottomUp);
    for (int i = 0; i < bottomUp.size(); i++) {
      try {
        send(bottomUp.get(i), i < bottomUp.size() - 1);
      } catch (RequestException e) {
        throw i == 0
            ? e
            : new RequestException(
                "only "
                    + i
                    + " of "
                    + bottomUp.size()
                    + " resources were deleted: "
                    + e.getMessage(),
                e.url(),
                e.status().orElse(0));
      }
    }
  }

  private void collect(String url, int depth, List<String> bottomUp) {
    if (depth > DEEPEST) {
      throw new RequestException("nothing was deleted, since " + url + " lies too deep", url, 0);
    } else if (isContainer(url)) {
      // An access list that is listed goes last, since it may be what allows the other deletions.
      members(url).stream()
          .sorted(Comparator.comparing(member -> member.endsWith(".acl")))
          .forEach(member -> collect(member, depth + 1, bottomUp));
    }
    bottomUp.add(url);
  }

  private static boolean isContainer(String url) {
    return Urls.withoutQuery(url).endsWith("/") || Urls.parent(url) == null;
  }

  private Set<String> members(String container) {
    String place = Containers.withSlash(Urls.withoutQuery(Urls.identity(container)));
    if (Urls.parent(place) == null
        || session.storages().stream().anyMatch(own -> Urls.identity(own).startsWith(place))) {
      throw isStorage(container);
    }
    Listing listing = Listing.read(session, container);
    if (!Urls.sameDocument(listing.head().url(), container)) {
      throw new RequestException(
          container + " redirects to " + listing.head().url() + ". Give that URL if you mean it",
          container,
          0);
    } else if (listing.head().links("type").contains(Containers.STORAGE_TYPE)) {
      throw isStorage(container);
    }
    for (String member : listing.members().keySet()) {
      if (!Urls.identity(member).startsWith(place)) {
        throw new RequestException(
            "nothing was deleted, since "
                + container
                + " lists "
                + member
                + ", which lies outside it. Delete that first",
            container,
            0);
      }
    }
    return listing.members().keySet();
  }

  private static IllegalArgumentException isStorage(String url) {
    return new IllegalArgumentException(
        "nothing was deleted, since "
            + url
            + " is the root of a storage or a server. Name what is in it instead");
  }

  private void send(String url, boolean mayBeGone) {
    WriteResponse answer;
    try {
      answer = session.send(new Request("DELETE", url, null, Map.of(), "", false, false));
    } catch (FetchException e) {
      session.mayHaveWritten(url);
      throw e.fatal(e.message());
    }
    boolean isGone = PodSession.isAbsent(answer.head());
    if (answer.head().isSuccess() || isGone) {
      session.wrote(url, false);
    } else if (answer.isInDoubt()) {
      session.mayHaveWritten(url);
    }
    if (!answer.head().isSuccess() && !(isGone && mayBeGone)) {
      throw Uploads.refusal(answer);
    }
  }
}
