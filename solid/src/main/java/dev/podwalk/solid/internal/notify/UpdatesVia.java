package dev.podwalk.solid.internal.notify;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.monitor.Notifications;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Sockets;
import dev.podwalk.internal.web.http.Trust;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Solid's older protocol, with one socket for many documents: {@code sub URL} is answered by {@code
 * ack URL} or {@code err URL}, and each change by {@code pub URL}. It has no way to unsubscribe but
 * to hang up. Thread-safe.
 */
final class UpdatesVia {
  /** A socket is replaced once it carries this many more topics than are wanted. */
  private static final int MOST_UNWANTED = 1_000;

  /** A socket is opened as one user, or as none, and is shared only by the same. */
  private record Key(String url, Trust.@Nullable Identity identity) {}

  private final Map<Key, Line> lines = new HashMap<>();

  Notifications.Channel subscribe(
      String socket, String topic, Session session, Notifications.Listener listener) {
    String spelt = Urls.toUri(topic).toString();
    // A socket that another watch has opened must still be one that this watch may use.
    CompletableFuture<Line> joined =
        Sockets.permitted(session, Sockets.asHttp(socket), topic)
            .thenApply(uri -> join(socket, spelt, session, listener));
    var unused =
        joined.whenComplete(
            (line, error) -> {
              if (error != null) {
                listener.lost(Reasons.ofSocket(socket, error).message());
              }
            });
    return () ->
        joined.thenAccept(line -> leave(line, spelt, listener)).exceptionally(error -> null);
  }

  private synchronized Line join(
      String socket, String topic, Session session, Notifications.Listener listener) {
    var key = new Key(socket, session.trust().identityAt(Sockets.asHttp(socket)));
    Line line = lines.get(key);
    if (line == null) {
      line = new Line(key, session, topic);
      lines.put(key, line);
      line.listeners.put(topic, new ArrayList<>(List.of(listener)));
      line.closeIfRefused();
    } else {
      line.listeners.computeIfAbsent(topic, absent -> new ArrayList<>(1)).add(listener);
    }
    if (line.acknowledged.contains(topic)) {
      listener.opened();
    } else if (line.asked.add(topic)) {
      line.socket.send("sub " + topic);
    }
    return line;
  }

  private synchronized void leave(Line line, String topic, Notifications.Listener listener) {
    line.listeners.computeIfPresent(
        topic, (key, all) -> all.remove(listener) && all.isEmpty() ? null : all);
    if (line.listeners.isEmpty() || line.asked.size() > 2 * line.listeners.size() + MOST_UNWANTED) {
      line.closed();
    }
  }

  private final class Line implements Sockets.Listener {
    final Map<String, List<Notifications.Listener>> listeners = new HashMap<>();
    final Set<String> asked = new HashSet<>();
    final Set<String> acknowledged = new HashSet<>();
    final Sockets.Socket socket;
    private final Key key;
    private boolean hasGreeted;

    Line(Key key, Session session, String from) {
      this.key = key;
      this.socket = Sockets.webSocketWithLogin(session, key.url(), from, this, "solid-0.1");
    }

    void closeIfRefused() {
      var unused =
          socket
              .opened()
              .whenComplete(
                  (open, error) -> {
                    if (error != null) {
                      end(Reasons.ofSocket(key.url(), error).message());
                    }
                  });
    }

    @Override
    public void message(String text) {
      String[] words = text.strip().split(" ", 3);
      synchronized (UpdatesVia.this) {
        if (words[0].equals("protocol") && !hasGreeted) {
          hasGreeted = true;
          // JavaScriptSolidServer drops what comes while it checks the login, and then greets.
          asked.stream()
              .filter(topic -> !acknowledged.contains(topic))
              .forEach(topic -> socket.send("sub " + topic));
          return;
        } else if (words.length < 2 || !asked.contains(words[1])) {
          return;
        }
        List<Notifications.Listener> interested = listeners.getOrDefault(words[1], List.of());
        if (words[0].equals("pub")) {
          interested.forEach(Notifications.Listener::changed);
        } else if (words[0].equals("ack") && acknowledged.add(words[1])) {
          interested.forEach(Notifications.Listener::opened);
        } else if (words[0].equals("err")) {
          asked.remove(words[1]);
          acknowledged.remove(words[1]);
          interested.forEach(
              listener -> listener.lost("its Updates-Via socket refused " + words[1]));
        }
      }
    }

    @Override
    public void closed() {
      end(Reasons.CLOSED);
    }

    private void end(String why) {
      synchronized (UpdatesVia.this) {
        lines.remove(key, this);
        listeners.values().forEach(all -> all.forEach(listener -> listener.lost(why)));
        listeners.clear();
      }
      socket.close();
    }
  }
}
