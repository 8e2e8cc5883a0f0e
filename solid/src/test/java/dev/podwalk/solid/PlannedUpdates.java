package dev.podwalk.solid;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.podwalk.DocumentWrite;
import dev.podwalk.UpdateException;
import dev.podwalk.testing.TestWeb;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.junit.jupiter.api.AutoClose;

/** The fixture of the tests of what an update changes in which document. */
abstract class PlannedUpdates {
  @AutoClose final WritablePod pod = new WritablePod();
  @AutoClose final Podwalk engine = Podwalk.builder().onlyOrigin(pod.url("/")).retries(0).build();

  Update update(String text) {
    return engine.prepareUpdate(TestWeb.PREFIXES + text).base(pod.url("/"));
  }

  List<String> plan(String text) {
    return plan(update(text));
  }

  /** A line for each document, such as {@code /a -[/a#it p 1] +[/a#it p 2]}. */
  List<String> plan(Update update) {
    return update.dryRun().writes().stream().map(this::line).sorted().toList();
  }

  UpdateException refusal(Update update) {
    UpdateException refusal = catchThrowableOfType(UpdateException.class, update::run);
    assertThat(refusal).isNotNull();
    assertThat(pod.writes).isEmpty();
    return refusal;
  }

  void answer(String path, int status, String type, String body, String link) {
    pod.web.handle(
        path,
        exchange -> {
          exchange.getResponseHeaders().set("Link", link);
          TestWeb.respond(exchange, status, type, body);
        });
  }

  private String line(DocumentWrite write) {
    return shortened(write.url())
        + triples(" -", write.deleted())
        + triples(" +", write.inserted());
  }

  private String shortened(String iri) {
    return iri.replace(pod.url(""), "").replace("urn:x:", "");
  }

  private String triples(String sign, List<Statement> triples) {
    return triples.isEmpty() ? "" : sign + triples.stream().map(this::triple).sorted().toList();
  }

  private String triple(Statement triple) {
    return Stream.<Value>of(triple.getSubject(), triple.getPredicate(), triple.getObject())
        .map(term -> term.isBNode() ? "_" : shortened(term.stringValue()))
        .collect(joining(" "));
  }
}
