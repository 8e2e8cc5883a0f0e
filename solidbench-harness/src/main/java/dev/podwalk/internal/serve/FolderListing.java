package dev.podwalk.internal.serve;

import dev.podwalk.internal.voidgen.PodFolder;
import dev.podwalk.internal.web.parse.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** The document of a container: its members, and whatever its {@code .meta} says. */
record FolderListing(String text, String mediaType, boolean isStorage) {
  private static final String LDP = "http://www.w3.org/ns/ldp#";
  private static final Pattern N_TRIPLES_LINE =
      Pattern.compile(
          "(?:<\\w+:[^>]*+>|_:\\S++) <\\w+:[^>]*+> (?:<\\w+:|[_\"]).*\\.|", Pattern.DOTALL);

  static FolderListing of(Path folder, String url) throws IOException {
    var text = new StringBuilder();
    for (String type : List.of("Container", "BasicContainer")) {
      triple(text, url, RDF.TYPE.stringValue(), LDP + type);
    }
    for (Path member : PodFolder.members(folder)) {
      boolean isFolder = Files.isDirectory(member);
      String memberUrl = url + PodFolder.segment(member, isFolder);
      triple(text, url, LDP + "contains", memberUrl);
      if (!isFolder && PodFolder.rdfType(member) == null) {
        triple(
            text,
            memberUrl,
            RDF.TYPE.stringValue(),
            "http://www.w3.org/ns/iana/media-types/" + PodHandler.mediaType(member) + "#Resource");
      }
    }
    Path file = folder.resolve(PodFolder.META);
    String meta = Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) ? Text.read(file) : "";
    boolean plain = meta.lines().allMatch(line -> N_TRIPLES_LINE.matcher(line).matches());
    return new FolderListing(
        text + meta,
        plain ? "application/n-triples" : "text/turtle",
        meta.contains("space#Storage>") || meta.contains(":Storage"));
  }

  private static void triple(StringBuilder text, String subject, String predicate, String object) {
    text.append('<')
        .append(subject)
        .append("> <")
        .append(predicate)
        .append("> <")
        .append(object)
        .append("> .\n");
  }
}
