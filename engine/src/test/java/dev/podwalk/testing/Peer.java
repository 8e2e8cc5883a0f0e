package dev.podwalk.testing;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.FileUtils;

/** One of the real servers that {@code scripts/peer.js} starts, on loopback. */
public final class Peer implements AutoCloseable {
  private final Path folder;
  private final Process process;

  /**
   * Waits until the port answers, which includes installing the server on a fresh machine. Among
   * the launcher's arguments, "." is an empty folder that lasts as long as the server.
   */
  public Peer(int port, String... arguments) throws IOException, InterruptedException {
    Installed.require("npm");
    List<String> command =
        new ArrayList<>(List.of("node", Shared.checkout().resolve("scripts/peer.js").toString()));
    command.addAll(List.of(arguments));
    folder = Files.createTempDirectory("podwalk-peer");
    Path log = folder.resolve("log");
    process =
        new ProcessBuilder(command)
            .directory(Files.createDirectory(folder.resolve("files")).toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    for (int attempt = 0; !isListening(port); attempt++) {
      if (!process.isAlive() || attempt > 6_000) {
        String output = Files.readString(log);
        close();
        throw new AssertionError(command + " did not start:\n" + output);
      }
      Thread.sleep(100);
    }
  }

  /** For a server that all tests of this process share. */
  public static void closeAtExit(AutoCloseable server) {
    Runnable close =
        () -> {
          try {
            server.close();
          } catch (Exception e) {
            throw new IllegalStateException(e);
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(close));
  }

  /** Below the ports that the system hands out, since a server takes seconds to claim its own. */
  public static int freePort() throws IOException {
    for (int attempt = 0; ; attempt++) {
      int port = ThreadLocalRandom.current().nextInt(12_000, 32_000);
      try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (BindException taken) {
        if (attempt > 100) {
          throw taken;
        }
      }
    }
  }

  private static boolean isListening(int port) {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException refused) {
      return false;
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    // The launcher ends the server at once, and then deletes what it made.
    process.destroy();
    process.onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
    FileUtils.deleteQuietly(folder.toFile());
  }
}
