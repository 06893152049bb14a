package org.mortisetls.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.keys.PemBlock;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;

class HpkeTest {
  @TempDir Path folder;
  private Path key;
  private Path pub;

  @BeforeEach
  void makeKeys() {
    key = folder.resolve("k.key");
    pub = folder.resolve("k.pub");
    Run.of("hpke", "keygen", "--out", folder.resolve("k")).succeeds();
  }

  private byte[] sealed(Object... options) {
    return Run.withInput("secret", "hpke", "seal", "--to", pub, List.of(options)).succeeds().data();
  }

  private Run open(byte[] message, Object... options) {
    return Run.withInput(message, "hpke", "open", "--key", key, List.of(options));
  }

  @Test
  void filesAndMessagesAreThoseOfTheLibrary() throws Exception {
    Pki.assertOwnerOnly(key);
    Hpke hpke = Hpke.create().withInfo("é".getBytes(UTF_8));
    HpkePrivateKey loaded = hpke.privateKey(Secret.wrap(Files.readAllBytes(key)));
    assertArrayEquals(loaded.publicKey().serialize(), Files.readAllBytes(pub));
    byte[] message = sealed("--info", "é", "--aad", "@a");
    assertEquals(32 + 6 + 16, message.length);
    assertEquals("secret", new String(hpke.open(loaded, "@a".getBytes(UTF_8), message), UTF_8));
  }

  @ParameterizedTest
  @CsvSource({
    "x25519, tink, jca",
    "P-256, jca, tink",
    "p521, bc, tink",
    "ml-kem-768, bc, bc",
    "MLKEM768-X25519, bc, bc"
  })
  void providersOpenEachOthersMessages(String kem, String sealer, String opener) {
    var suite = List.of("--kem", kem, "--kdf", "hkdf-sha512", "--aead", "aes-256-gcm");
    Run.of("hpke", "keygen", "--out", folder.resolve("k"), "--force", suite).succeeds();
    assertEquals(
        "secret",
        open(sealed(suite, "--provider", sealer), suite, "--provider", opener).succeeds().out());
  }

  @Test
  void keysMayBeSpelledInText() throws Exception {
    byte[] raw = Files.readAllBytes(key);
    Files.writeString(
        pub,
        "\ufeff" + HexFormat.of().formatHex(Files.readAllBytes(pub)) + "\r\n",
        StandardCharsets.UTF_16LE);
    byte[] message = sealed();
    for (String text :
        List.of(
            Base64.getEncoder().encodeToString(raw) + "\n",
            PemBlock.of(
                    PrivateKeyInfo.of(
                        KeyAlgorithm.X25519,
                        Secret.wrap(new org.bouncycastle.asn1.DEROctetString(raw).getEncoded())))
                .encode())) {
      Files.writeString(key, text);
      assertEquals("secret", open(message).succeeds().out());
    }
  }

  @ParameterizedTest
  @CsvSource({"P-256", "P-384", "P-521"})
  void aPublicKeyMayBeCompressedAndAPrivateKeyInSec1(String name) throws Exception {
    var kem = List.of("--kem", name);
    Run.of("hpke", "keygen", "--out", folder.resolve("k"), "--force", kem).succeeds();
    var curve = ECNamedCurveTable.getByName(name).getCurve();
    var oid = ECNamedCurveTable.getOID(name);
    byte[] point = curve.decodePoint(Files.readAllBytes(pub)).getEncoded(true);
    var scalar = new BigInteger(1, Files.readAllBytes(key));
    Files.writeString(
        key,
        new PemBlock("EC PARAMETERS", oid.getEncoded()).encode()
            + new PemBlock(
                    "EC PRIVATE KEY",
                    new ECPrivateKey(curve.getFieldSize(), scalar, oid).getEncoded())
                .encode());
    var info =
        new SubjectPublicKeyInfo(
            new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, oid), point);
    for (byte[] form :
        List.of(
            point,
            ('"' + HexFormat.of().formatHex(point) + '"').getBytes(UTF_8),
            new PemBlock("PUBLIC KEY", info.getEncoded()).encode().getBytes(UTF_8))) {
      Files.write(pub, form);
      assertEquals("secret", open(sealed(kem), kem).succeeds().out());
    }
    Run.of("hpke", "seal", "--to", pub).fails("give --kem " + name.toLowerCase(Locale.ROOT));
    Arrays.fill(point, 1, point.length, (byte) 0xff);
    Files.write(pub, point);
    Run.of("hpke", "seal", "--to", pub, kem).fails("compressed point is not on " + name);
  }

  @Test
  void aMessageThatIsNotAuthenticYieldsNothing() {
    byte[] message = sealed("--info", "a");
    open(message).fails("cannot open the message", "--info");
    open(new byte[9]).fails("too short");
    message[40] ^= 1;
    open(message, "--info", "a").fails("cannot open the message");
  }

  @Test
  void wrongKeysAreNamed() throws IOException {
    byte[] before = Files.readAllBytes(key);
    Run.of("hpke", "keygen", "--out", folder.resolve("k")).fails("k.key: it already exists");
    assertArrayEquals(before, Files.readAllBytes(key));
    Run.of("hpke", "keygen", "--out", folder.resolve("no/k"))
        .fails("no/k.key: its folder does not exist");
    Run.of("hpke", "seal", "--to", key).fails("k.key", "private key");
    Run.of("hpke", "open", "--key", pub).fails("k.pub", "public key");
    Run.of("hpke", "seal", "--to", pub, "--kem", "p-256").fails("k.pub", "65 bytes", "--kem");
    Files.write(pub, new byte[32]);
    Run.of("hpke", "seal", "--to", pub).fails("k.pub: the key cannot be used");
  }
}
