package dev.podwalk.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.endpoint.Browser;
import dev.podwalk.solid.CommunityServer;
import dev.podwalk.solid.Logins;
import dev.podwalk.solid.Pod;
import dev.podwalk.solid.Podwalk;
import java.awt.image.BufferedImage;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

/** Two users on two Community Solid Servers, each with a Chromium of their own. */
class NotesAppTest {
  private static final String TEXT =
      "A wren\n</textarea><b>nests</b> &amp; \"sings\" '} ; DROP ALL # %s \\u0022";

  @AutoClose("quit")
  private ChromeDriver ann;

  @AutoClose("quit")
  private ChromeDriver bo;

  @AutoClose private CommunityServer home;
  @AutoClose private CommunityServer away;

  @Test
  @Timeout(600)
  void aNoteIsWrittenFoundSharedEditedLiveWithdrawnAndDeleted(@TempDir Path folder)
      throws Exception {
    var starting = new FutureTask<>(CommunityServer::new);
    new Thread(starting).start();
    try {
      ann = Browser.start();
      bo = Browser.start();
      home = new CommunityServer();
    } finally {
      away = starting.get();
    }
    try (var app = new NotesApp(0, List.of(home.root, away.root))) {
      CommunityServer.Account annsAccount = home.createPod("ann");
      away.createPod("bo");
      String bosWebId = away.root + "bo/profile/card#me";
      logIn(ann, app, home.root, "ann");
      logIn(bo, app, bosWebId, "bo");
      await(bo, "//*[@id='shared'][contains(., 'Nothing is shared')]");

      submit(ann, "/write", "text", "Buy seed");
      submit(ann, "/write", "text", TEXT);
      Path photo = folder.resolve("wren.png");
      ImageIO.write(new BufferedImage(7, 5, BufferedImage.TYPE_INT_RGB), "png", photo.toFile());
      await(ann, "//input[@type='file']").sendKeys(photo.toString());
      assertShowsThePhoto(ann);
      submit(ann, "/", "words", "WREN");
      assertThat(ownNotes(ann)).containsExactly(TEXT);

      submit(ann, "/share", "friend", bosWebId);
      assertThat(await(bo, "//*[@id='shared']//article/p").getDomProperty("textContent"))
          .isEqualTo(TEXT);
      assertShowsThePhoto(bo);
      String bosPhoto = await(bo, "//img").getDomProperty("src");
      submit(ann, "/edit", "text", "The wren has <i>flown</i>");
      await(bo, "//*[@id='shared']//p[. = 'The wren has <i>flown</i>']");

      submit(ann, "/unshare");
      bo.navigate().refresh();
      await(bo, "//*[@id='shared'][contains(., 'Nothing is shared')]");
      bo.get(bosPhoto);
      await(bo, "//*[@role='alert'][contains(., '403')]");

      assertThat(postFromAnotherSite(app, ann)).isEqualTo(403);
      submit(ann, "/delete");
      assertThat(ownNotes(ann)).containsExactly("Buy seed");
      Podwalk.Builder builder = Podwalk.builder().onlyOrigin(home.root);
      try (Podwalk engine = builder.build();
          Logins logins = builder.logins()) {
        Pod pod = engine.pod(annsAccount.login(logins));
        assertThat(pod.list(URI.create(home.root + "ann/notes/"))).hasSize(1);
      }

      submit(ann, "/logout");
      submit(ann, "/login", "who", home.root);
      ann.get(app.origin + "/callback?code=abc&state=another");
      await(ann, "//*[@role='alert'][contains(., 'state of another login')]");
      ann.manage().deleteCookieNamed("notes-login");
      ann.navigate().refresh();
      await(ann, "//*[@role='alert'][contains(., 'No login is under way')]");
    }
  }

  private static void logIn(ChromeDriver browser, NotesApp app, String who, String name) {
    browser.get(app.origin);
    submit(browser, "/login", "who", who);
    await(browser, "//button[@name='submit'][not(@disabled)]");
    browser.findElement(By.id("email")).sendKeys(name + "@example.org");
    browser.findElement(By.id("password")).sendKeys("password");
    browser.findElement(By.name("submit")).click();
    await(browser, "//input[@name='webId']");
    await(browser, "//dd[. = 'Notes']");
    await(browser, "//*[@id='authorize'][not(@disabled)]").click();
    assertThat(await(browser, "//*[@id='me' or @role='alert']").getText())
        .endsWith(name + "/profile/card#me");
  }

  private static void submit(ChromeDriver browser, String action, String field, String value) {
    WebElement input = form(browser, action).findElement(By.name(field));
    input.clear();
    input.sendKeys(value);
    submit(browser, action);
  }

  /** Presses a form's button, and waits for the next page. */
  private static void submit(ChromeDriver browser, String action) {
    browser.executeScript("document.documentElement.id = 'left'");
    form(browser, action).findElement(By.tagName("button")).click();
    await(browser, "/html[not(@id='left')]/body[not(contains(., 'Back to your notes'))]");
  }

  private static WebElement form(ChromeDriver browser, String action) {
    return await(browser, "//form[substring-before(concat(@action, '?'), '?') = '" + action + "']");
  }

  private static WebElement await(ChromeDriver browser, String xpath) {
    try {
      return browser.findElement(By.xpath(xpath));
    } catch (NoSuchElementException e) {
      throw new AssertionError("no " + xpath + " in " + browser.getPageSource(), e);
    }
  }

  private static List<String> ownNotes(ChromeDriver browser) {
    return browser.findElements(By.cssSelector("#own textarea")).stream()
        .map(text -> text.getDomProperty("value"))
        .toList();
  }

  private static void assertShowsThePhoto(ChromeDriver browser) {
    String width = "return arguments[0].decode().then(() => arguments[0].naturalWidth)";
    assertThat(browser.executeScript(width, await(browser, "//article/img"))).isEqualTo(7L);
  }

  /** As a browser would, even if it sent the session's cookie along. */
  private static int postFromAnotherSite(NotesApp app, ChromeDriver user) throws Exception {
    String session = user.manage().getCookieNamed("notes-session").getValue();
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(app.origin + "/write?text=planted"))
            .header("Origin", "https://other.example")
            .header("Cookie", "notes-session=" + session)
            .POST(HttpRequest.BodyPublishers.noBody())
            .build();
    return HttpClient.newHttpClient()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
