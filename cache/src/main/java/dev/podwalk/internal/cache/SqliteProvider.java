package dev.podwalk.internal.cache;

import dev.podwalk.internal.web.fetch.DiskCache;
import java.nio.file.Path;
import java.util.function.Consumer;

/** How the engine finds this module. */
public final class SqliteProvider implements DiskCache.Provider {
  @Override
  public DiskCache open(Path folder, long limit, Consumer<String> progress) {
    return new SqliteCache(new Folder(folder), limit, progress);
  }
}
