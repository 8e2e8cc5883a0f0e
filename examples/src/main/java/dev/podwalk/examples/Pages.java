package dev.podwalk.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.podwalk.examples.Notes.Note;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The app's HTML. All of it goes through {@link #html}, so that users' text stays text. */
final class Pages {
  record Html(String source) {}

  private Pages() {}

  static Html login(String provider) {
    return page(
        html(
            """
        <form method="post" action="/login">
          <label>Your identity provider or WebID <input name="who" type="url" value="%s" required></label>
          <button>Log in</button>
        </form>
        <p>Your notes stay in your pod. If it has no inbox, this app adds one to which anyone can send.</p>
        """,
            provider));
  }

  static Html home(
      String webId, String words, List<Note> notes, Function<Note, List<URI>> readers) {
    return page(
        html(
            """
        <form method="post" action="/logout"><span id="me">%s</span> <button>Log out</button></form>
        <form method="post" action="/write">
          <textarea name="text" aria-label="A new note" required></textarea> <button>Write</button>
        </form>
        <h2>Your notes</h2>
        <form action="/">
          <input name="words" type="search" aria-label="Words" value="%s"> <button>Find</button>
        </form>
        <section id="own">%s</section>
        <h2>Shared with you</h2>
        <section id="shared" aria-live="polite">Reading your inbox…</section>
        <script src="/notes.js"></script>
        """,
            webId,
            words,
            notes.isEmpty() ? "No notes." : each(notes, note -> own(note, readers.apply(note)))));
  }

  private static Html own(Note note, List<URI> readers) {
    return html(
        """
        <article>
          %2$s
          <form method="post" action="/edit?note=%1$s">
            <input type="hidden" name="old" value="%3$s">
            <textarea name="text" aria-label="The note" required>&#10;%3$s</textarea> <button>Save</button>
          </form>
          <label>Photo <input type="file" accept="image/*" data-action="/photo?note=%1$s"></label>
          <form method="post" action="/share?note=%1$s">
            <label>A friend's WebID <input name="friend" type="url" required></label> <button>Share</button>
          </form>
          %4$s
          <form method="post" action="/delete?note=%1$s"><button>Delete</button></form>
        </article>
        """,
        encode(note.note()),
        photo(note),
        note.text(),
        each(readers, friend -> reader(note, friend)));
  }

  private static Html reader(Note note, URI friend) {
    return html(
        """
        <form method="post" action="/unshare?note=%s&amp;friend=%s">%s can read this. <button>Withdraw</button></form>
        """,
        encode(note.note()), encode(friend), friend);
  }

  static Html shared(List<Note> notes, List<String> outages) {
    Function<Note, Html> article =
        note ->
            html(
                "<article>%s<p>%s</p><small>%s</small></article>",
                photo(note), note.text(), note.note());
    return html(
        "%s%s",
        each(outages, Pages::alert),
        notes.isEmpty() ? "Nothing is shared with you." : each(notes, article));
  }

  private static Html photo(Note note) {
    return note.photo()
        .map(url -> html("<img src=\"/photo?url=%s\" alt=\"The note's photo\">", encode(url)))
        .orElse(new Html(""));
  }

  static Html failure(String message) {
    return page(html("%s<a href=\"/\">Back to your notes</a>", alert(message)));
  }

  static Html alert(String message) {
    return html("<p role=\"alert\">%s</p>", message);
  }

  private static Html page(Html body) {
    return html(
        """
        <!doctype html>
        <html lang="en">
        <meta name="viewport" content="width=device-width">
        <title>Notes</title>
        <link rel="stylesheet" href="/notes.css">
        <h1>Notes</h1>
        %s
        """,
        body);
  }

  private static <T> Html each(List<T> items, Function<T, Html> render) {
    return new Html(items.stream().map(render).map(Html::source).collect(joining()));
  }

  /** Fills a template, and escapes each value that is not {@link Html} itself. */
  @SuppressWarnings("AnnotateFormatMethod") // The templates are checked by the pages' test.
  private static Html html(String template, Object... values) {
    Object[] safe =
        Arrays.stream(values)
            .map(value -> value instanceof Html html ? html.source() : escape(value.toString()))
            .toArray();
    return new Html(template.formatted(safe));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
  }

  private static String encode(URI url) {
    return URLEncoder.encode(url.toString(), UTF_8);
  }
}
