package dev.podwalk.internal.cli;

import java.util.Locale;
import org.eclipse.rdf4j.model.vocabulary.VOID;
import org.jspecify.annotations.Nullable;

/** The program's commands. A command's classes are loaded only when its syntax is asked for. */
enum CommandName {
  QUERY,
  WATCH,
  UPDATE,
  EXPLAIN,
  LS,
  GET,
  PUT,
  RM,
  LOGIN,
  WHOAMI,
  LOGOUT,
  SHARE,
  SYNC,
  CRAWL,
  CACHE,
  DEMO,
  ENDPOINT,
  SERVE,
  VOID,
  BENCH,
  HELP,
  COMPLETION;

  static @Nullable CommandName of(String word) {
    for (CommandName command : values()) {
      if (command.word().equals(word)) {
        return command;
      }
    }
    return null;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Each call makes a new command, with its defaults. */
  CommandSyntax syntax(Streams streams) {
    return switch (this) {
      case QUERY -> CommandSyntax.of(new QueryCommand(streams));
      case WATCH -> CommandSyntax.of(new WatchCommand(streams));
      case UPDATE -> CommandSyntax.of(new UpdateCommand(streams));
      case EXPLAIN -> CommandSyntax.of(new ExplainCommand(streams));
      case LS -> CommandSyntax.of(new ListCommand(streams));
      case GET -> CommandSyntax.of(new GetCommand(streams));
      case PUT -> CommandSyntax.of(new PutCommand(streams));
      case RM -> CommandSyntax.of(new RemoveCommand(streams));
      case LOGIN -> CommandSyntax.of(new SessionCommand.LogIn(streams));
      case WHOAMI -> CommandSyntax.of(new SessionCommand.WhoAmI(streams));
      case LOGOUT -> CommandSyntax.of(new SessionCommand.LogOut(streams));
      case SHARE -> CommandSyntax.of(new ShareCommand(streams));
      case SYNC -> CommandSyntax.of(new SyncCommand(streams));
      case CRAWL -> CommandSyntax.of(new CrawlCommand(streams));
      case CACHE -> new CacheCommand(streams).syntax();
      case DEMO -> CommandSyntax.of(new DemoCommand(streams));
      case ENDPOINT -> CommandSyntax.of(new EndpointCommand(streams));
      case SERVE -> CommandSyntax.of(new ServeCommand(streams));
      case VOID -> CommandSyntax.of(new VoidCommand(streams));
      case BENCH -> CommandSyntax.of(new BenchCommand(streams));
      case HELP -> CommandSyntax.of(new HelpCommand(streams));
      case COMPLETION -> CommandSyntax.of(new CompletionCommand(streams));
    };
  }
}
