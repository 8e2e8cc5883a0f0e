package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Authenticator;
import dev.podwalk.UpdateException;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateGuardsTest extends PlannedUpdates {
  private static final String PREFIXES =
      "PREFIX acl: <http://www.w3.org/ns/auth/acl#> PREFIX acp: <http://www.w3.org/ns/solid/acp#> ";
  private static final String OWNER =
      "<#owner> a acl:Authorization ; acl:agent </ann/card#me> ; acl:mode acl:Control ; ";

  @BeforeEach
  void fill() {
    pod.put("/ann/card", "<#me> :name 'Ann' .");
    pod.put("/ann/groups", "<#us> <http://www.w3.org/2006/vcard/ns#hasMember> <card#me> .");
    pod.put("/things/bike", "<#it> :owner </people#ines> .").put("/people", "<#ines> :name 'I' .");
  }

  private Update asAnn(String text) {
    return update(PREFIXES + text)
        .base(pod.url("/ann/"))
        .authenticator(
            new Authenticator() {
              @Override
              public String webId() {
                return pod.url("/ann/card#me");
              }

              @Override
              public Map<String, String> headers(String method, URI uri) {
                return Map.of();
              }
            });
  }

  private static String firstList(String rule) {
    return "INSERT DATA { <plan.acl#rule> a acl:Authorization ; " + rule + " }";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "acl:accessTo <plan> ; acl:agent <card#me> ; acl:mode acl:Read",
        "acl:accessTo <plan> ; acl:agent </bo/card#me> ; acl:mode acl:Control",
        "acl:accessTo <other> ; acl:agent <card#me> ; acl:mode acl:Control",
        "acl:accessTo <plan> ; acl:agentGroup <groups#them> ; acl:mode acl:Control"
      })
  void aFirstListWithoutItsWritersControlIsRefusedUnlessTheUserInsists(String rule) {
    assertThat(refusal(asAnn(firstList(rule))))
        .hasMessageContainingAll("/ann/plan.acl", "acl:Control", "insist(true)");
    assertThat(plan(asAnn(firstList(rule)).insist(true))).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"agent <card#me>", "agentGroup <groups#us>", "agentClass foaf:Agent"})
  void aListThatKeepsControlIsWritten(String who) {
    assertThat(plan(asAnn(firstList("acl:accessTo <plan> ; acl:mode acl:Control ; acl:" + who))))
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CLEAR GRAPH <rules>",
        "DROP GRAPH <rules>",
        "COPY <card> TO <rules>",
        "DELETE DATA { <rules#owner> acl:mode acl:Control }"
      })
  void aListIsKnownByItsLinkWhateverChangesIt(String text) {
    answer("/ann/plan", 200, "text/turtle", "", "<rules>; rel=\"acl\"");
    pod.put("/ann/rules", PREFIXES + OWNER + "acl:accessTo <plan> .");
    assertThat(refusal(asAnn(text))).hasMessageContaining("acl:Control");
  }

  @Test
  void aListCanBeDroppedIfControlIsInherited() {
    pod.put("/ann/plan.acl", PREFIXES + OWNER + "acl:accessTo <plan> .");
    pod.put("/ann/.acl", PREFIXES + OWNER + "acl:accessTo <./> ; acl:default <./> .");
    assertThat(plan(asAnn("DROP GRAPH <plan.acl>"))).hasSize(1);
    assertThat(refusal(asAnn("DROP GRAPH <.acl>"))).hasMessageContaining("acl:Control");
  }

  @Test
  void aDocumentIsNotMovedOutFromUnderItsOwnList() {
    answer("/ann/plan", 200, "text/turtle", "<#it> <urn:x:p> 1 .", "<plan.acl>; rel=\"acl\"");
    assertThat(plan(asAnn("MOVE <plan> TO <new>"))).hasSize(2);
    pod.put("/ann/plan.acl", PREFIXES + OWNER + "acl:accessTo <plan> .");
    assertThat(refusal(asAnn("MOVE <plan> TO <new>")))
        .hasMessageContaining("access list of its own");
    assertThat(refusal(asAnn("COPY <plan> TO <new> ; DROP GRAPH <plan>")))
        .hasMessageContaining("access list of its own");
    pod.put("/ann/new.acl", PREFIXES + OWNER + "acl:accessTo <new> .");
    answer("/ann/new", 404, "text/plain", "", "<new.acl>; rel=\"acl\"");
    assertThat(plan(asAnn("MOVE <plan> TO <new>"))).hasSize(2);
  }

  @Test
  void rulesThatGovernNothingAreOnlyData() {
    answer("/ann/plan", 200, "text/turtle", "", "<plan.acl>; rel=\"acl\"");
    assertThat(plan(asAnn("INSERT DATA { <request#it> acl:accessTo <plan> }"))).hasSize(1);
  }

  @Test
  void aPolicyThatGivesControlIsNotTakenAway() {
    pod.put(
        "/ann/plan.acr",
        PREFIXES
            + "<> acp:accessControl [ acp:apply <#own> ] . <#own> acp:allow acl:Control, acl:Read ; acp:anyOf [ acp:agent <card#me> ] .");
    assertThat(plan(asAnn("DELETE DATA { <plan.acr#own> acp:allow acl:Read }"))).hasSize(1);
    assertThat(refusal(asAnn("DELETE DATA { <plan.acr#own> acp:allow acl:Control }")))
        .hasMessageContaining("acl:Control");
    assertThat(refusal(asAnn("INSERT DATA { <plan.acr#own> acp:deny acl:Control }")))
        .hasMessageContaining("acl:Control");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DELETE WHERE { ?s ?p ?o }",
        "DELETE WHERE { GRAPH ?g { ?s ?p ?o } }",
        "DELETE { ?s ?p ?o } WHERE { ?s ?p ?o OPTIONAL { ?s a ?type } FILTER(isLiteral(?o)) }"
      })
  void deletingEverythingStopsAtTheSeedsUnlessTheUserInsists(String text) {
    Update update = update(text).seed(pod.url("/things/bike"));
    assertThat(refusal(update)).hasMessageContainingAll(pod.url("/people"), "insist(true)");
    assertThat(plan(update.insist(true))).contains("/people -[/people#ines name I]");
  }

  @Test
  void theMembersOfASeedAndAChosenSubjectMayBeEmptied() {
    pod.put("/notes/1", "<#it> :p 1 .");
    assertThat(
            plan(
                update("DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(isLiteral(?o)) }")
                    .seed(pod.url("/notes/"))))
        .containsExactly("/notes/1 -[/notes/1#it p 1]");
    assertThat(plan("DELETE { ?s ?p ?o } WHERE { <things/bike#it> :owner ?s . ?s ?p ?o }"))
        .containsExactly("/people -[/people#ines name I]");
  }

  @ParameterizedTest
  @CsvSource({
    "?s :name ?nwe, ?nwe had no value",
    "?s :name ?failed, ?failed had no value",
    "?old :nameOf ?s, its subject is a literal"
  })
  void aTripleThatIsLeftOutWhileItsDeleteGoesAheadIsNamed(String insert, String why) {
    Update update =
        update(
            "DELETE { ?s :name ?old } INSERT { "
                + insert
                + " } WHERE { ?s :name ?old BIND(?old + 1 AS ?failed) }");
    assertThat(update.seed(pod.url("/people")).dryRun().warnings())
        .singleElement()
        .asString()
        .contains(why);
  }

  @Test
  void anOptionalValueThatBothTemplatesLackIsNoLoss() {
    Update update =
        update(
            "DELETE { ?s :name ?n ; :age ?a } INSERT { ?s :called ?n ; :years ?a } WHERE { ?s :name ?n OPTIONAL { ?s :age ?a } }");
    assertThat(update.seed(pod.url("/people")).dryRun().warnings()).isEmpty();
  }

  @Test
  void aWhereThatMustMatchAndDoesNotIsAConflictThatNoRetryMends() {
    String text = "INSERT DATA { <log> :p 1 } ; DELETE WHERE { <people#ines> :name '%s' }";
    UpdateException conflict = refusal(update(text.formatted("J")).mustMatch().insist(true));
    assertThat(conflict).hasMessageContainingAll("conflict", "operation 2");
    assertThat(conflict.isRetryable()).isFalse();
    assertThat(plan(update(text.formatted("I")).mustMatch())).hasSize(2);
  }
}
