package dev.podwalk.internal.base.settings;

/** The release that this is. A test keeps it equal to the pom's. */
public final class Version {
  public static final String NUMBER = "0.3.0";

  private Version() {}
}
