package org.mortisetls.api.crypto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.ConfigException;

/** This module's tests run with no provider on the class path. */
class DiscoveryTest {
  @Test
  void withNoProviderTheErrorNamesTheArtifact() {
    String message = assertThrows(ConfigException.class, CryptoProvider::find).getMessage();
    assertTrue(message.contains("add the artifact org.mortisetls:provider-bc"), message);
    assertEquals(List.of(), CryptoProvider.findAll());
  }
}
