package dev.podwalk.internal.cli;

import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import javax.xml.datatype.DatatypeFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/**
 * Does two slow first steps of every query on another core, while the main thread reads the flags.
 * It must use no class of the engine: two threads that initialise classes which refer to each other
 * can deadlock.
 */
final class Preloader implements Runnable {
  private record Sample(String text, Object other, int number, boolean flag) {}

  private Preloader() {}

  static void start() {
    nameProviders();
    var thread = new Thread(new Preloader(), "podwalk-preloader");
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Names the providers of some services, since Java would otherwise open every jar in search of
   * them.
   */
  private static void nameProviders() {
    Properties properties = System.getProperties();
    properties.putIfAbsent(
        DatatypeFactory.DATATYPEFACTORY_PROPERTY,
        DatatypeFactory.DATATYPEFACTORY_IMPLEMENTATION_CLASS);
    properties.putIfAbsent("slf4j.provider", "org.slf4j.nop.NOPServiceProvider");
    // SLF4J would announce that choice on standard error.
    properties.putIfAbsent("slf4j.internal.verbosity", "WARN");
  }

  @Override
  public void run() {
    // RDF4J seeds a secure random generator here.
    var unused = SimpleValueFactory.getInstance();
    // Java generates the code behind all records' hashCode and equals on their first use.
    var unusedFound =
        new HashSet<>(Set.of(new Sample("", "", 0, true))).contains(new Sample("", "", 0, true));
  }
}
