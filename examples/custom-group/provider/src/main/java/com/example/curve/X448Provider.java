package com.example.curve;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.ProviderFactory;

/** Lets {@code CryptoProvider.find("x448")} find the group. */
public final class X448Provider implements ProviderFactory {
  @Override
  public String name() {
    return "x448";
  }

  @Override
  public CryptoProvider create() {
    return CryptoProvider.builder(name()).add(new X448Exchange()).build();
  }
}
