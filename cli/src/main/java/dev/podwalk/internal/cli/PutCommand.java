package dev.podwalk.internal.cli;

import dev.podwalk.solid.Pod;
import java.io.IOException;
import java.net.URI;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

final class PutCommand extends WritingPodCommand {
  /** What Java's own table lacks, at least in release 17. */
  private static final Map<String, String> TYPE_BY_EXTENSION =
      Map.ofEntries(
          Map.entry("ttl", "text/turtle"),
          Map.entry("acl", "text/turtle"),
          Map.entry("acr", "text/turtle"),
          Map.entry("nt", "application/n-triples"),
          Map.entry("nq", "application/n-quads"),
          Map.entry("trig", "application/trig"),
          Map.entry("n3", "text/n3"),
          Map.entry("jsonld", "application/ld+json"),
          Map.entry("rdf", "application/rdf+xml"),
          Map.entry("rq", "application/sparql-query"),
          Map.entry("md", "text/markdown"),
          Map.entry("ics", "text/calendar"),
          Map.entry("vcf", "text/vcard"),
          Map.entry("heic", "image/heic"),
          Map.entry("avif", "image/avif"),
          Map.entry("webp", "image/webp"));

  private String file = "";
  private String target = "";
  private boolean overwrite;
  private @Nullable String mediaType;

  PutCommand(Streams streams) {
    super(streams);
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Stores a file in a pod.");
    syntax.footer(
        """
        Examples:
          podwalk put wren.png https://pod.example/photos/
          podwalk put --overwrite list.ttl notes/list.ttl
        """);
    super.declare(syntax);
    syntax.argument(
        "FILE", String.class, "The file to send; - for standard input.", value -> file = value);
    syntax.argument(
        "URL",
        String.class,
        "Its URL, or its path in your storage. After a final /, the file's name is added.",
        value -> target = value);
    syntax.flag("--overwrite", "Replace a file that is there already.", on -> overwrite = on);
    syntax.option(
        "--type=MEDIA-TYPE",
        String.class,
        "Such as image/png. Default: by the name.",
        value -> mediaType = value);
  }

  @Override
  void run(Pod pod) throws IOException {
    boolean isPiped = file.equals("-");
    Path path = Path.of(file);
    String name = isPiped ? "" : String.valueOf(path.getFileName());
    URI url =
        resolve(
            pod,
            target.endsWith("/")
                ? target + URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20")
                : target);
    String type =
        mediaType != null
            ? mediaType
            : typeOf(name).or(() -> typeOf(url.getRawPath())).orElse("application/octet-stream");
    try (var progress =
        new TransferProgress(
            streams, !isPiped && Files.isRegularFile(path) ? Files.size(path) : -1)) {
      Pod watched = pod.withUploadProgress(progress);
      if (isPiped && overwrite) {
        watched.replace(url, streams.in(), type);
      } else if (isPiped) {
        watched.put(url, streams.in(), type);
      } else if (overwrite) {
        watched.replace(url, path, type);
      } else {
        watched.put(url, path, type);
      }
    }
    streams.say("stored " + url + " as " + type);
  }

  private static Optional<String> typeOf(String name) {
    String extension = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    return !name.contains(".")
        ? Optional.empty()
        : Optional.ofNullable(
            TYPE_BY_EXTENSION.getOrDefault(
                extension, URLConnection.guessContentTypeFromName("file." + extension)));
  }
}
