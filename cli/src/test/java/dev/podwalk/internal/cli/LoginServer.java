package dev.podwalk.internal.cli;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.testing.Peer;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A real server with login: how it starts, gets its users, and takes one through its pages. */
enum LoginServer {
  CSS_WAC,
  CSS_ACP,
  CSS_SUBDOMAINS,
  NSS,
  JSS;

  /** The pod of the user, Wren, and a URL that only Finch may read. */
  record Pods(String own, String finchsSecret) {
    String webId() {
      return own + "profile/card#me";
    }
  }

  String root(int port) {
    return (this == NSS ? "https" : "http") + "://localhost:" + port + "/";
  }

  Peer start(int port, Path folder) throws Exception {
    return switch (this) {
      case CSS_WAC -> new Peer(port, "css", "" + port, "--config=file");
      case CSS_ACP -> new Peer(port, "css", "" + port, "--config=file-acp");
      case CSS_SUBDOMAINS -> new Peer(port, "css", "" + port, "--config=memory-subdomains");
      case NSS -> new Peer(port, "nss-login", folder.toString(), "" + port);
      case JSS -> new Peer(port, "jss", folder.toString(), "" + port);
    };
  }

  Pods createPods(String root, Path folder) throws Exception {
    switch (this) {
      case NSS -> {
        new PlainBrowser()
            .submit(
                root + "api/accounts/new",
                "username=wren&password=password&name=Wren&email=wren%40example.org");
        return new Pods(root, storeFinchsSecret(root, folder));
      }
      case JSS -> {
        new PlainBrowser()
            .postJson(
                root + ".pods",
                Map.of("name", "wren", "email", "wren@example.org", "password", "password"));
        return new Pods(root + "wren/", storeFinchsSecret(root, folder));
      }
      default -> {
        return new Pods(
            createCommunityPod(root, "wren"), createCommunityPod(root, "finch") + "profile/");
      }
    }
  }

  /** NSS has one account here, and JSS makes one pod a day, so these are put into their folders. */
  private static String storeFinchsSecret(String root, Path folder) throws Exception {
    Path pod = Files.createDirectories(folder.resolve("data/finch"));
    Files.writeString(pod.resolve("diary.ttl"), "<#it> <urn:x:says> \"not for Wren\" .");
    Files.writeString(
        pod.resolve(".acl"),
        """
        @prefix acl: <http://www.w3.org/ns/auth/acl#> .
        <#owner> a acl:Authorization ; acl:agent <%1$sprofile/card#me> ;
          acl:accessTo <%1$s> ; acl:default <%1$s> ; acl:mode acl:Read, acl:Write, acl:Control .
        """
            .formatted(root + "finch/"));
    return root + "finch/diary.ttl";
  }

  private static String createCommunityPod(String root, String name) throws Exception {
    var browser = new PlainBrowser();
    browser.postJson(root + ".account/account/", Map.of());
    browser.postJson(control(browser, root, "password", "create"), password(name));
    return (String)
        browser.postJson(control(browser, root, "account", "pod"), Map.of("name", name)).get("pod");
  }

  private static Map<String, Object> password(String name) {
    return Map.of("email", name + "@example.org", "password", "password");
  }

  private static String control(PlainBrowser browser, String root, String group, String name)
      throws Exception {
    Map<String, Object> controls =
        JSONObjectUtils.getJSONObject(browser.getJson(root + ".account/"), "controls");
    return (String) JSONObjectUtils.getJSONObject(controls, group).get(name);
  }

  /** Logs Wren in, consents where that is asked, and returns the text of the last page. */
  String logIn(String root, String page, String webId) throws Exception {
    var browser = new PlainBrowser();
    HttpResponse<String> shown = browser.get(page);
    switch (this) {
      case NSS -> {
        // Its forms repeat the page's parameters in hidden fields.
        shown =
            browser.submit(
                root + "login/password",
                shown.uri().getRawQuery() + "&username=wren&password=password");
        if (shown.uri().getPath().equals("/sharing")) {
          shown =
              browser.submit(
                  root + "sharing",
                  shown.uri().getRawQuery() + "&access_mode=Read&access_mode=Write&consent=true");
        }
      }
      case JSS -> {
        // A form's answer would be an offer to make a passkey.
        Map<String, Object> next =
            browser.postJson(
                shown.uri() + "/login", Map.of("username", "wren", "password", "password"));
        shown = browser.get(shown.uri().resolve((String) next.get("location")).toString());
        shown = browser.submit(shown.uri() + "/confirm", "consent=true");
      }
      default -> {
        if (browser
                .postJson(control(browser, root, "password", "login"), password("wren"))
                .get("location")
            instanceof String next) {
          browser.get(next);
        }
        browser.get(
            (String)
                browser
                    .postJson(control(browser, root, "oidc", "webId"), Map.of("webId", webId))
                    .get("location"));
        shown =
            browser.get(
                (String)
                    browser
                        .postJson(
                            control(browser, root, "oidc", "consent"), Map.of("remember", true))
                        .get("location"));
      }
    }
    return shown.body();
  }
}
