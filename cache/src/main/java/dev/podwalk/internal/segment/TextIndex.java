package dev.podwalk.internal.segment;

import dev.podwalk.internal.base.file.OwnerOnly;
import dev.podwalk.internal.exec.expression.WordQuery;
import dev.podwalk.internal.exec.expression.Words;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/**
 * Which string literals have which words, in a file of SQLite's FTS5. It is given the {@link Words}
 * of each literal with spaces between them, so its own tokenizer decides nothing. It keeps no
 * positions: a phrase is looked up by its words, and the query checks their order.
 */
final class TextIndex {
  /** A failed file is deleted, so it needs no journal. */
  private static final String SCHEMA =
      """
      PRAGMA journal_mode=OFF;
      PRAGMA synchronous=OFF;
      BEGIN;
      CREATE VIRTUAL TABLE literals USING fts5(words, content='', detail=none, columnsize=0,
        tokenize=ascii);
      INSERT INTO literals(literals, rank) VALUES('hashsize', 33554432);
      """;

  private static final int BATCH_ROWS = 256;

  /** A search is narrowed by its longest words, since FTS5 limits the size of an expression. */
  private static final int MOST_WORDS = 16;

  private static final Cleaner CLEANER = Cleaner.create();

  private final Connection connection;

  private TextIndex(Connection connection) {
    this.connection = connection;
    CLEANER.register(this, () -> close(connection));
  }

  /**
   * Indexes the literals from {@code first} to before {@code end}, and returns the file's checksum.
   */
  static int write(Path path, int first, int end, IntFunction<String> labels) throws IOException {
    Files.createFile(path, OwnerOnly.file(path));
    try (Connection connection = connect(path, "");
        Statement script = connection.createStatement()) {
      script.executeUpdate(SCHEMA);
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO literals(rowid, words) VALUES(?, ?)")) {
        for (int number = first; number < end; number++) {
          insert.setInt(1, number);
          insert.setString(2, Words.of(labels.apply(number)));
          insert.addBatch();
          if (number % BATCH_ROWS == 0 || number == end - 1) {
            insert.executeBatch();
          }
        }
      }
      script.executeUpdate("COMMIT");
    } catch (SQLException e) {
      throw new IOException(path + " cannot be written: " + e.getMessage(), e);
    }
    try (FileChannel file =
        FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      file.force(true);
      return SectionReader.checksum(file, file.size());
    }
  }

  /** The file stays open while the index is reachable, so it may be deleted meanwhile. */
  static TextIndex open(Path path, int checksum) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      if (SectionReader.checksum(file, file.size()) != checksum) {
        throw SectionReader.damaged(path);
      }
      return new TextIndex(connect(path, "?mode=ro&immutable=1"));
    } catch (SQLException e) {
      throw new IOException(path + " cannot be read: " + e.getMessage(), e);
    }
  }

  private static Connection connect(Path path, String options) throws SQLException {
    var config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);
    config.resetOpenMode(SQLiteOpenMode.CREATE);
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    return JDBC.createConnection("jdbc:sqlite:" + path.toUri() + options, config.toProperties());
  }

  /** Empty if the file cannot be read, and the query must then test every literal. */
  synchronized Optional<int[]> candidates(WordQuery query) {
    String expression =
        query.words().stream()
            .sorted(Comparator.comparingInt(word -> -word.text().length()))
            .limit(MOST_WORDS)
            .map(word -> '"' + word.text() + (word.isPrefix() ? "\"*" : "\""))
            .collect(Collectors.joining(" AND "));
    if (expression.isEmpty()) {
      return Optional.of(new int[0]);
    }
    try (PreparedStatement select =
        connection.prepareStatement(
            "SELECT rowid FROM literals WHERE literals MATCH ? ORDER BY rowid")) {
      select.setString(1, expression);
      var numbers = new IntArrayList();
      try (ResultSet rows = select.executeQuery()) {
        while (rows.next()) {
          numbers.add(rows.getInt(1));
        }
      }
      return Optional.of(numbers.toIntArray());
    } catch (SQLException e) {
      return Optional.empty();
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  private static void close(Connection connection) {
    try {
      connection.close();
    } catch (SQLException e) {
      // Nothing was written through it.
    }
  }
}
