package dev.podwalk.solid.internal.login;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Where a session lies between refreshes. Thread-safe. */
public interface LoginStore {
  SavedLogin read();

  /** Changes the session while nobody else can, and returns it as it then is. */
  SavedLogin update(UnaryOperator<SavedLogin> change);

  /** False once another process has ended the session, or put another in its place. */
  default boolean holds(SavedLogin session) {
    return true;
  }

  /** Ends the session for all who share the store, and returns its last state. */
  default SavedLogin end(SavedLogin session) {
    return read();
  }

  /** A store in this process, which tells of each change. */
  static LoginStore inMemory(SavedLogin first, Consumer<String> onChange) {
    return new LoginStore() {
      private SavedLogin current = first;

      @Override
      public synchronized SavedLogin read() {
        return current;
      }

      @Override
      public synchronized SavedLogin update(UnaryOperator<SavedLogin> change) {
        SavedLogin next = change.apply(current);
        if (!next.equals(current)) {
          current = next;
          onChange.accept(next.toJson());
        }
        return next;
      }
    };
  }
}
