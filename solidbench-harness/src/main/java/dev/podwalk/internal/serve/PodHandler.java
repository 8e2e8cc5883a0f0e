package dev.podwalk.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.voidgen.PodFolder;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * Answers GET and HEAD from a folder, which it never leaves. Files are read on Jetty's selector
 * thread: they are small and in the page cache, and a hand-over would cost more than the read.
 */
public final class PodHandler extends Handler.Abstract.NonBlocking {
  private static final long LARGEST_READ_AT_ONCE = 8 << 20;

  private static final long CHECK_LASTS_NANOS = 200_000_000;

  private final Path root;
  private final Map<Path, Long> checkedFolders = new ConcurrentHashMap<>();

  private PodHandler(PodFolder folder) {
    this.root = folder.root();
  }

  /** Serves a folder on loopback. Port 0 takes a free one. */
  public static HttpServer serve(Path folder, int port) throws IOException {
    return new HttpServer(HttpServer.LOOPBACK, port, new PodHandler(new PodFolder(folder)));
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) {
    if (!request.getMethod().equals("GET") && !request.getMethod().equals("HEAD")) {
      response.getHeaders().put(HttpHeader.ALLOW, "GET, HEAD");
      return HttpServer.sendText(request, response, done, 405, "These pods are read-only.");
    }
    String path = request.getHttpURI().getPath();
    try {
      // SolidBench's own files keep the percent signs of their IRIs.
      for (String name : new LinkedHashSet<>(List.of(Urls.decode(path), path))) {
        if (isServable(name) && respond(name, request, response, done)) {
          return true;
        }
      }
    } catch (IllegalArgumentException | IOException e) {
      // A name that cannot be decoded, or that the file system refuses, names no document.
    }
    return HttpServer.sendText(request, response, done, 404, "Not found.");
  }

  private static boolean isServable(String path) {
    return path.startsWith("/")
        && !path.contains("/../")
        && !path.contains("/./")
        && !path.endsWith("/..")
        && !path.contains("\\");
  }

  /** Returns false, with nothing sent, if the path names nothing that is served. */
  private boolean respond(String path, Request request, Response response, Callback done)
      throws IOException {
    Path named = Path.of(root + path);
    if (path.endsWith("/")) {
      return Files.isDirectory(named)
          && !path.contains("/.")
          && isInside(named)
          && sendListing(named, request, response, done);
    }
    String name = path.substring(path.lastIndexOf('/') + 1);
    boolean hiddenFolder = path.lastIndexOf("/.", path.lastIndexOf('/') - 1) >= 0;
    if (hiddenFolder || (name.startsWith(".") && !name.equals(PodFolder.META))) {
      return false;
    }
    for (String extension : PodFolder.rdfExtensions()) {
      if (sendFile(Path.of(named + extension), request, response, done)) {
        return true;
      }
    }
    if (PodFolder.isHidden(name) && !name.endsWith(PodFolder.META)) {
      return false;
    } else if (Files.isDirectory(named) && isInside(named)) {
      response.getHeaders().put(HttpHeader.LOCATION, url(request) + "/");
      return HttpServer.sendText(request, response, done, 301, "A container ends in a slash.");
    }
    return sendFile(named, request, response, done);
  }

  private boolean sendFile(Path file, Request request, Response response, Callback done)
      throws IOException {
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    } catch (IOException absent) {
      return false;
    }
    if (attributes.isSymbolicLink()) {
      return isInside(file) && sendFile(file.toRealPath(), request, response, done);
    } else if (!attributes.isRegularFile() || !isInsideCached(requireNonNull(file.getParent()))) {
      return false;
    }
    long size = attributes.size();
    if (sendIfUnchanged(
        Long.toHexString(size)
            + "-"
            + Long.toHexString(attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS)),
        request,
        response,
        done)) {
      return true;
    }
    response
        .getHeaders()
        .put(HttpHeader.CONTENT_TYPE, mediaType(file))
        .put(HttpHeader.CONTENT_LENGTH, size);
    if (request.getMethod().equals("HEAD")) {
      response.write(true, null, done);
    } else if (size <= LARGEST_READ_AT_ONCE) {
      response.write(true, ByteBuffer.wrap(Files.readAllBytes(file)), done);
    } else {
      Content.copy(Content.Source.from(file), response, done);
    }
    return true;
  }

  private static boolean sendListing(Path folder, Request request, Response response, Callback done)
      throws IOException {
    FolderListing listing = FolderListing.of(folder, url(request));
    byte[] body = listing.text().getBytes(UTF_8);
    var checksum = new CRC32C();
    checksum.update(body);
    response.getHeaders().add("Link", "<http://www.w3.org/ns/ldp#BasicContainer>; rel=\"type\"");
    if (listing.isStorage()) {
      response.getHeaders().add("Link", "<http://www.w3.org/ns/pim/space#Storage>; rel=\"type\"");
    }
    return sendIfUnchanged(
            Integer.toHexString(body.length) + "-" + Long.toHexString(checksum.getValue()),
            request,
            response,
            done)
        || HttpServer.send(request, response, done, 200, listing.mediaType(), body);
  }

  /** Sets the ETag, and answers 304 if the client has it. */
  private static boolean sendIfUnchanged(
      String version, Request request, Response response, Callback done) {
    String tag = '"' + version + '"';
    response.getHeaders().put(HttpHeader.ETAG, tag);
    String known = request.getHeaders().get(HttpHeader.IF_NONE_MATCH);
    if (known == null || !(known.contains(tag) || known.equals("*"))) {
      return false;
    }
    response.setStatus(304);
    done.succeeded();
    return true;
  }

  /** A symbolic link may point anywhere. */
  private boolean isInside(Path path) throws IOException {
    return path.toRealPath().startsWith(root);
  }

  /**
   * As {@link #isInside}, but trusts a yes for a moment. Resolving a path takes a system call for
   * each of its folders, and one folder serves many files.
   */
  private boolean isInsideCached(Path folder) throws IOException {
    long now = System.nanoTime();
    Long checkedAt = checkedFolders.get(folder);
    if (checkedAt != null && now - checkedAt < CHECK_LASTS_NANOS) {
      return true;
    } else if (!isInside(folder)) {
      return false;
    }
    checkedFolders.put(folder.normalize(), now);
    return true;
  }

  /** Spelt as listings spell their members: with accents decoded, and other escapes kept. */
  private static String url(Request request) {
    String path = request.getHttpURI().getPath();
    String spelt =
        path.indexOf('%') < 0
            ? path
            : Pattern.compile("(?i)(%[89a-f][0-9a-f])+")
                .matcher(path)
                .replaceAll(run -> URLDecoder.decode(run.group(), UTF_8));
    return "http://" + request.getHttpURI().getAuthority() + spelt;
  }

  static String mediaType(Path file) {
    String rdf = PodFolder.rdfType(file);
    return rdf != null
        ? rdf
        : Objects.requireNonNullElse(
            MimeTypes.DEFAULTS.getMimeByExtension(file.getFileName().toString()),
            "application/octet-stream");
  }
}
