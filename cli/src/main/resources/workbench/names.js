const LOCAL_NAME = /^[\p{L}\p{N}_]([\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?$/u;
const LONGEST_SHOWN = 44;

/** The prefixes that a query can use: the common ones, and those that it declares. */
export class Names {
  constructor(common, query) {
    const declared = [...query.matchAll(/\bPREFIX\s+([^\s:]*:)\s*<([^>\s]*)>/gi)].map(([, prefix, namespace]) => [prefix, namespace]);
    const own = new Map(declared);
    // The query's own come first, so that they win over a common prefix of the same namespace.
    this.prefixes = new Map([...own, ...Object.entries(common).filter(([prefix]) => !own.has(prefix))]);
  }

  /** As a query may write it; undefined if no prefix fits. */
  prefixed(iri) {
    const fits = ([, namespace]) => iri.startsWith(namespace) && LOCAL_NAME.test(iri.slice(namespace.length));
    const [prefix, namespace] = [...this.prefixes].find(fits) ?? [];
    return prefix && prefix + iri.slice(namespace.length);
  }

  /** Writes the IRIs in a part of a query as that query may, and leaves its strings alone. */
  inText(text) {
    return text.replace(/"(?:[^"\\]|\\.)*"|<([^<>"\s]+)>/g, (whole, iri) => (iri ? this.prefixed(iri) ?? `<${this.short(iri)}>` : whole));
  }

  /** For people to read. The host stays, since it says whose data this is. */
  short(iri) {
    const plain = this.prefixed(iri) ?? iri.replace(/^https?:\/\//, '');
    const host = plain.indexOf('/') + 1;
    return plain.length <= LONGEST_SHOWN || plain.length - host <= 24 ? plain : `${plain.slice(0, host)}…${plain.slice(-Math.max(23, LONGEST_SHOWN - host))}`;
  }
}
