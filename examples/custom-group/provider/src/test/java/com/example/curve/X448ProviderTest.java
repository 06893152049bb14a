package com.example.curve;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.conformance.ProviderKit;

class X448ProviderTest extends ProviderKit {
  @Override
  protected CryptoProvider provider() {
    return new X448Provider().create();
  }
}
