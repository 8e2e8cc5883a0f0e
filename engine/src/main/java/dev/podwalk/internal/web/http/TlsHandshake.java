package dev.podwalk.internal.web.http;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.StandardConstants;

/**
 * Starts TLS on a socket. Java neither announces nor verifies a host with an underscore, so for
 * such a host both are done here. The certificate's chain is always checked by Java.
 */
final class TlsHandshake {
  static final String HTTP_2 = "h2";

  private static final int DNS_NAME = 2;

  private TlsHandshake() {}

  static SSLSocket start(Socket socket, String host, int port, boolean offersHttp2)
      throws IOException {
    var tls =
        (SSLSocket) LazyTls.context().getSocketFactory().createSocket(socket, host, port, true);
    SSLParameters parameters = LazyTls.parameters();
    boolean javaVerifies = !host.contains("_");
    String name = host.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
    if (javaVerifies) {
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
    } else {
      parameters.setServerNames(
          List.of(
              new SNIServerName(
                  StandardConstants.SNI_HOST_NAME, name.getBytes(StandardCharsets.US_ASCII)) {}));
    }
    if (offersHttp2) {
      parameters.setApplicationProtocols(new String[] {HTTP_2, "http/1.1"});
    }
    tls.setSSLParameters(parameters);
    tls.startHandshake();
    if (!javaVerifies
        && !isFor(name, (X509Certificate) tls.getSession().getPeerCertificates()[0])) {
      throw new SSLHandshakeException("the certificate is not for " + host);
    }
    return tls;
  }

  private static boolean isFor(String host, X509Certificate certificate) {
    try {
      Collection<List<?>> names = certificate.getSubjectAlternativeNames();
      return names != null
          && names.stream()
              .anyMatch(
                  name ->
                      name.get(0).equals(DNS_NAME) && matches(String.valueOf(name.get(1)), host));
    } catch (CertificateParsingException e) {
      return false;
    }
  }

  /**
   * RFC 9525 6.3: a wildcard stands for the whole first label. One above a top-level domain is
   * void.
   */
  static boolean matches(String presented, String host) {
    int dot = host.indexOf('.');
    return presented.equalsIgnoreCase(host)
        || (dot > 0
            && host.indexOf('.', dot + 1) > 0
            && presented.equalsIgnoreCase("*" + host.substring(dot)));
  }
}
