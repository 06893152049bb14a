package org.mortisetls.provider.awslc;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.conformance.ProviderKit;

@NeedsLibrary
class KitTest extends ProviderKit {
  @Override
  protected CryptoProvider provider() {
    return AwsLc.provider();
  }
}
