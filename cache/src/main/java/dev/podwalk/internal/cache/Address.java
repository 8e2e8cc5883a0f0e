package dev.podwalk.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Where a response is filed. */
record Address(long userCache, String url, String variant) {
  /** Covers the address too, so that bytes which turn up in another row are not believed. */
  int checksum(long validator, byte[] bytes, int length) {
    var checksum = new CRC32C();
    checksum.update(ByteBuffer.allocate(16).putLong(userCache).putLong(validator).array());
    checksum.update(url.getBytes(UTF_8));
    checksum.update(variant.getBytes(UTF_8));
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}
