package dev.podwalk.internal.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WorkbenchIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @AutoClose
  private final TestWeb web =
      new TestWeb()
          .endless()
          .put("/odd", "<#it> :says '" + MARKUP + "', <javascript:alert(1)>, <#link> .")
          .put(
              "/scores",
              "<#it> :score 9, 10, '=1+1', foaf:Person, </gone>, <http://elsewhere.example/> ; foaf:nickname 'x' .")
          .handle("/gone", exchange -> TestWeb.respond(exchange, 404, "text/plain", ""));

  @AutoClose private final Podwalk engine = Podwalk.builder().onlyOrigin(web.url("/")).build();

  @AutoClose
  private final HttpServer server =
      new HttpServer(
          HttpServer.LOOPBACK,
          0,
          new Endpoint(
              engine,
              new Endpoint.Setup(
                  Set.of(),
                  Set.of(),
                  4,
                  4,
                  1_000,
                  new TreeMap<>(
                      Map.of(
                          "1 markup", about("/odd#it", "<urn:x:says>"),
                          "2 endless", about("/0", "<urn:x:next>+"),
                          "3 scores", about("/scores#it", "<urn:x:score>"),
                          "4 live", about("/live#it", "<urn:x:is>"))),
                  false,
                  () -> Optional.of("https://pod.example/card#me"))));

  @AutoClose("quit")
  private ChromeDriver browser;

  private String about(String path, String predicate) {
    return "SELECT ?it { <" + web.url(path) + "> " + predicate + " ?it }";
  }

  @BeforeEach
  void open() {
    browser = browser == null ? Browser.start() : browser;
    browser.get("about:blank");
    browser.get(server.url() + "#follow=");
    find("//option[.='1 markup']");
  }

  @AfterEach
  void forgetTabs() {
    browser.executeScript("localStorage.clear()");
  }

  private void unfold(String id) {
    find("//*[@id='" + id + "']/summary").click();
  }

  private WebElement find(String xpath) {
    return browser.findElement(By.xpath(xpath));
  }

  private List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  /** Read in one step, since the editor may draw its lines anew at any time. */
  private List<String> tokens(String kind) {
    Object texts =
        browser.executeScript(
            "return [...document.querySelectorAll('.ace_' + arguments[0])].map(each => each.textContent)",
            kind);
    return ((List<?>) texts).stream().map(String::valueOf).toList();
  }

  private void run(String example, String untilStatus) {
    find("//option[.='" + example + "']").click();
    find("//*[@id='run']").click();
    find("//*[@id='status'][starts-with(., '" + untilStatus + "')]");
  }

  private void type(CharSequence... keys) {
    new Actions(browser).sendKeys(keys).perform();
  }

  private void tabTo(String id) {
    for (int stops = 0;
        !id.equals(browser.executeScript("return document.activeElement.closest('[id]')?.id"));
        stops++) {
      assertThat(stops).as("tabs to " + id).isLessThan(40);
      type(Keys.TAB);
    }
  }

  private void replaceQuery(String text) {
    browser.executeScript(
        "ace.edit('editor').setValue(arguments[0], 1); ace.edit('editor').focus()", text);
  }

  @Test
  void rowsArriveMarkupStaysTextAndALongQueryStops() throws InterruptedException {
    find("//*[contains(@class, 'ace_keyword')]");
    assertThat(find("//*[@id='user']").getText())
        .isEqualTo("Logged in as https://pod.example/card#me");
    run("1 markup", "Done");

    String link = web.url("/odd#link").replace("http://", "");
    assertThat(texts("#rows td")).containsExactlyInAnyOrder(MARKUP, "javascript:alert(1)", link);
    assertThat(texts("#rows td *")).containsExactly(link);
    unfold("plan-fold");
    assertThat(find("//*[@id='plan']").getText()).contains("actual 3");
    unfold("plan-fold");
    unfold("documents-fold");

    WebElement map = find("//*[@id='map']");
    new Actions(browser)
        .moveToElement(map, 4 - map.getSize().getWidth() / 2, 19 - map.getSize().getHeight() / 2)
        .click()
        .perform();
    assertThat(find("//*[@id='why']").getText()).contains("/odd", "from the seed");

    run("2 endless", "Running");
    find("//*[@id='rows']//tr[20]");
    find("//*[@id='stop']").click();
    find("//*[@id='status'][starts-with(., 'Stopped')]");
    Thread.sleep(500);
    web.assertQuiet();
  }

  @Test
  void countsAgreeAndRowsAreSortedAndSavedAsText() {
    run("3 scores", "Done · 6 rows from 1 document ");
    assertThat(texts("#legend span"))
        .containsExactly("1 read", "0 not asked for", "1 failed", "2 skipped");
    assertThat(texts("#reasons li"))
        .map(item -> item.substring(0, 9))
        .contains("1 failed:", "2 skipped");

    find("//th/button").click();
    assertThat(texts("#rows td")).startsWith("9", "10").contains("foaf:Person");

    browser.executeScript(
        "URL.createObjectURL = blob => { window.saved = blob; return '' }; HTMLAnchorElement.prototype.click = () => {}");
    find("//*[@id='csv']").click();
    assertThat(
            (String)
                browser.executeScript(
                    "return saved.text().then(csv => csv.replaceAll('\\r\\n', '|'))"))
        .startsWith("it|9|10|")
        .contains("|'=1+1|", "http://xmlns.com/foaf/0.1/Person");
  }

  @Test
  void errorsAreMarkedAndTermsThatWereReadAreCompleted() {
    run("3 scores", "Done");
    replaceQuery("SELECT * {\n ?s nope:x ?o }");
    find("//*[@id='syntax'][starts-with(., 'line 2, column 5')]");
    find("//*[contains(@class, 'fault')]");

    replaceQuery("SELECT * { ?s foaf");
    type(":nick");
    find(
        "//*[contains(@class, 'ace_autocomplete')]//*[contains(@class, 'ace_selected')][contains(., 'foaf:nickname')]");
    type(Keys.ENTER);
    assertThat(browser.executeScript("return ace.edit('editor').getValue()"))
        .isEqualTo("SELECT * { ?s foaf:nickname");
  }

  @Test
  void aQuerySurvivesAReloadAndTravelsByLinkWithoutRunning() {
    replaceQuery("ASK { FILTER('a&b#c' = 'é') }");
    find("//option[.='guided']").click();
    String link = browser.getCurrentUrl();

    for (String address : List.of(server.url(), link)) {
      browser.get("about:blank");
      browser.get(address);
      find("//*[contains(@class, 'ace_line')][contains(., 'a&b#c')]");
      assertThat(find("//select[@name='follow']").getDomProperty("value")).isEqualTo("guided");
      assertThat(find("//*[@id='status']").getText()).isEqualTo("Ready.");
      browser.executeScript("localStorage.clear()");
    }
  }

  @Test
  void theKeyboardAloneStartsAWatchWhoseRowsFollowThePod() {
    web.put("/live", "<#it> :is 'before' .");
    tabTo("examples");
    type("4");
    tabTo("live");
    type(Keys.SPACE);
    tabTo("run");
    type(Keys.ENTER);
    find("//td[.='before']");

    web.put("/live", "<#it> :is 'after', 'too' .");
    engine.invalidate(web.url("/live"));
    find("//*[@id='status'][.='Watching · 2 rows from 1 document']");
    assertThat(texts("#rows td")).containsExactlyInAnyOrder("after", "too");

    tabTo("documents-fold");
    type(Keys.ENTER);
    tabTo("pods");
    type(Keys.ARROW_DOWN, Keys.TAB, Keys.TAB, Keys.TAB, Keys.ENTER);
    assertThat(find("//*[@id='why']").getText()).contains("from the seed");
  }

  @Test
  void rowsGetMostOfThePageAndAFilterNarrowsThem() {
    run("3 scores", "Done");
    assertThat(
            browser.executeScript(
                "const box = document.getElementById('results'); return box.offsetWidth * box.offsetHeight > innerWidth * innerHeight / 2"))
        .isEqualTo(true);
    assertThat(find("//*[@id='as-of']").getText()).isEqualTo("No replica was used");
    find("//*[@id='filter']").sendKeys("FOAF:per");
    assertThat(texts("#rows td")).containsExactly("foaf:Person");
    assertThat(find("//*[@id='shown']").getText()).isEqualTo("1 that match, of 6");
  }

  @Test
  void eachTabKeepsItsRowsAndAllQueriesSurviveAReload() {
    run("3 scores", "Done");
    find("//*[@id='new-tab']").click();
    assertThat(find("//*[@id='status']").getText()).isEqualTo("Ready.");
    replaceQuery("# " + MARKUP + "\nSELECT (7 AS ?n) {}");
    find("//*[@id='run']").click();
    find("//td[.='7']");
    find("//*[@role='tab'][1]").click();
    assertThat(texts("#rows td")).hasSize(6);
    browser.navigate().refresh();
    assertThat(texts("[role=tab]")).hasSize(2).endsWith(MARKUP);
    find("//*[@id='close-tab']").click();
    browser.navigate().refresh();
    assertThat(texts("[role=tab]")).containsExactly(MARKUP);
  }

  @Test
  void thePlanIsATreeWithTimesInTheQuerysOwnPrefixes() {
    replaceQuery(
        "PREFIX my: <urn:x:> PREFIX f: <http://xmlns.com/foaf/0.1/> SELECT ?it { <%s> my:score ?it ; f:nickname ?nick FILTER(?nick != '<urn:x:a> %s') }"
            .formatted(web.url("/scores#it"), MARKUP));
    find("//*[@id='run']").click();
    find("//*[@id='status'][starts-with(., 'Done')]");
    unfold("plan-fold");
    assertThat(String.join("\n", texts("#plan li li code")))
        .contains("my:score ?it", "f:nickname", "<urn:x:a> " + MARKUP);
    assertThat(texts("#plan .time")).allMatch(time -> time.matches("[\\d.]+ ms"));
    assertThat(
            browser.executeScript(
                "return [...document.querySelectorAll('#plan .time')].every(cell => parseFloat(cell.style.getPropertyValue('--share')) > 0)"))
        .as("each step was timed")
        .isEqualTo(true);
  }

  @Test
  void anAnswerFromTheReplicaSaysAsOfWhenItIsTrue(@TempDir Path folder) {
    web.put("/box/", "<> <http://www.w3.org/ns/ldp#contains> <note> .")
        .put("/box/note", "<#it> :is 'kept' .");
    var setup =
        new Endpoint.Setup(
            Set.of(),
            Set.of(),
            1,
            1,
            1_000,
            Map.of("replica", "SELECT ?it { ?s <urn:x:is> ?it }"),
            false,
            Optional::empty);
    try (Podwalk synced =
            Podwalk.builder().onlyOrigin(web.url("/")).cacheDirectory(folder).build();
        var own = new HttpServer(HttpServer.LOOPBACK, 0, new Endpoint(synced, setup))) {
      try (var documents = synced.prepareSync().seed(web.url("/box/")).run()) {
        assertThat(documents.stream()).hasSize(2);
      }
      browser.get(own.url());
      run("replica", "Done · 1 row");
      assertThat(find("//*[@id='as-of']").getText())
          .matches("From the replica, true as of .*\\d.*");
      assertThat(find("//*[@id='user']").getText()).isEqualTo("Not logged in");
    }
  }

  @Test
  void aPhoneNeedsNoSidewaysScrolling() {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 390, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    try {
      run("3 scores", "Done");
      assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
          .isEqualTo(true);
    } finally {
      browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void sparql12IsHighlightedAndItsTermsAreShownAsText() {
    web.put(
        "/claims", "<#it> :says <<( <#link> :name '" + MARKUP + "'@ar--rtl )>>, 'salam'@ar--rtl .");
    replaceQuery(
        "VERSION '1.2' SELECT ?it { <"
            + web.url("/claims#it")
            + "> <urn:x:says> ?it\n"
            + "OPTIONAL { << ?it ?p <<( ?a ?b 'x'@ar--rtl )>> ~ ?r >> ?q ?o {| ?c ?d |} FILTER(isTRIPLE(?o)) } }");
    find("//*[contains(@class, 'ace_triple')]");
    assertThat(tokens("triple")).containsExactly("<<", "<<(", ")>>", "~", ">>", "{|", "|}");
    assertThat(tokens("tag")).containsExactly("@ar--rtl");
    assertThat(tokens("keyword")).contains("VERSION");
    assertThat(tokens("function")).contains("isTRIPLE");

    find("//*[@id='run']").click();
    find("//*[@id='status'][starts-with(., 'Done')]");

    String link = web.url("/claims#link").replace("http://", "");
    assertThat(texts("#rows td"))
        .containsExactlyInAnyOrder("salam", "<<( " + link + " urn:x:name \"" + MARKUP + "\" )>>");
    assertThat(texts("#rows td *")).containsExactly(link, MARKUP);
    assertThat(texts("#rows [dir=rtl]")).containsExactlyInAnyOrder("salam", MARKUP);
  }
}
