package dev.podwalk.internal.cache;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** One connection with its prepared statements, for one thread at a time. */
final class Sql implements AutoCloseable {
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  interface Work<T> {
    T run(Sql sql) throws SQLException;
  }

  private static final int BUSY_MILLIS = 30_000;
  private static final int CORRUPT = 11;
  private static final int NOT_A_DATABASE = 26;

  private final Connection connection;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  Sql(Path file) throws SQLException {
    var config = new SQLiteConfig();
    config.setBusyTimeout(BUSY_MILLIS);
    config.setGetGeneratedKeys(false);
    // Only Folder makes files, since it makes them private.
    config.resetOpenMode(SQLiteOpenMode.CREATE);
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    connection = JDBC.createConnection("jdbc:sqlite:" + file.toUri(), config.toProperties());
  }

  static SQLException damage(String what) {
    return new SQLException(what, null, CORRUPT);
  }

  /**
   * Whether a failure means that the file is damaged. SQLite's generic error counts too: our
   * statements are fixed, so the schema must have changed.
   */
  static boolean isDamage(SQLException e) {
    int code = e.getErrorCode() & 0xFF;
    return code == CORRUPT || code == NOT_A_DATABASE || code == 1;
  }

  /** Runs statements that are not worth preparing. */
  void script(String statements) throws SQLException {
    try (var statement = connection.createStatement()) {
      statement.executeUpdate(statements);
    }
  }

  int update(String text, @Nullable Object... parameters) throws SQLException {
    try {
      return bind(text, parameters).executeUpdate();
    } catch (SQLException e) {
      throw discarding(text, e);
    }
  }

  <T> List<T> list(String text, Row<T> reader, Object... parameters) throws SQLException {
    try (ResultSet rows = bind(text, parameters).executeQuery()) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    } catch (SQLException e) {
      throw discarding(text, e);
    }
  }

  /** Reads rows for as long as the reader returns true. */
  void scan(String text, Row<Boolean> reader, Object... parameters) throws SQLException {
    try (ResultSet rows = bind(text, parameters).executeQuery()) {
      boolean wantsMore = true;
      while (wantsMore && rows.next()) {
        wantsMore = reader.read(rows);
      }
    } catch (SQLException e) {
      throw discarding(text, e);
    }
  }

  <T> Optional<T> first(String text, Row<T> reader, Object... parameters) throws SQLException {
    try (ResultSet rows = bind(text, parameters).executeQuery()) {
      return rows.next() ? Optional.of(reader.read(rows)) : Optional.empty();
    } catch (SQLException e) {
      throw discarding(text, e);
    }
  }

  /** Zero if there is no row. */
  long number(String text, Object... parameters) throws SQLException {
    return first(text, row -> row.getLong(1), parameters).orElse(0L);
  }

  /** Reads a column that is never null in a sound file. */
  static String text(ResultSet row, int column) throws SQLException {
    String text = row.getString(column);
    if (text == null) {
      throw damage("a row is missing");
    }
    return text;
  }

  /** A missing value is empty, and so fails its checksum. */
  static byte[] bytes(ResultSet row, int column) throws SQLException {
    byte[] bytes = row.getBytes(column);
    return bytes == null ? new byte[0] : bytes;
  }

  /** The least text above all that have a prefix. */
  static String endOf(String prefix) {
    return prefix + Character.toString(Character.MAX_CODE_POINT);
  }

  private PreparedStatement bind(String text, @Nullable Object[] parameters) throws SQLException {
    PreparedStatement statement = prepared.get(text);
    if (statement == null) {
      statement = connection.prepareStatement(text);
      prepared.put(text, statement);
    }
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  /**
   * Forgets a prepared statement that failed, since the driver may have closed it. Returns the
   * failure.
   */
  private SQLException discarding(String text, SQLException failure) {
    PreparedStatement statement = prepared.remove(text);
    try {
      if (statement != null) {
        statement.close();
      }
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      // What was committed is in the log, and the next process takes it from there.
    }
  }
}
