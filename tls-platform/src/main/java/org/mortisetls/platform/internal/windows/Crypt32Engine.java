package org.mortisetls.platform.internal.windows;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.Objects.requireNonNullElse;
import static org.mortisetls.platform.internal.windows.NativeScope.view;

import java.nio.file.Path;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.platform.internal.windows.NativeScope.Function;

/**
 * Calls {@code CertGetCertificateChain} and {@code CertVerifyCertificateChainPolicy}. The sizes and
 * offsets are those of wincrypt.h on 64-bit Windows, each with the name of its member beside it.
 */
public final class Crypt32Engine implements ChainEngine {
  private static final long NULL = 0;
  private static final int X509_ASN_ENCODING = 1;
  private static final long STORE_PROV_MEMORY = 2;
  private static final long STORE_PROV_SYSTEM_W = 10;
  private static final int SYSTEM_STORE_CURRENT_USER = 0x1_0000;
  private static final int STORE_READONLY = 0x8000;
  private static final int STORE_ADD_ALWAYS = 4;
  private static final int FIND_EXISTING = 13 << 16;
  private static final int OCSP_RESPONSE_PROP_ID = 70;
  private static final int EXCLUSIVE_ENABLE_CA = 1;
  private static final int DISABLE_AIA = 0x2000;
  private static final int REVOCATION_ACCUMULATIVE_TIMEOUT = 0x800_0000;
  private static final int REVOCATION_CHECK_CHAIN_EXCLUDE_ROOT = 0x4000_0000;
  private static final long CHAIN_POLICY_SSL = 4;
  private static final int POLICY_IGNORE_ALL_REV_UNKNOWN = 0xf00;
  private static final int SECURITY_FLAG_IGNORE_REVOCATION = 0x80;
  private static final int AUTHTYPE_CLIENT = 1;
  private static final int AUTHTYPE_SERVER = 2;

  private static final String SERVER_AUTH = "1.3.6.1.5.5.7.3.1";
  private static final String CLIENT_AUTH = "1.3.6.1.5.5.7.3.2";
  private static final int RETRIEVAL_MILLIS = 10_000;
  private static final Instant FILETIME_EPOCH = Instant.parse("1601-01-01T00:00:00Z");
  private static final long FILETIME_TICKS_PER_MILLI = 10_000;

  private static final Class<?> DWORD = int.class;
  private static final Class<?> BOOL = int.class;
  private static final Class<?> POINTER = long.class;

  private static @Nullable Crypt32Engine loaded;

  /** The full path keeps a library of that name in the working folder from being loaded. */
  private final Path library =
      Path.of(
          requireNonNullElse(System.getenv("SystemRoot"), "C:\\Windows"),
          "System32",
          "crypt32.dll");

  private final Function openStore =
      bind("CertOpenStore", POINTER, POINTER, DWORD, POINTER, DWORD, POINTER);
  private final Function closeStore = bind("CertCloseStore", BOOL, POINTER, DWORD);
  private final Function addCertificate =
      bind(
          "CertAddEncodedCertificateToStore", BOOL, POINTER, DWORD, POINTER, DWORD, DWORD, POINTER);
  private final Function findCertificate =
      bind("CertFindCertificateInStore", POINTER, POINTER, DWORD, DWORD, DWORD, POINTER, POINTER);
  private final Function freeCertificate = bind("CertFreeCertificateContext", BOOL, POINTER);
  private final Function setProperty =
      bind("CertSetCertificateContextProperty", BOOL, POINTER, DWORD, DWORD, POINTER);
  private final Function createEngine =
      bind("CertCreateCertificateChainEngine", BOOL, POINTER, POINTER);
  private final Function freeEngine = bind("CertFreeCertificateChainEngine", void.class, POINTER);
  private final Function getChain =
      bind(
          "CertGetCertificateChain",
          BOOL,
          POINTER,
          POINTER,
          POINTER,
          POINTER,
          POINTER,
          DWORD,
          POINTER,
          POINTER);
  private final Function freeChain = bind("CertFreeCertificateChain", void.class, POINTER);
  private final Function verifyPolicy =
      bind("CertVerifyCertificateChainPolicy", BOOL, POINTER, POINTER, POINTER, POINTER);

  private Crypt32Engine() {}

  private Function bind(String name, Class<?> result, Class<?>... parameters) {
    return NativeScope.bind(library, name, result, parameters);
  }

  /** Loads the library on the first call. */
  public static synchronized ChainEngine load() {
    try {
      if (loaded == null) {
        loaded = new Crypt32Engine();
      }
      return loaded;
    } catch (IllegalCallerException e) {
      throw new ConfigException(
          "calling Windows's chain engine needs --enable-native-access=org.mortisetls.platform,"
              + " or =ALL-UNNAMED on the class path",
          e);
    } catch (RuntimeException e) {
      throw new ConfigException("Windows's chain engine cannot be loaded: " + e.getMessage(), e);
    }
  }

  @Override
  public Verdict judge(PeerClaim claim, List<X509Certificate> onlyRoots) throws TlsException {
    try (NativeScope scope = new NativeScope()) {
      long engine = onlyRoots.isEmpty() ? NULL : exclusiveEngine(scope, onlyRoots);
      long chain = buildChain(scope, engine, claim);
      int errors = view(chain, 8).getInt(4); // TrustStatus.dwErrorStatus
      return new Verdict(readPath(scope, chain), errors, applySslPolicy(scope, chain, claim));
    }
  }

  private long exclusiveEngine(NativeScope scope, List<X509Certificate> roots) throws TlsException {
    long store = open(scope, STORE_PROV_MEMORY, 0, NULL);
    for (byte[] root : encode(roots)) {
      // One root that Windows cannot read must not keep the others from serving.
      if (add(scope, store, root) == NULL) {
        System.getLogger("org.mortisetls.platform.PlatformVerifier")
            .log(
                System.Logger.Level.WARNING,
                "Windows cannot read one of the extra roots: error 0x%08X"
                    .formatted(scope.lastError()));
      }
    }
    // Wine refuses the last member, so it is left out unless a root is in fact an intermediate.
    boolean allSelfIssued =
        roots.stream()
            .allMatch(root -> root.getSubjectX500Principal().equals(root.getIssuerX500Principal()));
    long config = structure(scope, allSelfIssued ? 80 : 88); // CERT_CHAIN_ENGINE_CONFIG
    view(config, 80).putLong(64, store); // hExclusiveRoot
    if (!allSelfIssued) {
      view(config, 88).putInt(80, EXCLUSIVE_ENABLE_CA); // dwExclusiveFlags
    }
    long result = scope.allocate(Long.BYTES);
    require(scope, createEngine, config, result);
    long engine = pointerAt(result, 0);
    scope.releaseWith(freeEngine, engine);
    return engine;
  }

  private static List<byte[]> encode(List<X509Certificate> certificates) throws TlsException {
    List<byte[]> encoded = new ArrayList<>();
    try {
      for (X509Certificate certificate : certificates) {
        encoded.add(certificate.getEncoded());
      }
      return encoded;
    } catch (CertificateEncodingException e) {
      throw new TlsException(LocalFailure.INTERNAL_ERROR, "an extra root has no encoding", e);
    }
  }

  private long buildChain(NativeScope scope, long engine, PeerClaim claim) throws TlsException {
    long sent = open(scope, STORE_PROV_MEMORY, 0, NULL);
    List<byte[]> certificates = claim.credential().encoded();
    long leaf = add(scope, sent, certificates.get(0));
    if (leaf == NULL) {
      throw new TlsException(
          CertificateProblem.MALFORMED_CERTIFICATE,
          "Windows cannot read the leaf: error 0x%08X".formatted(scope.lastError()));
    }
    // The rest are a pool. If the path needs one that Windows cannot read, it ends there.
    certificates.stream().skip(1).forEach(certificate -> add(scope, sent, certificate));
    byte[] response = claim.credential().ocspResponse().orElse(null);
    if (response != null) {
      long blob = scope.allocate(16); // CRYPT_DATA_BLOB
      view(blob, 16)
          .putInt(0, response.length) // cbData
          .putLong(8, scope.copy(response)); // pbData
      require(scope, setProperty, leaf, OCSP_RESPONSE_PROP_ID, 0, blob);
    }

    boolean isServer = claim.serverName().isPresent();
    long usage = scope.copy(((isServer ? SERVER_AUTH : CLIENT_AUTH) + '\0').getBytes(US_ASCII));
    long parameters = structure(scope, 96); // CERT_CHAIN_PARA
    view(parameters, 96)
        .putInt(16, 1) // RequestedUsage.Usage.cUsageIdentifier
        .putLong(24, addressOf(scope, usage)) // RequestedUsage.Usage.rgpszUsageIdentifier
        .putInt(56, RETRIEVAL_MILLIS); // dwUrlRetrievalTimeout
    long ticks =
        Duration.between(FILETIME_EPOCH, claim.now()).toMillis() * FILETIME_TICKS_PER_MILLI;
    // A client that nobody has vouched for must not make a server fetch an address of its choice.
    int flags =
        REVOCATION_CHECK_CHAIN_EXCLUDE_ROOT
            | REVOCATION_ACCUMULATIVE_TIMEOUT
            | (isServer ? 0 : DISABLE_AIA);
    long result = scope.allocate(Long.BYTES);
    require(
        scope,
        getChain,
        engine,
        leaf,
        addressOf(scope, ticks),
        sent,
        parameters,
        flags,
        NULL,
        result);
    long chain = pointerAt(result, 0);
    scope.releaseWith(freeChain, chain);
    return chain;
  }

  /** Reads the first simple chain. Any further one is about the signer of a trust list. */
  private List<Element> readPath(NativeScope scope, long chain) throws TlsException {
    long simpleChain = pointerAt(pointerAt(chain, 16), 0); // rgpChain[0]
    int count = view(simpleChain, 16).getInt(12); // cElement
    long elements = pointerAt(simpleChain, 16); // rgpElement
    long disallowed =
        open(
            scope,
            STORE_PROV_SYSTEM_W,
            SYSTEM_STORE_CURRENT_USER | STORE_READONLY,
            scope.copy("Disallowed\0".getBytes(UTF_16LE)));
    List<byte[]> encodings = new ArrayList<>();
    int[] errors = new int[count];
    for (int i = 0; i < count; i++) {
      long element = pointerAt(elements, i * Long.BYTES);
      long certificate = pointerAt(element, 8); // pCertContext
      errors[i] = view(element, 20).getInt(16); // TrustStatus.dwErrorStatus
      // Wine's engine does not consult this store, and we do not depend on any engine to.
      if (holds(scope, disallowed, certificate)) {
        errors[i] |= Objections.EXPLICIT_DISTRUST;
      }
      byte[] der = new byte[view(certificate, 20).getInt(16)]; // cbCertEncoded
      view(pointerAt(certificate, 8), der.length).get(der); // pbCertEncoded
      encodings.add(der);
    }
    List<X509Certificate> path = Credential.parseChain(encodings).chain();
    return IntStream.range(0, count).mapToObj(i -> new Element(path.get(i), errors[i])).toList();
  }

  /** Revocation is left to the caller, who reads it from the flags and has a policy for doubt. */
  private int applySslPolicy(NativeScope scope, long chain, PeerClaim claim) throws TlsException {
    ServerName name = claim.serverName().orElse(null);
    long ssl = structure(scope, 24); // SSL_EXTRA_CERT_CHAIN_POLICY_PARA
    view(ssl, 24)
        .putInt(4, name == null ? AUTHTYPE_CLIENT : AUTHTYPE_SERVER) // dwAuthType
        .putInt(8, SECURITY_FLAG_IGNORE_REVOCATION) // fdwChecks
        .putLong(
            16,
            name == null ? NULL : scope.copy((name + "\0").getBytes(UTF_16LE))); // pwszServerName
    long parameters = structure(scope, 16); // CERT_CHAIN_POLICY_PARA
    view(parameters, 16)
        .putInt(4, POLICY_IGNORE_ALL_REV_UNKNOWN) // dwFlags
        .putLong(8, ssl); // pvExtraPolicyPara
    long status = structure(scope, 24); // CERT_CHAIN_POLICY_STATUS
    require(scope, verifyPolicy, CHAIN_POLICY_SSL, chain, parameters, status);
    return view(status, 8).getInt(4); // dwError
  }

  private long open(NativeScope scope, long provider, int flags, long name) throws TlsException {
    long store = require(scope, openStore, provider, 0, NULL, flags, name);
    scope.releaseWith(closeStore, store, 0);
    return store;
  }

  /** Returns the certificate's context, or {@link #NULL} if Windows cannot read it. */
  private long add(NativeScope scope, long store, byte[] der) {
    long result = scope.allocate(Long.BYTES);
    long bytes = scope.copy(der);
    if (scope.call(
            addCertificate, store, X509_ASN_ENCODING, bytes, der.length, STORE_ADD_ALWAYS, result)
        == 0) {
      return NULL;
    }
    long certificate = pointerAt(result, 0);
    scope.releaseWith(freeCertificate, certificate);
    return certificate;
  }

  private boolean holds(NativeScope scope, long store, long certificate) {
    long found =
        scope.call(findCertificate, store, X509_ASN_ENCODING, 0, FIND_EXISTING, certificate, NULL);
    if (found != NULL) {
      scope.releaseWith(freeCertificate, found);
    }
    return found != NULL;
  }

  /** Calls a function that returns zero when it fails. */
  private static long require(NativeScope scope, Function function, Object... arguments)
      throws TlsException {
    long result = scope.call(function, arguments);
    if (result == 0) {
      throw new TlsException(
          LocalFailure.INTERNAL_ERROR,
          "Windows's %s failed with the error 0x%08X"
              .formatted(function.name(), scope.lastError()));
    }
    return result;
  }

  /** Allocates a structure whose first member is its own size. */
  private static long structure(NativeScope scope, int size) {
    long address = scope.allocate(size);
    view(address, size).putInt(0, size);
    return address;
  }

  private static long addressOf(NativeScope scope, long value) {
    long address = scope.allocate(Long.BYTES);
    view(address, Long.BYTES).putLong(0, value);
    return address;
  }

  private static long pointerAt(long structure, int offset) {
    return view(structure, offset + Long.BYTES).getLong(offset);
  }
}
