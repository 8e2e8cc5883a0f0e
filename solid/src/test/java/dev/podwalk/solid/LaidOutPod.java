package dev.podwalk.solid;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.base.url.Urls;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The documents of one person's pod, placed as an app or a server would place them. */
final class LaidOutPod {
  enum Layout {
    /** The profile says everything, and type indexes name what the apps made. */
    SOLID_OS,
    /** The WebID document lies outside the storage, and only points to an extended profile. */
    INRUPT,
    /** Members lie beside their containers, and the outbox comes in pages. */
    ACTIVITY_PODS,
    /** As SolidOS, with an index.html in folders. */
    NODE_SOLID_SERVER
  }

  static final String PREFIXES =
      """
      PREFIX vcard: <http://www.w3.org/2006/vcard/ns#> PREFIX acl: <http://www.w3.org/ns/auth/acl#>
      PREFIX dct: <http://purl.org/dc/terms/> PREFIX book: <http://www.w3.org/2002/01/bookmark#>
      PREFIX meeting: <http://www.w3.org/ns/pim/meeting#> PREFIX flow: <http://www.w3.org/2005/01/wf/flow#>
      PREFIX sioc: <http://rdfs.org/sioc/ns#> PREFIX as: <https://www.w3.org/ns/activitystreams#>
      PREFIX schema: <http://schema.org/>
      """;

  final Layout layout;
  final String name;
  final String webId;
  final String storage;

  /** By URL. */
  final Map<String, String> documents = new LinkedHashMap<>();

  private final String root;
  private final String base;

  LaidOutPod(Layout layout, String root, String person) {
    this.layout = layout;
    this.root = root;
    this.name = person + "-" + layout.name().replace("_", "").toLowerCase(Locale.ROOT);
    this.base = root + name + "/";
    this.webId = base + "profile/card#me";
    this.storage =
        switch (layout) {
          case INRUPT -> base + "7c1e/";
          case ACTIVITY_PODS -> base + "data/";
          case SOLID_OS, NODE_SOLID_SERVER -> base;
        };
  }

  static String mediaType(String url) {
    return url.endsWith(".jpg")
        ? "image/jpeg"
        : url.endsWith(".html") ? "text/html" : "text/turtle";
  }

  /** What everybody has: a profile, type indexes, bookmarks and notes. */
  void addBasics(String more, int notes, LaidOutPod... friends) {
    String profile =
        "$ME a foaf:Person ; foaf:name '%s' ; foaf:knows %s ; solid:publicTypeIndex <$POD/settings/publicTypeIndex.ttl> ; pim:preferencesFile <$POD/private/prefs.ttl> %s ."
            .formatted(
                name,
                Stream.of(friends).map(friend -> "<" + friend.webId + ">").collect(joining(", ")),
                more);
    String identity = "$ME solid:oidcIssuer <" + root + "> ; pim:storage <$POD/> .";
    if (layout == Layout.INRUPT) {
      addAt(
          base + "profile/card",
          identity
              + "$ME a foaf:Agent ; rdfs:seeAlso <$POD/profile> ; foaf:isPrimaryTopicOf <$POD/profile> .");
      add("profile", "<> a foaf:Document ; foaf:primaryTopic $ME ." + profile);
    } else {
      addAt(base + "profile/card", "<> foaf:primaryTopic $ME ." + identity + profile);
    }
    add("private/prefs.ttl", "$ME solid:privateTypeIndex <privateTypeIndex.ttl> .");
    add("private/privateTypeIndex.ttl", "<> a solid:TypeIndex, solid:UnlistedDocument .");
    addBookmarks();
    for (int i = 0; i < notes; i++) {
      add(
          "notes/%d/note%d.ttl".formatted(2023 + i % 2, i),
          "<#it> a schema:NoteDigitalDocument ; schema:text 'Note "
              + i
              + "' ; schema:author $ME .");
    }
    if (layout == Layout.NODE_SOLID_SERVER) {
      addPages("", "notes/");
    }
  }

  /** What only the user has, since no query asks it of a friend. */
  void addApps(LaidOutPod friend) {
    addContacts();
    addChat("public", "chats/club/", friend, "2024/06/30", "2024/07/01", "2024/07/02");
    addChat("private", "private/chat/", friend, "2024/07/01");
    register("private", "book:Bookmark", "instance", "private/bookmarks.ttl");
    add("private/bookmarks.ttl", checkpoint("<#gift>", "Gift"));
    for (String path : List.of("cv.ttl", "lease.ttl", "tax/2024.ttl")) {
      add("documents/" + path, "<> dct:title 'About " + path + "' .");
    }
    for (int i = 0; i < 4; i++) {
      documents.put(storage + "photos/" + i + ".jpg", "JFIF");
    }
    if (layout == Layout.NODE_SOLID_SERVER) {
      addPages("documents/", "chats/club/", "chats/club/2024/", "contacts/");
    } else if (layout == Layout.ACTIVITY_PODS) {
      addOutbox();
    }
  }

  private void addBookmarks() {
    if (layout == Layout.ACTIVITY_PODS) {
      register("public", "book:Bookmark", "instanceContainer", "bookmark/bookmark");
      add(
          "bookmark/bookmark",
          "<> a ldp:Container, ldp:BasicContainer ; ldp:contains <../5f0a>, <../91bc> .");
      add("5f0a", checkpoint("<>", "Tea"));
      add("91bc", checkpoint("<>", "Maps"));
    } else {
      register("public", "book:Bookmark", "instance", "public/bookmarks.ttl");
      add("public/bookmarks.ttl", checkpoint("<#1>", "Tea") + checkpoint("<#2>", "Maps"));
    }
  }

  private String checkpoint(String subject, String title) {
    return "%s a book:Bookmark ; dct:title '%s of %s' ; book:recalls <https://example.org/%s> ; foaf:maker $ME ."
        .formatted(subject, title, name, title);
  }

  private void addContacts() {
    register("private", "vcard:AddressBook", "instance", "contacts/index.ttl#this");
    add(
        "contacts/index.ttl",
        "<#this> a vcard:AddressBook ; acl:owner $ME ; vcard:nameEmailIndex <people.ttl> ; vcard:groupIndex <groups.ttl> .");
    add("contacts/groups.ttl", "<index.ttl#this> vcard:includesGroup <Group/Family.ttl#this> .");
    add(
        "contacts/Group/Family.ttl",
        "<#this> a vcard:Group ; vcard:fn 'Family' ; vcard:hasMember <../Person/Di/index.ttl#this> .");
    for (String person : List.of("Di", "Ed", "Flo")) {
      String card = "Person/" + person + "/index.ttl";
      add(
          "contacts/people.ttl",
          "<%s#this> vcard:inAddressBook <index.ttl#this> ; vcard:fn '%s' ."
              .formatted(card, person));
      add(
          "contacts/" + card,
          "<#this> a vcard:Individual ; vcard:fn '%s' ; vcard:hasEmail <#mail> . <#mail> vcard:value <mailto:%s@example.org> ."
              .formatted(person, person));
    }
    add("contacts/Person/Ed/index.ttl", "<#this> vcard:hasTelephone [ vcard:value <tel:123> ] .");
  }

  private void addChat(String index, String folder, LaidOutPod friend, String... days) {
    register(index, "meeting:LongChat", "instance", folder + "index.ttl#this");
    add(
        folder + "index.ttl",
        "<#this> a meeting:LongChat ; dct:title '" + index + "' ; dct:creator $ME .");
    for (String day : days) {
      for (LaidOutPod maker : List.of(this, friend)) {
        add(
            folder + day + "/chat.ttl",
            "<../../../index.ttl#this> flow:message <#%1$s> . <#%1$s> sioc:content '%1$s on %2$s' ; foaf:maker <%3$s> ; dct:created '%4$sT12:00:00Z'^^xsd:dateTime ."
                .formatted(maker.name, day, maker.webId, day.replace('/', '-')));
      }
    }
  }

  private void addOutbox() {
    addAt(base + "profile/card", "$ME as:outbox <../outbox> .");
    addAt(base + "outbox", "<> a as:OrderedCollection ; as:first <outbox-1> .");
    for (int page = 1; page <= 3; page++) {
      String next = page < 3 ? "; as:next <outbox-" + (page + 1) + ">" : "";
      addAt(
          base + "outbox-" + page,
          "<> a as:OrderedCollectionPage ; as:partOf <outbox> ; as:items <$POD/a%d> %s ."
              .formatted(page, next));
      add("a" + page, "<> a as:Note ; as:attributedTo $ME ; as:content 'Post " + page + "' .");
    }
  }

  private void addPages(String... folders) {
    for (String folder : folders) {
      documents.put(
          storage + folder + "index.html", "<!DOCTYPE html><html><body>Welcome</body></html>");
    }
  }

  private void register(String index, String type, String how, String path) {
    add(
        index.equals("public") ? "settings/publicTypeIndex.ttl" : "private/privateTypeIndex.ttl",
        "<#%s> a solid:TypeRegistration ; solid:forClass %s ; solid:%s <$POD/%s> ."
            .formatted(type.replace(':', '-'), type, how, path));
  }

  private void add(String path, String turtle) {
    addAt(storage + path, turtle);
  }

  private void addAt(String url, String turtle) {
    documents.put(url, documents.getOrDefault(url, PREFIXES) + fill(turtle) + "\n");
  }

  /** Puts in the WebID for {@code $ME}, and the storage for {@code $POD/}. */
  String fill(String text) {
    return text.replace("$ME", "<" + webId + ">").replace("$POD/", storage);
  }

  /**
   * Access control lists by URL: all may read the pod, but for its contacts and its private folder.
   */
  Map<String, String> accessControl() {
    String owner =
        PREFIXES
            + fill(
                "<#owner> a acl:Authorization ; acl:agent $ME ; acl:accessTo <./> ; acl:default <./> ; acl:mode acl:Read, acl:Write, acl:Control .");
    String all =
        "<#all> a acl:Authorization ; acl:agentClass foaf:Agent ; acl:accessTo <./> ; acl:default <./> ; acl:mode acl:Read .";
    return Map.of(
        base + ".acl",
        owner + all,
        storage + "private/.acl",
        owner,
        storage + "contacts/.acl",
        owner);
  }

  /** The RDF documents, and the listings that a server makes of the folders. */
  Map<String, String> graphs() {
    Map<String, String> graphs = new HashMap<>();
    documents.forEach(
        (url, text) -> {
          if (mediaType(url).equals("text/turtle")) {
            graphs.put(url, text);
          }
          for (String member = url; !member.equals(base); member = Urls.parent(member)) {
            graphs.merge(Urls.parent(member), "<> ldp:contains <" + member + "> .", String::concat);
          }
        });
    return graphs;
  }
}
