package org.mortisetls.interop;

import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Provider;
import javax.net.ssl.SSLSocket;
import org.bouncycastle.jsse.BCSSLSocket;
import org.bouncycastle.jsse.provider.BouncyCastleJsseProvider;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.fixtures.TestKeys;

/** Bouncy Castle's TLS is here for what the others lack: ML-DSA, beside the hybrid groups. */
class BouncyCastleAlgorithmsTest extends JsseAlgorithms {
  private static final Provider JSSE = new BouncyCastleJsseProvider(TestKeys.BC);

  @Override
  boolean shares(Choice choice) {
    return choice.isHybrid() || choice.usesMlDsa();
  }

  @Override
  KeyStore newKeyStore() throws GeneralSecurityException {
    return KeyStore.getInstance("BKS", TestKeys.BC);
  }

  @Override
  Provider provider() {
    return JSSE;
  }

  @Override
  void widen(SSLSocket socket) {
    var own = (BCSSLSocket) socket;
    var parameters = own.getParameters();
    parameters.setNamedGroups(
        NamedGroup.standard().stream().map(NamedGroup::name).toArray(String[]::new));
    parameters.setSignatureSchemes(
        SignatureScheme.standard().stream().map(SignatureScheme::name).toArray(String[]::new));
    own.setParameters(parameters);
  }
}
