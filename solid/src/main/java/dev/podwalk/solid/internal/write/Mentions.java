package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.syntax.CommonPrefixes;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Tells the IRIs that a WHERE only compares with, such as {@code rdf:nil} or {@code acl:Read}, from
 * those that it asks about. The document of a mere constant is not needed.
 */
final class Mentions {
  private static final String RDF_DOCUMENT = Urls.identity(RDF.NAMESPACE);

  private final Set<String> askedAbout;
  private final Set<String> objects;

  Mentions(ParsedQuery query) {
    Stream<Term> starts = query.root().descendants().flatMap(Mentions::starts);
    this.askedAbout =
        Stream.concat(
                documents(starts.filter(term -> !term.equals(new Constant(RDF.NIL)))),
                query.datasetIris().stream().map(Urls::identity))
            .collect(Collectors.toSet());
    this.objects =
        documents(query.root().descendants().flatMap(ParsedQuery::resourceTerms))
            .collect(Collectors.toSet());
  }

  private static Stream<Term> starts(Op op) {
    if (op instanceof Op.Pattern pattern) {
      return Stream.concat(Stream.of(pattern.subject()), Stream.ofNullable(pattern.graph()));
    } else if (op instanceof Op.Closure path) {
      return Stream.of(path.start());
    }
    return op instanceof Op.GraphNames names ? Stream.of(names.graph()) : Stream.empty();
  }

  private static Stream<String> documents(Stream<Term> terms) {
    return Targets.iris(terms).map(Urls::identity);
  }

  /** Whether an IRI is in RDF's own vocabulary, to which the end of every list leads. */
  boolean isSyntax(String iri) {
    return Urls.identity(iri).equals(RDF_DOCUMENT) && !askedAbout.contains(RDF_DOCUMENT);
  }

  /** Whether the WHERE has the IRIs of this one's document only as objects. */
  boolean isOnlyObject(String iri) {
    return objects.contains(Urls.identity(iri)) && !askedAbout.contains(Urls.identity(iri));
  }

  /** Whether the WHERE only mentions a term of a well-known vocabulary in this document. */
  boolean isVocabulary(String url) {
    return isSyntax(url)
        || (isOnlyObject(url)
            && Stream.concat(
                    CommonPrefixes.ALL.values().stream(),
                    Stream.of(AccessRules.ACL, AccessRules.ACP, "https://schema.org/"))
                .anyMatch(namespace -> url.startsWith(Urls.identity(namespace))));
  }
}
