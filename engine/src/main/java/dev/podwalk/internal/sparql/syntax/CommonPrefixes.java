package dev.podwalk.internal.sparql.syntax;

import java.util.Map;

/** The prefixes that a query may use without declaring them. */
public final class CommonPrefixes {
  /** Namespaces by prefix, with its colon. */
  public static final Map<String, String> ALL =
      Map.ofEntries(
          Map.entry("rdf:", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
          Map.entry("rdfs:", "http://www.w3.org/2000/01/rdf-schema#"),
          Map.entry("xsd:", "http://www.w3.org/2001/XMLSchema#"),
          Map.entry("owl:", "http://www.w3.org/2002/07/owl#"),
          Map.entry("foaf:", "http://xmlns.com/foaf/0.1/"),
          Map.entry("schema:", "http://schema.org/"),
          Map.entry("vcard:", "http://www.w3.org/2006/vcard/ns#"),
          Map.entry("ldp:", "http://www.w3.org/ns/ldp#"),
          Map.entry("solid:", "http://www.w3.org/ns/solid/terms#"),
          Map.entry("pim:", "http://www.w3.org/ns/pim/space#"),
          Map.entry("dcterms:", "http://purl.org/dc/terms/"),
          Map.entry("pw:", "urn:podwalk:"));

  private CommonPrefixes() {}
}
