package org.mortisetls.bogo;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.handshake.ServerAddon;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import org.mortisetls.hpke.Hpke;

/** Turns the ECH flags into add-ons. */
final class EchAddons {
  private EchAddons() {}

  /** Unless told otherwise, the runner expects a client without a usable config to go on. */
  static Optional<ClientAddon> client(Flags flags) throws TlsException {
    boolean required = flags.has(Flag.REJECT_UNUSABLE_ECH_CONFIG);
    Optional<byte[]> encoded = flags.base64(Flag.ECH_CONFIG_LIST);
    Optional<EchConfigList> list =
        encoded.isEmpty() ? Optional.empty() : Optional.of(EchConfigList.parse(encoded.get()));
    if (required || list.filter(configs -> configs.isUsableWith(Setup.PROVIDER)).isPresent()) {
      return Optional.of(Ech.client(name -> list));
    }
    return flags.has(Flag.ENABLE_ECH_GREASE) ? Optional.of(Ech.grease()) : Optional.empty();
  }

  static ServerAddon server(Flags flags) throws IOException {
    List<String> configs = flags.texts(Flag.ECH_SERVER_CONFIG);
    if (configs.isEmpty()) {
      return new BackendIfAsked();
    }
    List<EchKey> current = new ArrayList<>();
    List<EchKey> retired = new ArrayList<>();
    for (int index = 0; index < configs.size(); index++) {
      (flags.numbers(Flag.ECH_IS_RETRY_CONFIG).get(index) == 1 ? current : retired)
          .add(key(configs.get(index), flags.texts(Flag.ECH_SERVER_KEY).get(index)));
    }
    EchKeys keys = EchKeys.of(current.toArray(EchKey[]::new));
    keys.replace(current, retired);
    return Ech.server(keys);
  }

  private static EchKey key(String config, String x25519Key) throws IOException {
    byte[] entry = Base64.getDecoder().decode(config);
    byte[] list =
        ByteBuffer.allocate(2 + entry.length).putShort((short) entry.length).put(entry).array();
    try {
      return EchKey.of(
          Hpke.create(HpkeSuite.DEFAULT, Setup.PROVIDER)
              .privateKey(Secret.wrap(Base64.getDecoder().decode(x25519Key))),
          EchConfigList.parse(list));
    } catch (CryptoException e) {
      throw new IOException("the runner's ECH key is unusable", e);
    }
  }
}
