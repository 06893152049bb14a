package org.mortisetls.jsse.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.security.KeyManagementException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLContext;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigLookup;
import org.mortisetls.ech.EchStatus;
import org.mortisetls.ech.dns.DnsResolver;

/**
 * One context's ECH, with configs from DNS. It is the only class that needs {@code tls-ech-dns}.
 */
final class DnsEch {
  static final String SYSTEM = "system";

  private static final int DNS_PORT = 53;

  /**
   * All contexts share a resolver and its cache. They do not share retry configs, or a context that
   * trusts anyone would let an attacker choose the ECH key for the others.
   */
  private static final Map<String, DnsResolver> RESOLVERS = new ConcurrentHashMap<>();

  private final boolean required;
  private final ClientAddon addon;
  private final AtomicBoolean warned = new AtomicBoolean();

  DnsEch(boolean required, String resolver, CryptoProvider crypto) {
    EchConfigLookup source =
        RESOLVERS.computeIfAbsent(resolver, text -> resolver(text, crypto)).echSource();
    this.required = required;
    this.addon = required ? Ech.client(source) : Ech.clientWherePublished(source);
  }

  private static DnsResolver resolver(String text, CryptoProvider crypto) {
    if (text.equalsIgnoreCase(SYSTEM)) {
      return DnsResolver.system();
    }
    String usage =
        "the resolver in "
            + EchProperty.NAME
            + " is system, an https URL, or an IP address and a port, not \""
            + text
            + "\"";
    try {
      if (text.contains("://")) {
        return DnsResolver.overHttps(new URI(text), withoutEch(crypto));
      }
      URI server = new URI("dns://" + text);
      if (!text.equals(server.getRawAuthority())
          || HostNames.parse(server.getHost()).filter(ServerName::isAddress).isEmpty()) {
        throw new ConfigException(usage);
      }
      return DnsResolver.at(
          new InetSocketAddress(
              InetAddress.getByName(server.getHost()),
              server.getPort() < 0 ? DNS_PORT : server.getPort()));
    } catch (URISyntaxException | UnknownHostException | IllegalArgumentException e) {
      throw new ConfigException(usage, e);
    } catch (KeyManagementException e) {
      throw new ConfigException("there is no TLS for DNS over HTTPS: " + e.getMessage(), e);
    }
  }

  /** With ECH, the connection to the resolver would wait for the look-up that it is to carry. */
  private static SSLContext withoutEch(CryptoProvider crypto) throws KeyManagementException {
    return new SSLContext(ContextSpi.forResolver(crypto), null, "TLS") {};
  }

  /** ECH needs TLS 1.3. If it is required and that version is off, the config refuses to build. */
  void addTo(ClientConfig.Builder config, boolean offersTls13) {
    if (required || offersTls13) {
      config.with(addon);
    } else if (warned.compareAndSet(false, true)) {
      System.getLogger("org.mortisetls")
          .log(
              System.Logger.Level.WARNING,
              EchProperty.NAME
                  + " is set, but a client has TLS 1.3 turned off, so it sends the server's name in the clear");
    }
  }

  /** Tells whether a handshake runs on the outer hello, and so is with the public name. */
  boolean isRejected(ConnectionInfo soFar) {
    return Ech.status(soFar) == EchStatus.REJECTED;
  }
}
