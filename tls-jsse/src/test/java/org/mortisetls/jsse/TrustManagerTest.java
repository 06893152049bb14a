package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Base64;
import javax.net.ssl.X509TrustManager;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.core.trust.TrustRoots;

/** The manager that {@link Jsse#trustManager} makes of a set of roots. */
class TrustManagerTest {
  @Test
  void aRootThatIsMarkedForServersVouchesForNoClient(@TempDir Path folder) throws Exception {
    byte[] settings = new DERSequence(new DERSequence(KeyPurposeId.id_kp_serverAuth)).getEncoded();
    byte[] marked = Arrays.concatenate(Pki.CA.certificate().getEncoded(), settings);
    Path file =
        Files.writeString(
            folder.resolve("root.pem"),
            "-----BEGIN TRUSTED CERTIFICATE-----\n"
                + Base64.getMimeEncoder().encodeToString(marked)
                + "\n-----END TRUSTED CERTIFICATE-----\n");
    X509TrustManager manager = Jsse.trustManager(TrustRoots.load(file));
    X509Certificate[] chain = {Pki.SERVER.certificate()};
    manager.checkServerTrusted(chain, "UNKNOWN");
    assertEquals(
        "no root is trusted for a peer in this role",
        assertThrows(CertificateException.class, () -> manager.checkClientTrusted(chain, "EC"))
            .getMessage());
    assertArrayEquals(new X509Certificate[] {Pki.CA.certificate()}, manager.getAcceptedIssuers());
  }
}
