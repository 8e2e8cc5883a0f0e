package dev.podwalk.solid;

import static java.util.Objects.requireNonNull;

import dev.podwalk.PodwalkException;
import dev.podwalk.UpdateReport;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.sparql.algebra.UpdateOperation;
import dev.podwalk.internal.sparql.syntax.UpdateParser;
import dev.podwalk.solid.internal.write.UpdateRun;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A SPARQL 1.2 update with its own options and bindings. It can be run many times, but is not
 * thread-safe.
 *
 * <p>Each document is a named graph, so CREATE makes one and DROP deletes one. ALL, NAMED and
 * DEFAULT are refused, since on the Web they have no bounds.
 *
 * <p>A WHERE traverses like a query. Without GRAPH, a delete goes to each document read that states
 * the triple. An insert goes where the value that it replaces stood, or else to its subject's
 * document. Each document gets one atomic write, and only if it is in the user's own storage or on
 * an origin that the user names.
 */
public final class Update extends Options<Update> {
  private final Engine engine;
  private final LiveQueries watches;
  private final String text;
  private final Bindings bindings = new Bindings();
  private @Nullable String base;
  private boolean insist;
  private boolean mustMatch;
  private boolean verify = true;

  Update(Engine engine, LiveQueries watches, SettingsBuilder settings, String text) {
    super(settings);
    this.engine = engine;
    this.watches = watches;
    this.text = requireNonNull(text);
  }

  @Override
  Update self() {
    return this;
  }

  /** Gives a variable, named without its {@code ?}, a value throughout, also in DATA. */
  public Update bind(String variable, Value value) {
    Arguments.check(
        !TripleTerms.hasBlankNode(Arguments.term(value)),
        "a blank node cannot be bound in an update. Match it in the WHERE");
    bindings.one(variable, value);
    return this;
  }

  /** Lets a variable of a WHERE take each of some values, as {@link Query#bindAll} does. */
  public Update bindAll(String variable, Collection<? extends Value> values) {
    bindings.each(variable, values);
    return this;
  }

  /** Sets what relative IRIs in the update are resolved against, unless it has a BASE. */
  public Update base(String iri) {
    base = Arguments.base(iri);
    return this;
  }

  /**
   * Sets whether to write although a WHERE was cut short, a needed document could not be read, or
   * some other document may not be written; and although an access list would lock its writer out,
   * or a deletion of {@code ?s ?p ?o} reaches beyond the seeds and their members. Default: no.
   */
  public Update insist(boolean insist) {
    this.insist = insist;
    return this;
  }

  /**
   * Makes a WHERE without rows a conflict: nothing is written, and {@link #run} throws. The failure
   * is not {@linkplain dev.podwalk.UpdateException#isRetryable() retryable}, since the same update
   * would fail again. Read the data anew, and make the update from what it says now.
   */
  public Update mustMatch() {
    mustMatch = true;
    return this;
  }

  /**
   * Sets whether each written document is read back, which costs one request. Without that, {@code
   * WRITTEN} is only the server's word, and the caches forget the document. Default: yes.
   */
  public Update verify(boolean verify) {
    this.verify = verify;
    return this;
  }

  /**
   * Reads, writes, and waits for the outcome. The engine's queries and watches see it at once.
   *
   * @throws dev.podwalk.InvalidQueryException if the text is no update that can be run
   * @throws dev.podwalk.UpdateException unless every change has been written
   */
  public UpdateReport run() {
    return run(true);
  }

  /** Reads as {@link #run} does, and returns or throws the same, but sends no write. */
  public UpdateReport dryRun() {
    return run(false);
  }

  private UpdateReport run(boolean writes) {
    Settings all = settings.build();
    List<UpdateOperation> operations =
        UpdateParser.parse(text, base, bindings.given(null, null), all.syntax());
    return engine.call(
        () -> {
          try (var run = new UpdateRun(engine, all)) {
            UpdateReport plan = run.plan(operations, insist, mustMatch);
            return writes ? run.write(watches, verify) : plan;
          } catch (CancellationException whilePlanning) {
            throw new PodwalkException(
                "nothing was written, since the update was interrupted", whilePlanning);
          }
        });
  }
}
