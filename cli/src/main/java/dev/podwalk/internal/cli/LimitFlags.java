package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.solid.Podwalk;
import org.jspecify.annotations.Nullable;

/** What is refused as too large. */
final class LimitFlags {
  @Nullable Long documentSize;
  @Nullable Integer nesting;
  @Nullable Integer redirects;
  int querySize = new SettingsBuilder().maxQueryLength;
  @Nullable Long memory;

  void declare(CommandSyntax syntax) {
    syntax.size(
        "--max-document-size=SIZE",
        "Of a document, after decompression (32MB).",
        bytes -> documentSize = bytes);
    syntax.option(
        "--max-nesting=N",
        Integer.class,
        "Of a document or query (100).",
        value -> nesting = value);
    syntax.option(
        "--max-redirects=N", Integer.class, "For one link (10).", value -> redirects = value);
    syntax.option(
        "--max-query-size=N",
        Integer.class,
        "In characters (1000000).",
        value -> querySize = value);
    syntax.size("--max-memory=SIZE", "For one query (65%% of the heap).", bytes -> memory = bytes);
  }

  void applyTo(Podwalk.Builder builder) {
    EngineFlags.given(documentSize, builder::maxDocumentSize);
    EngineFlags.given(nesting, builder::maxNesting);
    EngineFlags.given(redirects, builder::maxRedirects);
    EngineFlags.given(memory, builder::maxMemory);
    builder.maxQuerySize(querySize);
  }
}
