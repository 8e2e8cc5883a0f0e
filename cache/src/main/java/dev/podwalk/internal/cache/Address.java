package dev.podwalk.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** The key under which a response is stored. */
record Address(long userId, String url, String variant) {
  /**
   * A checksum of some bytes and of this key. Bytes that damage has moved to another row therefore
   * fail it.
   */
  int checksum(long validator, byte[] bytes, int length) {
    var checksum = new CRC32C();
    checksum.update(ByteBuffer.allocate(16).putLong(userId).putLong(validator).array());
    checksum.update(url.getBytes(UTF_8));
    checksum.update(variant.getBytes(UTF_8));
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}
