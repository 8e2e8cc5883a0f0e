package dev.podwalk.solid.internal.write;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Manage;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Verb;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.LDP;
import org.jspecify.annotations.Nullable;

/**
 * Applies CREATE, DROP, CLEAR, LOAD, ADD, COPY and MOVE to the drafts, with documents as graphs. An
 * operation makes all its checks before it changes a draft, so one that fails changes nothing.
 */
final class GraphManagement {
  private final Map<Draft, Draft> moves = new LinkedHashMap<>();
  private final Map<Draft, Draft> copies = new LinkedHashMap<>();

  private final Drafts drafts;
  private final Targets targets;
  private final MemoryAccount memory;
  private final List<String> warnings;
  private final List<Obstacle> partlyRead = new ArrayList<>();

  /** The SILENT operations that failed although their graphs may exist. */
  private final List<Obstacle> skipped = new ArrayList<>();

  GraphManagement(Drafts drafts, Targets targets, MemoryAccount memory, List<String> warnings) {
    this.drafts = drafts;
    this.targets = targets;
    this.memory = memory;
    this.warnings = warnings;
  }

  void apply(Manage operation) {
    if (operation.target() == null) {
      refuseLoadIntoDefault(operation);
      return;
    }
    try {
      switch (operation.verb()) {
        case CREATE -> create(operation, writable(operation.target()));
        case DROP, CLEAR -> empty(operation, writable(operation.target()));
        case LOAD, ADD, COPY, MOVE -> transfer(operation);
      }
    } catch (Obstacle.Fatal failure) {
      Obstacle cause = failure.obstacle;
      String reason = operation.verb() + " failed: " + cause.reason();
      if (!operation.silent()) {
        throw new Obstacle.Fatal(new Obstacle(cause.url(), cause.status(), reason));
      }
      skipped.add(new Obstacle(cause.url(), cause.status(), "a SILENT " + reason));
    }
  }

  /**
   * To be called after the last operation. A skipped operation is only a warning, unless the update
   * also deletes: it may have been the one to save or replace what is deleted.
   */
  List<Obstacle> conclude() {
    if (drafts.all().stream().anyMatch(draft -> !draft.deleted.isEmpty() || draft.isDropped())) {
      return Stream.concat(partlyRead.stream(), skipped.stream()).toList();
    }
    skipped.forEach(failure -> warnings.add(failure.reason()));
    return partlyRead;
  }

  private void refuseLoadIntoDefault(Manage load) {
    String source = requireNonNull(load.source());
    if (load.silent() && !(Urls.isHttp(source) && isReadable(drafts.source(source)))) {
      warnings.add("a SILENT LOAD failed: " + source + " could not be read");
      return;
    }
    throw failure(
        source,
        "LOAD has nowhere to put "
            + source
            + ": the default graph is no document. Add INTO GRAPH <document>");
  }

  private void create(Manage operation, Draft draft) {
    if (draft.status() / 100 != 2) {
      checkKnown(draft);
    }
    if (!draft.exists()) {
      draft.create();
    } else if (!operation.silent()) {
      throw failure(draft, "exists already. To accept that, use CREATE SILENT");
    }
  }

  private void empty(Manage operation, Draft draft) {
    checkKnown(draft);
    if (!draft.exists()) {
      checkSilent(operation, draft);
    } else if (operation.verb() == Verb.DROP) {
      checkNoMembers(draft);
      if (draft.wasQueried) {
        noteIfPartlyRead(draft);
      }
      draft.drop();
    } else {
      checkClearable(draft);
      clear(draft);
    }
  }

  private void transfer(Manage operation) {
    Verb verb = operation.verb();
    String from = requireNonNull(operation.source());
    Draft source = verb == Verb.MOVE ? writable(from) : readable(from, verb);
    checkKnown(source);
    if (!source.exists()) {
      checkSilent(operation, source);
      warnings.add("a SILENT " + verb + " failed: " + source.url + " does not exist");
      return;
    }
    Draft target = writable(requireNonNull(operation.target()));
    if (target.equals(source) && verb != Verb.LOAD) {
      return;
    }
    // MOVE keeps the source's blank nodes. WriteOrder then sees that the triples move, and writes
    // the target first.
    List<Statement> triples = source.triples().distinct().toList();
    triples = verb == Verb.MOVE ? triples : Quad.withFreshBlankNodes(triples);
    memory.charge((long) Quad.ESTIMATED_BYTES * triples.size());
    if (verb == Verb.COPY || verb == Verb.MOVE) {
      checkWhole(source);
      if (verb == Verb.MOVE) {
        checkMovable(source);
      }
      checkKnown(target);
      checkClearable(target);
      clear(target);
    } else {
      // Where reading is forbidden, appending may still be allowed.
      if (target.status() != 401 && target.status() != 403) {
        checkKnown(target);
      }
      noteIfPartlyRead(source);
      target.create();
    }
    triples.forEach(target::insert);
    source.wasQueried = true;
    if (verb == Verb.MOVE) {
      source.drop();
      moves.replaceAll((earlier, to) -> to.equals(source) ? target : to);
      moves.putIfAbsent(source, target);
    } else {
      copies.put(source, target);
    }
  }

  /** For each document that was moved, or copied and dropped, where to. */
  Map<Draft, Draft> moves() {
    Map<Draft, Draft> all = new LinkedHashMap<>(copies);
    all.keySet().removeIf(source -> !source.isDropped());
    all.putAll(moves);
    return all;
  }

  /** The change rests on all that the document holds, so it is made on condition of that. */
  private static void clear(Draft draft) {
    draft.drop();
    draft.create();
    draft.wasQueried = true;
  }

  private Draft writable(String graph) {
    checkIsDocument(graph);
    Draft draft = drafts.at(graph, targets);
    if (!targets.allow(draft.url)) {
      throw failure(draft, "may not be written: " + Targets.whyNot(draft.url));
    }
    return draft;
  }

  private Draft readable(String graph, Verb verb) {
    checkIsDocument(verb == Verb.LOAD ? Urls.document(graph) : graph);
    return drafts.source(graph);
  }

  private static void checkIsDocument(String graph) {
    if (!Urls.isHttp(graph)) {
      throw failure(graph, graph + " is no document on the Web");
    } else if (graph.contains("#")) {
      throw failure(
          graph, graph + " names a part of a document. For the whole, leave out the fragment");
    }
  }

  private static void checkSilent(Manage operation, Draft absent) {
    if (!operation.silent()) {
      throw failure(absent, "does not exist. To accept that, use " + operation.verb() + " SILENT");
    }
  }

  private static boolean isReadable(Draft draft) {
    return draft.problem() == null && draft.exists();
  }

  private static void checkKnown(Draft draft) {
    FetchException problem = draft.problem();
    if (problem != null) {
      throw draft.status() / 100 == 2
          ? failure(draft, "is not RDF, so it is no graph")
          : new Obstacle.Fatal(new Obstacle(draft, problem.message()));
    }
  }

  private void checkClearable(Draft draft) {
    if (draft.url.endsWith("/") && !draft.isAbsent()) {
      throw failure(
          draft,
          "is a container, whose listing its server keeps. DELETE the triples that you mean");
    }
    noteIfPartlyRead(draft);
  }

  private void checkMovable(Draft source) {
    checkNoMembers(source);
    if (source.hasInnerGraphs()
        || (source.read != null && source.read.head().mediaType().contains("html"))) {
      throw failure(source, "holds more than triples, which would be lost. Use COPY");
    }
  }

  private void checkNoMembers(Draft container) {
    if (!container.url.endsWith("/")) {
      return;
    }
    String place = Urls.identity(container.url);
    Set<String> gone =
        drafts.all().stream()
            .filter(draft -> !draft.exists())
            .map(draft -> Urls.identity(draft.url))
            .collect(Collectors.toSet());
    List<String> members =
        Stream.concat(
                container.stated().stream()
                    .filter(triple -> triple.getPredicate().equals(LDP.CONTAINS))
                    .map(triple -> triple.getObject().stringValue()),
                drafts.all().stream()
                    .filter(draft -> draft.isCreated() && !draft.equals(container))
                    .map(draft -> draft.url)
                    .filter(url -> Urls.identity(url).startsWith(place)))
            .filter(member -> !gone.contains(Urls.identity(member)))
            .toList();
    if (!members.isEmpty()) {
      throw failure(
          container,
          "is a container with members, such as "
              + members.get(0)
              + ". MOVE or DROP each of them first");
    }
  }

  private static void checkWhole(Draft source) {
    String why = whyPartlyRead(source);
    if (why != null) {
      throw new Obstacle.Fatal(new Obstacle(source, why));
    }
  }

  private void noteIfPartlyRead(Draft draft) {
    String why = whyPartlyRead(draft);
    if (why != null) {
      partlyRead.add(new Obstacle(draft, why));
    }
  }

  private static @Nullable String whyPartlyRead(Draft draft) {
    if (!(draft.read instanceof Fetched.Rdf document)) {
      return null;
    }
    String start = draft.url + " could not be read whole: it ";
    if (document.loss().isPresent()) {
      return start + document.loss().get();
    }
    return document.links("next").isEmpty() ? null : start + "has further pages";
  }

  private static Obstacle.Fatal failure(Draft draft, String predicate) {
    return new Obstacle.Fatal(new Obstacle(draft, draft.url + " " + predicate));
  }

  private static Obstacle.Fatal failure(String url, String reason) {
    return new Obstacle.Fatal(new Obstacle(url, 0, reason));
  }
}
