package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.net.ssl.SSLSocket;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.DefaultConnectionReuseStrategy;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.io.SessionInputBuffer;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.message.MessageSupport;
import org.apache.hc.core5.http.protocol.HttpCoreContext;
import org.jspecify.annotations.Nullable;

/**
 * One connection outside Java's client. Over HTTP/1.1, the calling thread itself writes and reads.
 */
final class DirectConnection {
  private static final Http1Config LIMITS =
      Http1Config.custom()
          .setMaxLineLength(1 << 16)
          .setMaxHeaderCount(500)
          .setBufferSize(1 << 14)
          .build();

  private static final class Parser extends DefaultBHttpClientConnection {
    private @Nullable SessionInputBuffer buffer;

    Parser() {
      super(LIMITS);
    }

    @Override
    protected InputStream createContentInputStream(
        long length, SessionInputBuffer from, InputStream socket) {
      buffer = from;
      return super.createContentInputStream(length, from, socket);
    }

    boolean hasUnreadBytes() {
      return buffer != null && buffer.length() > 0;
    }
  }

  final String origin;
  long idleSince;
  private final Map<String, InetAddress> reached;
  private final Dialer dialer = new Dialer();
  private final Parser http = new Parser();
  private boolean reusable;

  DirectConnection(String origin) {
    this(origin, new HashMap<>());
  }

  /** {@code reached} has, by origin, the address that last accepted, which is tried first. */
  DirectConnection(String origin, Map<String, InetAddress> reached) {
    this.origin = origin;
    this.reached = reached;
  }

  void connect(int patienceMillis) throws IOException {
    http.bind(open(patienceMillis, false));
  }

  /** Returns the socket if the server chooses HTTP/2. Otherwise this connection is ready. */
  @Nullable Socket connectOfferingHttp2() throws IOException {
    Socket socket = open(0, true);
    if (socket instanceof SSLSocket tls
        && TlsHandshake.HTTP_2.equals(tls.getApplicationProtocol())) {
      return tls;
    }
    http.bind(socket);
    return null;
  }

  private Socket open(int patienceMillis, boolean offersHttp2) throws IOException {
    URI uri = Urls.toUri(origin);
    boolean secure = "https".equals(uri.getScheme());
    String host = Objects.requireNonNull(Urls.host(uri));
    int port = Urls.port(uri) >= 0 ? Urls.port(uri) : secure ? 443 : 80;
    List<InetAddress> addresses = new ArrayList<>(List.of(InetAddress.getAllByName(host)));
    InetAddress known = reached.get(origin);
    addresses.sort(Comparator.comparing(address -> !address.equals(known)));
    Socket socket = dialer.connect(addresses, port, patienceMillis);
    if (addresses.size() > 1) {
      reached.put(origin, socket.getInetAddress());
    }
    if (!secure) {
      return socket;
    }
    socket.setSoTimeout(patienceMillis);
    return TlsHandshake.start(socket, host, port, offersHttp2);
  }

  /** The body is the connection's own stream, which must not be closed. */
  Call.Incoming exchange(Call.Outgoing outgoing, int stallMillis) throws IOException {
    var request = new BasicClassicHttpRequest(outgoing.method(), null, null, outgoing.target());
    request.addHeader("Host", outgoing.authority());
    outgoing.headers().forEach(request::addHeader);
    boolean hasBody = !outgoing.body().isEmpty() || outgoing.method().startsWith("P");
    Call.StreamedBody stream = outgoing.stream();
    if (stream != null) {
      request.addHeader(
          stream.length() < 0 ? "Transfer-Encoding" : "Content-Length",
          stream.length() < 0 ? "chunked" : stream.length());
      request.setEntity(
          new EntityTemplate(stream.length(), null, null, out -> copy(stream.bytes(), out)));
    } else if (hasBody) {
      byte[] body = outgoing.body().getBytes(StandardCharsets.UTF_8);
      request.addHeader("Content-Length", body.length);
      request.setEntity(new ByteArrayEntity(body, null));
    }
    Socket socket = dialer.socket();
    try {
      socket.setSoTimeout(0);
      http.sendRequestHeader(request);
      ClassicHttpResponse refusal = null;
      try {
        if (hasBody) {
          http.sendRequestEntity(request);
        }
        http.flush();
      } catch (IOException e) {
        refusal = earlyRefusal(e);
      }
      ClassicHttpResponse response = refusal == null ? finalResponse() : refusal;
      socket.setSoTimeout(stallMillis);
      if (MessageSupport.canResponseHaveBody(outgoing.method(), response)) {
        http.receiveResponseEntity(response);
      }
      reusable =
          refusal == null
              && DefaultConnectionReuseStrategy.INSTANCE.keepAlive(
                  request, response, HttpCoreContext.create());
      HttpEntity entity = response.getEntity();
      return Call.Incoming.of(
          response.getCode(),
          List.of(response.getHeaders()),
          HttpClient.Version.HTTP_1_1,
          entity == null ? InputStream.nullInputStream() : entity.getContent());
    } catch (HttpException e) {
      throw new ProtocolException(e.getMessage());
    }
  }

  private ClassicHttpResponse finalResponse() throws IOException, HttpException {
    ClassicHttpResponse response;
    do {
      response = http.receiveResponseHeader();
    } while (response.getCode() < 200);
    return response;
  }

  /** A server may refuse a request and hang up before it has all of the body. */
  private ClassicHttpResponse earlyRefusal(IOException whileSending) throws IOException {
    try {
      ClassicHttpResponse response = finalResponse();
      if (response.getCode() >= 300) {
        return response;
      }
    } catch (IOException | HttpException e) {
      whileSending.addSuppressed(e);
    }
    throw whileSending;
  }

  private void copy(InputStream source, OutputStream out) throws IOException {
    var block = new byte[1 << 16];
    while (true) {
      int count;
      try {
        count = source.read(block);
      } catch (IOException e) {
        // HttpCore would still write the last chunk, which tells the server that the body is whole.
        close();
        throw e;
      }
      if (count < 0) {
        return;
      }
      out.write(block, 0, count);
      out.flush();
    }
  }

  /**
   * Whether another request may follow. Bytes beyond the last response would pass for its answer.
   */
  boolean isReusable() {
    return reusable && !http.hasUnreadBytes();
  }

  /** Any thread may call this. */
  void close() {
    dialer.close();
  }
}
